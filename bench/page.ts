// How quickly the page itself answers.

import { writeFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { type Harness, quiet, WORK } from "./harness.ts";
import { grid, toMsh } from "./meshes.ts";
import { atLeast, atMost, number, table, targets, time } from "./report.ts";
import { measureSlice } from "./slice.ts";
import { median } from "./statistics.ts";
import { measureTraversal } from "./traversal.ts";

const SOLVED = 'html[data-state="solved"]';

/** Seconds from the start of navigation to the first solved view. */
async function opening(page: Page, baseUrl: string): Promise<number> {
  await quiet();
  await page.addInitScript((solved) => {
    new MutationObserver(
      () => document.querySelector(solved) && performance.mark("solved"),
    ).observe(document, { subtree: true, attributeFilter: ["data-state"] });
  }, SOLVED);
  await page.goto(baseUrl);
  await page.waitForSelector(SOLVED);
  return page.evaluate(() => performance.getEntriesByName("solved")[0].startTime / 1000);
}

/** The longest that a timer had to wait while the page planned anew, in seconds. */
async function longestStall(page: Page, baseUrl: string): Promise<number> {
  await page.goto(`${baseUrl}?shape=box:1,1,1&resolution=22`);
  await page.waitForSelector(SOLVED);
  await quiet();
  await page.getByRole("radio", { name: "Precise" }).check({ force: true });
  return page.evaluate(async (solved) => {
    if (document.querySelector(solved)) throw new Error("The page did not start to solve.");
    let longest = 0;
    for (let last = performance.now(); !document.querySelector(solved); last = performance.now()) {
      await new Promise((resolve) => setTimeout(resolve, 5));
      longest = Math.max(longest, performance.now() - last);
    }
    return longest / 1000;
  }, SOLVED);
}

/** Seconds from choosing a file until the status line no longer says that it is being read. */
async function reading(page: Page, baseUrl: string, file: string): Promise<number> {
  await page.goto(baseUrl);
  await page.waitForSelector(SOLVED);
  await quiet();
  await page.evaluate(() => {
    addEventListener("change", () => performance.mark("chosen"), { capture: true });
    let began = false;
    new MutationObserver(() => {
      if (document.body.textContent?.includes("Reading text.msh")) began = true;
      else if (began) performance.measure("read", "chosen");
    }).observe(document.body, { subtree: true, childList: true, characterData: true });
  });
  await page.locator('input[type="file"]').first().setInputFiles(file);
  const read = await page.waitForFunction(() => performance.getEntriesByName("read")[0]?.duration);
  const alert = await page.getByRole("alert").allInnerTexts();
  if (alert.join("")) throw new Error(alert.join(""));
  return Number(await read.jsonValue()) / 1000;
}

export async function thePage(harness: Harness): Promise<void> {
  const opens = [];
  while (opens.length < 3) opens.push(await harness.inBrowser(opening));

  const reads = [];
  for (const n of [27, 56]) {
    const [mesh, file] = [grid(n), `${WORK}/text.msh`];
    writeFileSync(file, toMsh(mesh));
    const seconds = await harness.inBrowser((page, baseUrl) => reading(page, baseUrl, file));
    reads.push({ tets: mesh.tets.length / 4, seconds });
  }
  const rows = reads.map(({ tets, seconds }) => [number(tets), time(seconds)]);
  table("Opening a Gmsh text file", ["Tetrahedra", "Time"], rows);
  const [small, large] = reads;

  const traversal = await harness.inBrowser(measureTraversal);
  targets([
    atMost("First solved view", median(opens), 2, time),
    atMost("Longest stall while solving", await harness.inBrowser(longestStall), 0.2, time),
    atMost("Opening a million tetrahedra", large.seconds, 3, time),
    atMost(
      "Its time per tetrahedron, against a tenth the size",
      large.seconds / large.tets / (small.seconds / small.tets),
      1.5,
    ),
    atMost("Traversal: new decisions for a theta", traversal.theta_ms / 1000, 0.1, time),
    atMost("Traversal: a pick", traversal.pick_ms / 1000, 0.05, time),
    atMost("Traversal: a scrub", traversal.scrub_ms / 1000, 0.05, time),
    atLeast(
      "Traversal: every view answers at 103,823 vertices",
      Number(traversal.large.works),
      1,
      (works) => (works ? "yes" : "no"),
    ),
    atMost("Traversal: the audit at 103,823 vertices", traversal.large.audit_s, 5, time),
    atMost(
      "A 256 by 256 slice around 10,648 vertices",
      await harness.inBrowser(measureSlice),
      2,
      time,
    ),
  ]);
}
