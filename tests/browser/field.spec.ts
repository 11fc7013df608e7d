import type { Page } from "@playwright/test";
import { accessibilityViolations, expect, output, solved, test } from "./support/index.ts";
import {
  drag,
  enterNumber,
  exported,
  openFile,
  pointIn,
  table,
  viewHost,
  visit,
  warmAndCool,
} from "./support/page.ts";

const MS = 8e5;
const MU0 = 4e-7 * Math.PI;
const SPHERE = "?shape=sphere:100&resolution=9&m=uniform:0,0,1";

async function choose(page: Page, group: string, option: string): Promise<void> {
  await page.getByLabel(group, { exact: true }).getByLabel(option, { exact: true }).click();
  await solved(page);
}

const switchTool = (page: Page, tool: string) => choose(page, "Field tools", tool);

test("a slice and field lines reach into the air, and a reload restores them", async ({ page }) => {
  await visit(page, "?shape=box:100,100,100&resolution=3&m=uniform:0,0,1");
  await switchTool(page, "Slice");
  expect(await output(page, "slice_samples")).toBe(256);
  const { warm, cool } = await warmAndCool(page);
  expect(Math.min(warm.count, cool.count)).toBeGreaterThan(5000);
  expect(warm.row).toBeLessThan(cool.row);

  await switchTool(page, "Field lines");
  expect(await output(page, "field_lines")).toBeGreaterThanOrEqual(24);
  await expect(viewHost(page)).not.toContainText("projected");
  await enterNumber(page, "At y value", 60.5);
  await solved(page);
  await expect(viewHost(page)).toContainText("Lines of B, projected on the plane");
  const samples = table(await exported(page, "Slice as CSV"));
  expect(samples).toHaveLength(256 * 256);
  expect(samples.every(({ y }) => Math.abs(y - 60.5e-9) < 1e-18)).toBe(true);

  await choose(page, "Shows", "B");
  await enterNumber(page, "Lines value", 6);
  await choose(page, "Drawn in", "Space");
  const count = await output(page, "field_lines");
  expect(count).toBeGreaterThanOrEqual(6);
  await page.reload();
  await solved(page);
  await expect(viewHost(page)).toContainText("Field |B|");
  expect(await output(page, "field_lines")).toBe(count);
});

test("probes and the tensor give a sphere's known field", async ({ page }) => {
  await visit(page, SPHERE);
  await switchTool(page, "Probe");
  await enterNumber(page, "Point x", 0);
  await enterNumber(page, "Point z", 1);
  await page.keyboard.press("ArrowDown");
  await solved(page);
  expect((await output(page, "probe_h")) / MS).toBeCloseTo(1 / 3, 2);
  expect((await output(page, "probe_b")) / (MU0 * MS)).toBeCloseTo(2 / 3, 2);
  // The legends push the centre of the picture up a little.
  await drag(
    page,
    await pointIn(viewHost(page), 0.5, 0.47),
    await pointIn(viewHost(page), 0.5, 0.35),
  );
  await solved(page);
  // Inside, u rises evenly with z.
  const z = Number(await page.getByRole("textbox", { name: "Point z" }).inputValue());
  expect(z).toBeGreaterThan(10);
  expect((await output(page, "probe_u")) / (MS * z * 1e-9)).toBeCloseTo(1 / 3, 2);

  await switchTool(page, "Line probe");
  await expect(page.locator(".dock-plot .plot")).toBeVisible();
  const line = table(await exported(page, "Line probe as CSV"));
  expect([line.length, line[0].z]).toEqual([400, expect.closeTo(-90e-9, 15)]);
  expect(line[200].hz / MS).toBeCloseTo(-1 / 3, 2);

  await openFile(page, "points.csv", "x,y,z\n0,0,100\n0,0,200\n100,0,0\n");
  await expect(page.locator("output[name=probes]")).toHaveText("3");
  const [near, far, beside] = table(await exported(page, "Probes as CSV"));
  expect(near.hz / far.hz).toBeCloseTo(8, 1);
  expect(near.hz / beside.hz).toBeCloseTo(-2, 1);

  await switchTool(page, "Tensor");
  expect(await output(page, "closed_form_z")).toBeCloseTo(1 / 3, 9);
  expect(await output(page, "tensor_zz")).toBeCloseTo(1 / 3, 2);
  expect(await output(page, "tensor_trace")).toBeCloseTo(1, 1);
  expect(await accessibilityViolations(page)).toEqual([]);
});
