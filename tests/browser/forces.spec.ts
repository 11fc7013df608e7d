// Jumps, integrated results, parts and sweeps.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, output, ROOT, solved, test } from "./support/index.ts";

const magnet = (name) => join(ROOT, "tests/fixtures/magnets", name);

test("a new user plots the force between two disks against their gap", async ({ page, app }) => {
  await page.goto(app.url);
  await solved(page);
  await page.getByLabel("Shape", { exact: true }).selectOption("Several parts");
  await page.getByRole("button", { name: "Plot the force against this gap" }).click();
  await expect(
    page.getByRole("img", { name: /Force on upper .* against upper\.gap \(mm\)/ }),
  ).toBeVisible();
  await expect(page.getByRole("button", { name: "Run the sweep" })).toBeVisible();

  const saved = page.waitForEvent("download");
  await page.getByRole("button", { name: "Save as CSV" }).click();
  const [headings, ...rows] = readFileSync(await (await saved).path(), "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  expect(rows.map((row) => Number(row[0]))).toEqual([2, 4, 6, 8, 10, 12, 14, 16, 18, 20]);
  // By the Bessel integral for two coaxial cylinders, at gaps of 2, 10 and 20 mm.
  const force = (row) => Number(rows[row][headings.indexOf("Force on upper z (N)")]);
  for (const [row, exact] of [
    [0, -24.08],
    [4, -5.317],
    [9, -1.342],
  ])
    expect(force(row) / exact).toBeCloseTo(1, 1.7);
  expect((await output(page, "force")) / -force(4)).toBeCloseTo(1, 2);

  // A part's name stays text, and what was set for the part follows it.
  await page.getByLabel("Part's state").last().selectOption("Uniform");
  await page.getByLabel("Direction z").nth(0).fill("-1");
  await page.keyboard.press("Enter");
  await page.getByLabel("Name", { exact: true }).last().fill("<b>top");
  await page.keyboard.press("Enter");
  await solved(page);
  await page.reload();
  await expect(page.getByLabel("On", { exact: true })).toContainText("<b>top");
  await expect(page.getByLabel("Direction z").nth(0)).toHaveValue("-1");
});

test("a state per cell leads with its integrated energy, and an overlap is named", async ({
  page,
  app,
}) => {
  await page.goto(app.url);
  const open = (name) => page.locator("input[type=file]").first().setInputFiles(magnet(name));
  await open("checkerboard.ovf");
  await expect(page.locator("body")).toContainText("lumped energy is 98% below");
  const miss = Math.abs((await output(page, "integrated_energy")) / 3.2355e-19 - 1);
  expect(miss).toBeLessThan(await output(page, "integrated_error"));
  await open("overlap.msh");
  await expect(page.locator("body")).toContainText("Bodies overlap in 3200 nm³");
});
