import { readFile } from "node:fs/promises";
import type { Page } from "@playwright/test";
import { drawn, expectCurve, readBack } from "../support/plot.ts";
import { accessibilityViolations, expect, output, solved, test } from "./support/index.ts";

const SMALL = "?shape=box:60,60,60&resolution=6&m=vortex";

const button = (page: Page, name: string | RegExp) =>
  page.locator("main").getByRole("button", { name, exact: true });

async function openLab(page: Page, words: string, vertices = 729): Promise<void> {
  await page.goto(`${words}&mode=lab`);
  await solved(page);
  await page.getByLabel("How far to go").selectOption(String(vertices));
}

/** One click, and then to the end. */
async function run(page: Page, study: string): Promise<void> {
  await page.locator(".lab-choices").getByRole("button", { name: study }).click();
  await expect(page.locator(".lab-progress")).toHaveText(/^(\d+) of \1 runs$/, {
    timeout: 120_000,
  });
  await solved(page);
}

const table = (page: Page, curve: string) => page.locator(`table[aria-label="${curve}"]`);

function points(page: Page, curve: string): Promise<{ x: number; y: number }[]> {
  return table(page, curve)
    .locator("tbody tr")
    .evaluateAll((rows) => rows.map(({ dataset }) => ({ x: +`${dataset.x}`, y: +`${dataset.y}` })));
}

async function slope(page: Page, curve: string): Promise<number> {
  const entry = page.locator(".plot-legend li", { hasText: curve });
  return Number(await entry.locator("[data-value]").getAttribute("data-value"));
}

async function exported(page: Page, name: string): Promise<Buffer> {
  const download = page.waitForEvent("download");
  await page.getByLabel("Results").getByRole("button", { name }).click();
  return readFile(await (await download).path());
}

test("the time study plots every solver, exports, and opens a point", async ({ page }) => {
  await openLab(page, SMALL);
  await run(page, "Time");
  await expect(page.locator(".plot-legend li")).toHaveCount(7);
  const direct = await points(page, "Direct sum");
  expect(direct.map(({ x }) => x)).toEqual([125, 343, 729]);
  expect(direct.every(({ y }) => y > 0)).toBe(true);
  const mean = (of: (point: (typeof direct)[0]) => number) =>
    direct.reduce((sum, point) => sum + of(point), 0) / direct.length;
  const centre = mean(({ x }) => Math.log(x));
  const rise = mean(({ x, y }) => (Math.log(x) - centre) * Math.log(y));
  const spread = mean(({ x }) => (Math.log(x) - centre) ** 2);
  expect(await slope(page, "Direct sum")).toBeCloseTo(rise / spread, 9);
  expect(await accessibilityViolations(page)).toEqual([]);

  const lines = (await exported(page, "Study as CSV")).toString().trim().split("\n");
  expect(lines).toHaveLength(1 + 3 * 7);
  const column = lines[0].split(",").indexOf("potential_s");
  expect(Number(lines[21].split(",")[column])).toBe(direct[2].y);
  const file = readBack((await exported(page, "Plot as SVG")).toString());
  const rows = lines.slice(1).filter((line) => line.startsWith("Direct sum"));
  const times = rows.map((line, at) => [direct[at].x, Number(line.split(",")[column])] as const);
  expectCurve(await drawn(page.locator(".plot")), "Direct sum", times);
  expectCurve(file, `Direct sum: slope ${(rise / spread).toFixed(2).replace("-", "−")}`, times);
  const picture = await exported(page, "Plot as PNG");
  expect([picture.toString("ascii", 1, 4), picture.readUInt32BE(16)]).toEqual(["PNG", 1600]);

  await page.getByLabel("Results").getByText("Direct sum").click();
  await table(page, "Direct sum").getByRole("button", { name: "Open 729" }).press("Enter");
  await expect(page).toHaveURL(/resolution=9.*method=direct/);
  await solved(page);
  expect(await output(page, "vertices")).toBe(729);
  await expect(page.locator(".shell")).toHaveAttribute("data-mode", "explore");
});

