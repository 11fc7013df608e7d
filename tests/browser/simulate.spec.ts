import { readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { accessibilityViolations, expect, output, solved, test } from "./support/index.ts";

const BAR = "/?shape=box:40,16,8&resolution=11&m=along:1,1,1&material=permalloy";

const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
const dock = (page: Page) => page.getByRole("region", { name: "Simulation" });

async function lastRow(page: Page): Promise<number[]> {
  await button(page, "Export").click();
  const saved = page.waitForEvent("download");
  await page.getByText("Simulation as CSV").click();
  return readFileSync(await (await saved).path(), "utf8")
    .trim()
    .split("\n")
    .at(-1)
    .split(",")
    .map(Number);
}

test("a uniform disk becomes a vortex in three clicks, which can be undone and outlasts a reload", async ({
  page,
}) => {
  await page.goto("/");
  await solved(page);
  await button(page, "Examples").click();
  await page.getByRole("button", { name: "A vortex forms" }).click();
  await expect(page).toHaveURL(/disk/);
  await solved(page);
  const uniform = await output(page, "energy");
  await button(page, "Relax").click();
  await expect(dock(page)).toContainText("Relaxed", { timeout: 60_000 });
  await solved(page);
  const [, ...mean] = await lastRow(page);
  expect(Math.hypot(...mean.slice(0, 3))).toBeLessThan(0.1);
  expect(await output(page, "energy")).toBeLessThan(0.05 * uniform);
  expect(await accessibilityViolations(page)).toEqual([]);

  await button(page, "Undo").click();
  await solved(page);
  expect(await output(page, "energy")).toBeCloseTo(uniform, 25);
  await button(page, "Redo").click();
  await page.reload();
  await solved(page);
  expect(await output(page, "energy")).toBeLessThan(0.05 * uniform);
});

test("the field can be turned during Play, and any moment can become the state", async ({
  page,
}) => {
  await page.goto(`${BAR}&field=1,0,0&alpha=1`);
  await solved(page);
  const start = await output(page, "energy");
  await page.getByRole("heading", { name: "Simulation" }).click();
  await button(page, "Play").click();
  await expect.poll(() => output(page, "time")).toBeGreaterThan(2e-11);
  await page.getByLabel("Turn about z value").fill("270");
  await page.keyboard.press("Enter");
  const turned = await output(page, "time");
  await expect
    .poll(() => output(page, "time"), { timeout: 30_000 })
    .toBeGreaterThan(turned + 1.2e-10);
  await button(page, "Pause").click();
  await solved(page);
  expect((await lastRow(page))[2]).toBeLessThan(-0.99);

  await page.getByLabel("Moment").fill("0");
  await button(page, "Use this moment").click();
  await expect(button(page, "Use this moment")).toBeHidden();
  await solved(page);
  expect((await output(page, "energy")) / start).toBeCloseTo(1, 6);
});

test("createSolver relaxes, evolves and sweeps, and names a bad value", async ({ page }) => {
  await page.goto(BAR);
  const found = await page.evaluate(async () => {
    const { createSolver } = await import(new URL("pkg/index.js", location.href).href);
    const solver = await createSolver();
    const points = Float64Array.from(
      { length: 24 },
      (_, at) => 4 * ((Math.floor(at / 3) >> (at % 3)) & 1),
    );
    const tets = Uint32Array.from(
      [13, 15, 23, 26, 45, 46].flatMap((two) => [0, Math.floor(two / 10), two % 10, 7]),
    );
    const material = { ms: 1e6, exchange: 1e-11, anisotropy: { k: 5e5, axis: [0, 0, 1] } };
    const grain = await solver.simulate({ points, tets }, { unit: 1e-9, material, demag: false });
    const relaxed = await grain.relax({ field: [0.6, 0, 0] });
    const evolved = await grain.evolve({ field: [0, 0, 0], alpha: 1, time: 2e-10, every: 1e-10 });
    const loop = await grain.hysteresis({ from: [0, 0, 0], to: [0, 0, -1.2], steps: 3 });
    const bad = { unit: 1e-9, material: { ms: 1e6, exchange: -1 } };
    const refusal = await solver.simulate({ points, tets }, bad).catch(String);
    const cube = await solver.simulate({ points, tets }, { unit: 1e-9, material: "permalloy" });
    return { relaxed, evolved, loop, refusal, demag: (await cube.relax()).energies.demag };
  });
  expect(found.relaxed.meanM[0]).toBeCloseTo(0.6, 3);
  expect(found.evolved.readings.map(({ time }) => time)).toEqual([0, 1e-10, 2e-10]);
  expect(found.loop.readings.map(({ meanM }) => Math.round(meanM[2]))).toEqual([1, 1, 1, -1]);
  expect(found.refusal).toContain("exchange is -1");
  expect(found.demag).toBeGreaterThan(0);
});
