import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, output, ROOT, solved, test } from "./support/index.ts";
import {
  drag,
  energy,
  enterNumber,
  openFile,
  pointIn,
  unfold,
  viewHost,
  visit,
  warmAndCool,
} from "./support/page.ts";

const MESH = join(ROOT, "tests/fixtures/page/bilayer.msh");
const CUBE = "?shape=box:1,1,1&resolution=5&m=uniform:0,0,1";

function solveNatively(...flags: string[]): Record<string, number> {
  const command = ["run", "--quiet", "--bin", "tetrapole", "--", "solve", ...flags, "--json"];
  return JSON.parse(execFileSync("cargo", command, { cwd: ROOT, encoding: "utf8", stdio: "pipe" }));
}

test("a Gmsh file gives the native result on threads, and the picture follows m", async ({
  page,
}) => {
  test.slow(); // The command line may have to be built first.
  const native = solveNatively(MESH, "--m", "uniform:0,0,1");
  await visit(page, `${CUBE}&threads=2`);
  await openFile(page, "bilayer.msh", readFileSync(MESH));
  await expect(page.getByText("Gmsh 4.1")).toBeVisible();

  expect((await energy(page)) / native.energy_reduced).toBeCloseTo(1, 5);
  for (const key of ["vertices", "tets", "near_pairs", "m2l_pairs"]) {
    expect(await output(page, key), key).toBe(native[key]);
  }
  expect(await output(page, "threads")).toBe(2);
  expect(await output(page, "error")).toBeLessThan(1e-3);

  // The pole that m points to has the positive potential, which is red.
  const up = await warmAndCool(page);
  await enterNumber(page, "Direction z", -1);
  await solved(page);
  const down = await warmAndCool(page);
  for (const { count } of [up.warm, up.cool, down.warm, down.cool]) {
    expect(count).toBeGreaterThan(500);
  }
  expect(up.warm.row).toBeLessThan(up.cool.row);
  expect(down.warm.row).toBeGreaterThan(down.cool.row);
});

test("bad input is named, and the experiment and its result stay", async ({ page }) => {
  await visit(page, CUBE);
  const before = await energy(page);
  const refused = async (message: RegExp) => {
    await expect(page.getByRole("alert")).toContainText(message);
    await expect(page.locator("html")).toHaveAttribute("data-state", "failed");
    expect(await output(page, "energy_reduced")).toBe(before);
    await expect(page.getByRole("button", { name: "Undo" })).toBeDisabled();
  };

  await openFile(page, "cut.msh", readFileSync(MESH).subarray(0, 3000));
  await refused(/cut\.msh.*line \d+/is);

  await unfold(page, "Settings");
  const order = page.getByRole("textbox", { name: "Order value" });
  const usual = await order.inputValue();
  await enterNumber(page, "Order value", 99);
  await refused(/order.*99/i);
  await expect(order).toHaveValue(usual);

  await page.getByRole("combobox", { name: "State" }).selectOption("Formula");
  const vortex = await energy(page);
  await page.getByRole("textbox", { name: "Formula" }).fill("x, y + oops, 1");
  await expect(page.getByRole("alert").locator("mark")).toHaveText("oops");
  expect(await energy(page)).toBe(vortex);
  await page.getByRole("textbox", { name: "Formula" }).fill("0, 0, 1");
  expect(await energy(page)).toBeCloseTo(before, 9);
});

test("a bad address is named, over the opening example", async ({ page }) => {
  await page.goto("?shape=box&resolution=5&theta=-1");
  await expect(page.getByRole("alert")).toContainText(/theta/);
  expect(await output(page, "vertices")).toBeGreaterThan(1000);
  await expect(page.locator("html")).toHaveAttribute("data-state", "failed");
});

test("a slider's drag and a brush stroke are one step each to undo", async ({ page }) => {
  await visit(page, CUBE);
  const start = await energy(page);

  const slider = page.getByRole("slider", { name: "Resolution" });
  await drag(page, await pointIn(slider, 0.12, 0.5), await pointIn(slider, 0.22, 0.5));
  const refined = await energy(page);
  expect(refined).toBeGreaterThan(start);

  await page.getByRole("button", { name: "Brush" }).click();
  await drag(
    page,
    await pointIn(viewHost(page), 0.42, 0.4),
    await pointIn(viewHost(page), 0.58, 0.55),
  );
  const painted = await energy(page);
  expect(Math.abs(painted - refined)).toBeGreaterThan(1e-4);

  for (const [keys, expected] of [
    ["Control+z", refined],
    ["Control+z", start],
    ["Control+Shift+z", refined],
    ["Control+y", painted],
  ] as const) {
    await page.keyboard.press(keys);
    expect(await energy(page), keys).toBe(expected);
  }
});

test("a vertex's near and far sources are every vertex, by mouse and by keyboard", async ({
  page,
}) => {
  await visit(page, "?shape=box:1,1,1&resolution=10&m=uniform:0,0,1&leaf=8");
  const centre = await pointIn(viewHost(page), 0.5, 0.5);
  await page.mouse.click(centre.x, centre.y);
  const countOf = async (label: string) => {
    const text = await page.locator(".readout", { hasText: label }).locator(".value").innerText();
    return Number(text.replaceAll(/\D/g, ""));
  };
  const [near, far] = [await countOf("Near sources"), await countOf("Far sources")];
  expect(Math.min(near, far)).toBeGreaterThan(0);
  expect(near + far).toBe(1000);
  const { warm, cool } = await warmAndCool(page);
  expect(Math.min(warm.count, cool.count)).toBeGreaterThan(100);

  const vertex = page.getByRole("textbox", { name: "Vertex" });
  const clicked = await vertex.inputValue();
  await page.getByRole("button", { name: "Clear the selection" }).press("Enter");
  await expect(vertex).toBeHidden();
  await page.getByRole("button", { name: "Select a vertex" }).press("Enter");
  await expect(vertex).toHaveValue(clicked);
});

test("Cancel stops a long solve and goes back", async ({ page }) => {
  await visit(page, `${CUBE}&method=direct`);
  const before = await energy(page);
  await enterNumber(page, "Resolution value", 40);
  await expect(page.getByText("Previous result")).toBeVisible();
  await page.getByRole("button", { name: "Cancel" }).click();
  expect(await energy(page)).toBe(before);
  await expect(page.getByRole("slider", { name: "Resolution" })).toHaveValue("5");
  await enterNumber(page, "Resolution value", 4);
  await solved(page);
  expect(await output(page, "vertices")).toBe(64);
});

test("a comma is a decimal point, unless it could group thousands", async ({ page }) => {
  await visit(page, "?shape=box:100,100,100&resolution=3");
  const theta = page.getByRole("textbox", { name: "Theta value" });
  await page.getByText("Settings", { exact: true }).click();
  await theta.fill("1,250");
  await expect(theta).toHaveAttribute("aria-invalid", "true");
  await theta.fill("0,625");
  await theta.press("Enter");
  await expect(page).toHaveURL(/theta=0\.625/);
});