test("the energy and storage studies give the known numbers", async ({ page }) => {
  await openLab(page, SMALL);
  await run(page, "Energy error");
  for (const curve of ["Theoretical optimum", "Direct sum"]) {
    expect(1 / 6 - (await points(page, curve))[0].y).toBeCloseTo(0.155530947874, 10);
  }
  const lumped = (await points(page, "Tet FMM, fast default"))[2];
  await page.getByRole("radio", { name: "Direct H" }).check();
  const direct = await points(page, "Tet FMM, fast default, jittered mesh: direct H");
  expect(direct[2].y).toBeLessThan(lumped.y / 5);

  await run(page, "Storage");
  const total = (await points(page, "FEM/BEM"))[2].y;
  await page.getByRole("radio", { name: "FEM/BEM" }).check();
  const skin = 9 ** 3 - 7 ** 3;
  expect((await points(page, "Double layer"))[2].y / (4 * skin ** 2)).toBeCloseTo(1, 1);

  for (const entry of await page.locator(".plot-legend li > button").all()) {
    if ((await entry.innerText()).trim() !== "Double layer") await entry.click();
  }
  await expect(page.locator('.plot-legend [aria-pressed="true"]')).toHaveCount(1);
  const plot = page.locator(".plot");
  const [x, y] = (await drawn(plot)).curves["Double layer"].pixels[2];
  await plot.hover({ position: { x, y } });
  await expect(page.locator(".plot-tip")).toContainText("Vertices: 729");
  await plot.click({ position: { x, y } });
  await expect(page).toHaveURL(/method=fem-bem/);
  await solved(page);
  expect(await output(page, "bytes")).toBe(total);
});

test("a study's negative values are drawn and exported as its CSV has them", async ({ page }) => {
  await openLab(page, SMALL);
  await run(page, "Macrospin");
  await page.getByRole("radio", { name: "Precession" }).check();
  const rows = (await exported(page, "Study as CSV")).toString().split("\n");
  const file = readBack((await exported(page, "Plot as SVG")).toString());
  for (const label of ["Simulated", "Closed form"]) {
    const points = rows
      .filter((row) => row.startsWith(`Precession,${label},`))
      .map((row) => row.split(",").slice(2).map(Number));
    expect(Math.min(...points.map(([, mx]) => mx))).toBeLessThan(-0.9);
    expectCurve(await drawn(page.locator(".plot")), label, points);
    expectCurve(file, label, points);
  }
});

test("the thread study starts a worker for each count", async ({ page }) => {
  await openLab(page, `${SMALL}&threads=2`);
  await run(page, "Threads");
  const speedUps = await points(page, "Tet FMM, fast default");
  expect(speedUps.map(({ x }) => x)).toEqual([1, 2]);
  expect(speedUps[0].y).toBe(1);
  const lines = (await exported(page, "Study as CSV")).toString().split("\n");
  const seconds = lines
    .filter((line) => line.startsWith('"Tet FMM, fast default"'))
    .map((line) => Number(line.split(",")[10]));
  expect(speedUps[1].y).toBeCloseTo(seconds[0] / seconds[1], 10);
});

test("the trade-off study can be cancelled, goes on, and marks the best", async ({ page }) => {
  await page.goto("?shape=disk:100,30&resolution=13&m=vortex&leaf=4&study=tradeoff");
  await solved(page);
  await page.getByLabel("How far to go").selectOption("0.8");
  await button(page, "Run").click();
  await expect(page.locator(".plot-legend li").first()).toBeVisible({ timeout: 60_000 });
  await button(page, "Cancel").click();
  await solved(page);
  await button(page, "Continue").click();
  await expect(page.locator(".lab-progress")).toHaveText("13 of 13 runs", { timeout: 120_000 });

  const curves = ["Your settings", "Order 2", "Order 4", "Order 6", "Order 8"];
  const all = await Promise.all(curves.map((curve) => points(page, curve)));
  expect(all[0][0].y).toBe(await output(page, "error"));
  expect(all[4][2].y).toBeLessThan(all[1][2].y / 10);
  const isBeaten = (p: (typeof all)[0][0]) =>
    all.flat().some((q) => q.x <= p.x && q.y <= p.y && (q.x < p.x || q.y < p.y));
  const best = all.flat().filter((point) => !isBeaten(point));
  expect(await points(page, "Best trade-offs")).toEqual(best.sort((a, b) => a.x - b.x));
});

test("Compare sets two solvers side by side, and explains a refusal", async ({ page }) => {
  await page.goto(`${SMALL}&method=direct&study=compare`);
  await expect(page.locator('output[name="relative_u"]')).toBeVisible({ timeout: 60_000 });
  expect(await output(page, "a_energy")).toBe(await output(page, "energy"));
  // The sample is all 216 vertices, so FEM/BEM's error is its difference from the direct sum.
  const error = await output(page, "b_error");
  expect(error).toBeGreaterThan(1e-3);
  await page.getByRole("button", { name: "Swap A and B" }).click();
  await expect.poll(() => output(page, "relative_u"), { timeout: 60_000 }).toBeCloseTo(error, 9);
  expect(await accessibilityViolations(page)).toEqual([]);

  const b = page.getByRole("group", { name: "Solver B" });
  await b.getByRole("combobox").selectOption("tet");
  await b.locator('input:not([type="range"])').first().fill("7");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("alert")).toContainText("theta is 7", { timeout: 60_000 });
  await solved(page);
  await expect(page).toHaveURL(/method=fem-bem.*study=compare/);
});
