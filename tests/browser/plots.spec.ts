// What the dock's plots draw, against the CSV that the same panel exports.

import type { Locator, Page } from "@playwright/test";
import { drawn, expectCurve, type ReadPlot, readBack, sizeOf } from "../support/plot.ts";
import { accessibilityViolations, expect, solved, test } from "./support/index.ts";
import {
  downloaded,
  drag,
  enterNumber,
  exported,
  pointIn,
  table,
  unfold,
  visit,
} from "./support/page.ts";

const button = (page: Page | Locator, name: string) =>
  page.getByRole("button", { name, exact: true });

/** A plot of the dock as the screen shows it, and as its SVG file does. */
async function bothForms(page: Page, index = 0): Promise<ReadPlot[]> {
  const panel = page.locator(".dock-plot").nth(index);
  const file = await downloaded(page, () => button(panel, "Save the plot as SVG").click());
  return [await drawn(panel.locator(".plot")), readBack(String(file))];
}

/** What one of the y axis's units is in SI, by its title. */
const unitOf = ({ y }: ReadPlot, unit: string) => sizeOf(/\((.*)\)$/.exec(y.title)[1], unit);

test("the line probe's plot is its CSV, and can be read, zoomed and thinned out", async ({
  page,
}) => {
  await visit(page, "?shape=box:100,60,40&resolution=4&m=uniform:1,0,-1");
  await page.getByLabel("Field tools").getByLabel("Line probe").click();
  await enterNumber(page, "Start x", -30);
  await solved(page);
  const rows = table(await exported(page, "Line probe as CSV"));
  const distance = ({ x, z }) => 1e9 * Math.hypot(x - rows[0].x, z - rows[0].z);
  for (const plot of await bothForms(page)) {
    const curve = (of) => rows.map((row) => [distance(row), of(row) / unitOf(plot, "A/m")]);
    expectCurve(
      plot,
      "|H|",
      curve(({ hx, hy, hz }) => Math.hypot(hx, hy, hz)),
    );
    for (const axis of "xyz")
      expectCurve(
        plot,
        `H ${axis}`,
        curve((row) => row[`h${axis}`]),
      );
  }

  const picture = page.locator(".plot");
  const whole = await drawn(picture);
  await picture.hover({ position: { x: whole.x.place(distance(rows[200])), y: 50 } });
  await expect(page.locator(".plot-tip")).toContainText(
    `H z: ${(rows[200].hz / 1e3).toPrecision(4)}`,
  );
  expect(await accessibilityViolations(page)).toEqual([]);

  await drag(page, await pointIn(picture, 0.5, 0.5), await pointIn(picture, 0.6, 0.5));
  await button(page, "H y").click();
  for (const { x, curves } of await bothForms(page)) {
    expect(x.ticks.every(({ value }) => value > 70 && value < 120)).toBe(true);
    expect(Object.keys(curves)).toEqual(["|H|", "H x", "H z"]);
  }
  await picture.dblclick();
  await expect.poll(async () => (await drawn(picture)).x.ticks[0].value).toBe(0);
});

test("a sweep's plot is its CSV", async ({ page }) => {
  await visit(page, "?shape=box:100,60,40&resolution=3&m=uniform:1,0,1");
  await unfold(page, "Sweep");
  await enterNumber(page, "Steps", 4);
  await page.getByLabel("With H at a point").click();
  await button(page, "Run the sweep").click();
  await expect(page.locator(".dock-plot")).toBeVisible();
  await solved(page);
  const rows = table(await downloaded(page, () => button(page, "Save as CSV").click()));
  expect(rows).toHaveLength(4);
  const [varied] = Object.keys(rows[0]);
  for (const [quantity, unit, labels] of [
    ["H at the probe", "A/m", ["x", "y", "z"]],
    ["Energy", "J", ["integrated", "lumped"]],
  ] as const) {
    await page.getByLabel("Plotted in the sweep").selectOption(quantity);
    for (const plot of await bothForms(page)) {
      expect(plot.x.title).toBe(varied);
      for (const label of labels) {
        const heading = `${quantity} ${label} (${unit})`;
        expectCurve(
          plot,
          label,
          rows.map((row) => [row[varied], row[heading] / unitOf(plot, unit)]),
        );
      }
    }
  }
});

test("the plots of a simulation in time are its CSV", async ({ page }) => {
  await visit(page, "?shape=box:8,8,8&resolution=3&m=along:1,0,0&material=permalloy&field=0,0,0.5");
  await button(page, "Play").click();
  await expect(page.locator("output[name=time]")).toHaveText(/^\d\d\d/);
  await button(page, "Pause").click();
  await solved(page);
  const rows = table(await exported(page, "Simulation as CSV"));
  const curve = (name: string, unit = 1) => rows.map((row) => [1e12 * row.t, row[name] / unit]);
  for (const plot of await bothForms(page, 0)) {
    for (const name of ["mx", "my", "mz"]) expectCurve(plot, name, curve(name));
  }
  for (const plot of await bothForms(page, 1)) {
    for (const [label, name] of Object.entries({
      Total: "total",
      Stray: "demag",
      Applied: "zeeman",
    })) {
      expectCurve(plot, label, curve(name, unitOf(plot, "J")));
    }
  }
});

test("a loop that starts saturated is plotted as its CSV, and never freezes the page", async ({
  page,
}) => {
  await visit(page, "?shape=sphere:20&resolution=7&m=along:1,0,0&material=permalloy");
  const pauses = await page.evaluateHandle(() => {
    const lengths = [0];
    const note = (list) => lengths.push(...list.getEntries().map(({ duration }) => duration));
    new PerformanceObserver(note).observe({ type: "longtask" });
    return lengths;
  });
  await button(page, "Loop").click();
  await expect(button(page, "Close the plots")).toBeVisible({ timeout: 90_000 });
  await solved(page);
  expect(Math.max(...(await pauses.jsonValue()))).toBeLessThan(3000);
  const rows = table(await exported(page, "Simulation as CSV"));
  const [{ bx, by, bz }] = rows;
  const along = (x, y, z) => (x * bx + y * by + z * bz) / Math.hypot(bx, by, bz);
  const points = rows.map((row) => [
    1e3 * along(row.bx, row.by, row.bz),
    along(row.mx, row.my, row.mz),
  ]);
  const turn = (points.length - 1) / 2;
  for (const plot of await bothForms(page)) {
    expectCurve(plot, "Falling", points.slice(0, turn + 1));
    expectCurve(plot, "Rising", points.slice(turn));
  }
});
