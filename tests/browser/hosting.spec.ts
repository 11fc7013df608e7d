// The app away from its own server: in a frame, on a host without headers, offline, and updated.

import { appendFileSync, cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "@playwright/test";
import { siteFiles } from "../../www/server/site.js";
import { writeRelease } from "../../xtask/js/release.js";
import { CUBE_ENERGY } from "./support/api.ts";
import { expect, output, ROOT, solved, test } from "./support/index.ts";

const CUBE = "?shape=box:1,1,1&resolution=5&m=uniform:0,0,1&method=direct&threads=2";
const BASE = "/course/magnetism/";

test.use({ viewport: { width: 1000, height: 600 } });

/** The versions that the service worker has stored in full. */
function storedVersions(page: Page): Promise<string[]> {
  return page.evaluate(async () => {
    const releases = (await caches.keys()).map((cacheName) =>
      caches.match("pkg/version.json", { cacheName }).then((response) => response?.json()),
    );
    return (await Promise.all(releases)).filter(Boolean).map(({ version }) => version);
  });
}

async function expectCube(page: Parameters<typeof solved>[0], threads: number): Promise<void> {
  await solved(page);
  expect(await output(page, "energy_reduced")).toBeCloseTo(CUBE_ENERGY[5], 9);
  expect(await output(page, "threads")).toBe(threads);
}

test("in another site's frame it solves on one thread, and says why", async ({
  page,
  app,
  startHost,
}) => {
  const course = await startHost({
    edit: () => `<!doctype html><link rel="icon" href="data:,"><title>A course</title>
      <iframe src="${app.url}${CUBE}" width="950" height="550"></iframe>`,
  });
  await page.goto(course.url);
  const frame = page.frames()[1];
  await expectCube(frame, 1);
  await expect(frame.locator("body")).toContainText(/not cross-origin isolated/);
});

test("a browser that is too old is told so", async ({ page }) => {
  await page.addInitScript("WebAssembly.validate = () => false");
  await page.goto("");
  await expect(page.getByRole("alert")).toContainText(/too old.*WebAssembly SIMD.*Firefox 125/);
  await expect(page.locator("html")).toHaveAttribute("data-state", "failed");
});

test.describe("with the service worker", () => {
  test.use({ serviceWorkers: "allow" });

  test("a host without headers gets threads, then works offline", async ({ page, startHost }) => {
    const asked: string[] = [];
    let releaseSolver = () => {};
    const held = new Promise<void>((resolve) => {
      releaseSolver = resolve;
    });
    const host = await startHost({
      base: BASE,
      async edit(path, bytes) {
        asked.push(path);
        if (path === "pkg/threads/fused.wasm") await held;
        return bytes;
      },
    });
    let loads = 0;
    page.on("request", (request) => request.isNavigationRequest() && loads++);
    await page.goto(host.url + CUBE, { waitUntil: "commit" });

    // While the solver is held back nothing is solved, so nothing may be stored.
    await expect.poll(() => asked).toContain("pkg/threads/fused.wasm");
    await page.waitForTimeout(1500);
    expect(asked).not.toContain("pkg/single/solver_bg.wasm");
    expect(await page.evaluate(() => caches.keys())).toEqual([]);
    releaseSolver();
    await expectCube(page, 2);
    await expect.poll(() => storedVersions(page)).toHaveLength(1);
    expect(loads, "the visit and its one reload").toBe(2);

    host.close();
    await page.goto(`${host.url}index.html${CUBE}&order=3`);
    await expectCube(page, 2);
  });

  test("the offline copy outlives a missing list of files, but not another site", async ({
    page,
    startHost,
    guard,
  }) => {
    guard.allowError(/404/);
    let state = "whole";
    const host = await startHost({
      isolated: true,
      edit(path, bytes) {
        if (state === "whole") return bytes;
        if (path === "pkg/version.json") return null;
        return state === "uploading" ? bytes : '<link rel="icon" href="data:,">Another site';
      },
    });
    await page.goto(host.url + CUBE);
    await expect.poll(() => storedVersions(page), { timeout: 90_000 }).toHaveLength(1);
    state = "uploading";
    await page.reload();
    await expectCube(page, 2);
    expect(await storedVersions(page)).toHaveLength(1);
    state = "replaced";
    await page.reload();
    await expect(page.locator("body")).toHaveText("Another site");
    expect(await storedVersions(page)).toEqual([]);
  });

  test("an update shows on the next visit, and never in part", async ({
    page,
    context,
    startHost,
  }, { outputDir }) => {
    const root = join(outputDir, "site");
    for (const path of siteFiles(ROOT)) cpSync(join(ROOT, path), join(root, path));
    const MARKED = ["main.js", "solver.worker.js"];
    const publish = (mark: string) => {
      for (const file of MARKED) appendFileSync(join(root, "pkg", file), `\n//${mark}`);
      writeRelease(root);
    };
    /** The marks of the files that a page would get now. */
    const marks = (tab: Page) =>
      tab.evaluate((files) => {
        const script = document.querySelector<HTMLScriptElement>("script[type=module]")?.src;
        const texts = files.map(async (file) => (await fetch(new URL(file, script))).text());
        return Promise.all(texts.map(async (text) => (await text).slice(-3)));
      }, MARKED);

    publish("one");
    const { url } = await startHost({ root, base: BASE, isolated: true });
    await page.goto(url + CUBE);
    await expect.poll(() => storedVersions(page), { timeout: 90_000 }).toHaveLength(1);

    // Half an upload: the list is new, and one of its files is still old.
    const late = join(root, "pkg/solver.worker.js");
    const old = readFileSync(late);
    publish("two");
    const updated = readFileSync(late);
    writeFileSync(late, old);
    const second = await context.newPage();
    await second.goto(url + CUBE);
    expect(await marks(second)).toEqual(["one", "one"]);

    writeFileSync(late, updated);
    await second.reload();
    await expectCube(second, 2);
    expect(await marks(second)).toEqual(["two", "two"]);
    expect(await marks(page)).toEqual(["one", "one"]);

    await page.close();
    await second.reload();
    await solved(second);
    const { version } = JSON.parse(readFileSync(join(root, "pkg/version.json"), "utf8"));
    await expect.poll(() => storedVersions(second)).toEqual([version]);
  });

  test("a browser that stays unisolated reloads only once", async ({ page, startHost }) => {
    const host = await startHost({
      edit: (path, bytes) => (path === "service-worker.js" ? "// Adds no headers." : bytes),
    });
    let loads = 0;
    page.on("request", (request) => request.isNavigationRequest() && loads++);
    await page.goto(host.url + CUBE, { waitUntil: "commit" });
    await expectCube(page, 1);
    expect(loads).toBe(2);
  });
});
