// Where the probe, the line and the plane are when the body changes.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "@playwright/test";
import { expect, ROOT, solved, test } from "./support/index.ts";
import { enterNumber, exported, openFile, table, visit } from "./support/page.ts";

const V1 = JSON.parse(
  readFileSync(join(ROOT, "tests/fixtures/page/relative-places-v1.json"), "utf8"),
);
/** What was typed into version 0.1 to make that sample. */
const TYPED = { point: [12, -7, 31.5], start: [5, 0, -40], end: [5, 8, 70], height: 11 };

const box = (page: Page, name: string) => page.getByRole("textbox", { name, exact: true });
const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });

async function places(page: Page) {
  await solved(page);
  const number = async (name: string) => Number(await box(page, name).inputValue());
  const vector = (name: string) => Promise.all([..."xyz"].map((axis) => number(`${name} ${axis}`)));
  const [point, start, end] = await Promise.all(["Point", "Start", "End"].map(vector));
  return { point, start, end, height: await number("At y value") };
}

async function switchToolsOn(page: Page): Promise<void> {
  for (const tool of ["Slice", "Probe", "Line probe"]) {
    await page.getByLabel("Field tools").getByLabel(tool, { exact: true }).click();
    await solved(page);
  }
}

test("tools follow the body until they are placed, and then stay until they are sent back", async ({
  page,
}) => {
  await visit(page, "?shape=sphere:100&resolution=3&m=uniform:0,0,1");
  await switchToolsOn(page);
  await enterNumber(page, "Diameter", 200);
  const unplaced = { point: [50, 0, 130], start: [0, 0, -180], end: [0, 0, 180], height: 0 };
  expect(await places(page)).toEqual(unplaced);

  await enterNumber(page, "Point y", 7);
  await enterNumber(page, "Start x", -20);
  await enterNumber(page, "At y value", 30);
  const placed = { ...unplaced, point: [50, 7, 130], start: [-20, 0, -180], height: 30 };
  await enterNumber(page, "Diameter", 2);
  expect(await places(page)).toEqual(placed);
  const [first] = table(await exported(page, "Line probe as CSV"));
  expect([first.x, first.z]).toEqual([expect.closeTo(-20e-9, 15), expect.closeTo(-180e-9, 15)]);
  await page.reload();
  expect(await places(page)).toEqual(placed);

  await expect(page.getByText("far from this body")).toHaveCount(3);
  for (const tool of ["probe", "line", "plane"])
    await button(page, `Fit the ${tool} to the body`).click();
  expect(await places(page)).toEqual({
    point: [0.5, 0, 1.3],
    start: [0, 0, -1.8],
    end: [0, 0, 1.8],
    height: 0,
  });
  await expect(page.getByText("far from this body")).toHaveCount(0);
});

const OPENERS: Record<string, (page: Page) => Promise<unknown>> = {
  link: (page) => page.goto(V1.link),
  async file(page) {
    await visit(page, "?shape=box:900,300,300&resolution=3");
    await openFile(page, "old.tetrapole.json", JSON.stringify(V1.file));
    await expect(box(page, "Point x")).toBeVisible();
  },
  async storage(page) {
    await page.addInitScript((items) => Object.assign(localStorage, items), V1.storage);
    await page.goto("/");
  },
};

for (const [form, open] of Object.entries(OPENERS)) {
  test(`the places in version 0.1's ${form} open as typed, and stay when the gap changes`, async ({
    page,
  }) => {
    await open(page);
    expect(await places(page)).toEqual(TYPED);
    if (form !== "file") await expect(button(page, "Undo")).toBeDisabled();
    await enterNumber(page, "Gap", 30);
    expect(await places(page)).toEqual(TYPED);
    await button(page, "Undo").click();
    await expect(box(page, "Gap")).toHaveValue("10");
    expect(await places(page)).toEqual(TYPED);
  });
}
