// Only the user's own edit or Open replaces what the browser keeps.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "@playwright/test";
import { accessibilityViolations, expect, output, ROOT, solved, test } from "./support/index.ts";
import { energy, enterNumber, openFile, visit } from "./support/page.ts";

const read = (path: string) => readFileSync(join(ROOT, path), "utf8");
const press = (page: Page, name: string | RegExp) => page.getByRole("button", { name }).click();

test.use({ viewport: { width: 1000, height: 600 }, reducedMotion: "reduce" });

/** Opens a mesh and edits it. Gives its energy. */
async function makeExperiment(page: Page): Promise<number> {
  await visit(page, "?resolution=3");
  await openFile(page, "mine.msh", read("tests/fixtures/page/bilayer.msh"));
  await enterNumber(page, "Ms of hard layer", 3e5);
  return energy(page);
}

async function expectOwn(page: Page, own: number): Promise<void> {
  await expect(page.getByRole("textbox", { name: "Ms of hard layer" })).toHaveValue("3e5");
  expect(await energy(page)).toBe(own);
}

/** The address is rewritten when the page has saved whatever it would save. */
const whenSaved = (page: Page) => expect(page).toHaveURL(/leaf=/);

test("a refused address, a cancelled one, a lesson and an example replace nothing", async ({
  page,
}) => {
  const own = await makeExperiment(page);
  const detours = {
    "?theta=5": () => expect(page.getByRole("alert")).toContainText("theta is 5"),
    "?shape=box&resolution=70": async () => {
      await expect(page.locator(".doing")).toContainText("Solving:");
      await press(page, "Cancel");
      await solved(page);
    },
    "?lesson=1": async () => {
      await solved(page);
      await press(page, "Next");
      await solved(page);
    },
    "?resolution=3&mode=explore": async () => {
      await press(page, "Examples");
      await press(page, /Uniform sphere/);
      await solved(page);
    },
  };
  for (const [address, detour] of Object.entries(detours)) {
    await test.step(address, async () => {
      await page.goto(address);
      await detour();
      await whenSaved(page);
      await visit(page, "");
      await expectOwn(page, own);
    });
  }
});

const SLOW_LESSON = `format: tetrapole-lesson
version: 1
title: Slow
steps:
  - { title: Quick, scene: magnet, text: One., set: { resolution: 3 } }
  - { title: Slow, scene: magnet, text: Two., set: { resolution: 30, method: direct } }
`;

test("Cancel and a reload inside a lesson both keep the way back", async ({ page }) => {
  const own = await makeExperiment(page);
  await openFile(page, "slow.yaml", SLOW_LESSON);
  await expect(page).toHaveURL(/lesson=opened/);
  await page.reload();
  await solved(page);
  await press(page, "Next");
  await expect(page.locator(".doing")).toContainText("Solving: Solve");
  await press(page, "Cancel");
  await solved(page);
  await page
    .getByRole("navigation", { name: "Modes" })
    .getByRole("button", { name: "Explore" })
    .click();
  await expectOwn(page, own);
});

test("a lesson's ranges are checked when it is opened", async ({ page }) => {
  await visit(page, "?resolution=3");
  await openFile(page, "bad.yaml", SLOW_LESSON.replace("method: direct", "theta: 5"));
  await expect(page.getByRole("alert")).toContainText(/bad.yaml: line 6 .*theta is 5/);
});

test("Recent brings back an experiment with its file, however many were opened since", async ({
  page,
}) => {
  const own = await makeExperiment(page);
  await visit(page, "?resolution=3");
  for (let count = 0; count < 18; count++) {
    await openFile(page, "other.csv", `x,y,z,mx,my,mz\n0,0,0,0,0,1\n0,0,${count + 1},0,0,1\n`);
    await solved(page);
    // Files that no recent experiment needs are the ones to be released.
    await page.evaluate(() => {
      const stored = JSON.parse(localStorage["tetrapole:recent"]);
      stored.value = [stored.value[0], stored.value.at(-1)];
      localStorage["tetrapole:recent"] = JSON.stringify(stored);
    });
  }
  await visit(page, "");
  expect(await output(page, "vertices")).toBe(2);
  await openFile(page, "last.csv", "x,y,z,mx,my,mz\n0,0,0,0,0,1\n1,1,1,0,0,1\n");
  await solved(page);
  const stored = await page.evaluate(async () => {
    const result = <T>(request: IDBRequest<T>) =>
      new Promise<T>((done) => request.addEventListener("success", () => done(request.result)));
    const database = await result(indexedDB.open("tetrapole-files"));
    return result(database.transaction("files").objectStore("files").count());
  });
  expect(stored, "three in use, and sixteen to spare").toBe(19);

  await press(page, "Recent");
  expect(await accessibilityViolations(page)).toEqual([]);
  await press(page, /^mine.msh/);
  await expectOwn(page, own);
  await visit(page, "");
  await expectOwn(page, own);
});

test("a reload keeps a trace and probes, and Share says that the link does not", async ({
  page,
}) => {
  await visit(page, "?resolution=3");
  const rows = Array.from({ length: 1500 }, (_, at) => `${at},0,80`);
  const opened = [
    ["many.csv", `x,y,z\n${rows.join("\n")}`, "the probes of many.csv", /1,500/],
    ["run.json", read("examples/faulty-trace.json"), "the trace run.json", /4 faults/],
  ] as const;
  for (const [name, content, missing, shown] of opened) {
    await openFile(page, name, content);
    await expect(page.locator("body")).toContainText(shown);
    await solved(page);
    await page.reload();
    await expect(page.locator("body")).toContainText(shown);
    await press(page, "Share");
    await expect(page.getByRole("dialog")).toContainText(`The link does not hold ${missing}`);
    await page.keyboard.press("Escape");
  }
});

test("an address past the limit is refused in words", async ({ page }) => {
  await page.goto(`?m=formula:${"x".repeat(40_000)}`);
  await expect(page.getByRole("alert")).toContainText("the limit is 32000");
});
