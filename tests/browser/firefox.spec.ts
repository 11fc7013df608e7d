// The installed Firefox. Playwright drives only its own patched one, so Puppeteer does this.

import { launch, type Page } from "puppeteer-core";
import { browserPath } from "../../xtask/js/browsers.js";
import { apiHost, CUBE_ENERGY, solveCube } from "./support/api.ts";
import { expect, test } from "./support/index.ts";
import { start } from "./support/process.ts";

const CUBE = "?shape=box:1,1,1&resolution=11&m=uniform:0,0,1&threads=2";

/** No traffic of the browser's own. */
const PREFERENCES = {
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
};

async function expectCube(page: Page): Promise<void> {
  // A host without headers reloads the page, which ends any script that is reading it.
  const read = (selector: string, name: string) =>
    page
      .evaluate(
        (selector, name) => document.querySelector(selector)?.getAttribute(name),
        selector,
        name,
      )
      .catch(() => null);
  await expect.poll(() => read("html", "data-state"), { timeout: 90_000 }).toBe("solved");
  const output = async (key: string) => Number(await read(`output[name=${key}]`, "data-value"));
  expect(await output("energy_reduced")).toBeCloseTo(CUBE_ENERGY[11], 3);
  expect(await output("threads")).toBe(2);
}

/** The share of the 3D view that is in a strong colour, as the potential on a surface is. */
async function colouredShare(page: Page): Promise<number> {
  const png = await (await page.$("canvas"))?.screenshot({ encoding: "base64" });
  return page.evaluate(async (png) => {
    const image = new Image();
    image.src = `data:image/png;base64,${png}`;
    await image.decode();
    const context = new OffscreenCanvas(100, 100).getContext("2d");
    context?.drawImage(image, 0, 0, 100, 100);
    const pixels = context?.getImageData(0, 0, 100, 100).data ?? [];
    let coloured = 0;
    for (let at = 0; at < pixels.length; at += 4) {
      if (Math.abs(pixels[at] - pixels[at + 2]) > 50) coloured++;
    }
    return coloured / 100 ** 2;
  }, png);
}

test("Firefox solves on threads, draws, and works and teaches offline", async ({ startHost }) => {
  test.slow();
  // On Linux, Firefox has WebGL2 only on a display. Xvfb picks a free one, and prints its number.
  const screen = ["-displayfd", "1", "-screen", "0", "1280x900x24", "-nolisten", "tcp"];
  const display = process.platform === "linux" ? await start("Xvfb", screen, /^\d+$/m) : undefined;
  const browser = await launch({
    browser: "firefox",
    executablePath: browserPath("FIREFOX"),
    headless: !display,
    env: { ...process.env, DISPLAY: display && `:${display.printed}` },
    extraPrefsFirefox: PREFERENCES,
    defaultViewport: { width: 1100, height: 650 },
    timeout: 90_000,
  });
  try {
    const page = await browser.newPage();
    const errors: string[] = [];
    page.on("pageerror", (error) => errors.push(String(error)));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));

    await page.goto((await startHost(apiHost())).url);
    expect(await page.evaluate(solveCube)).toEqual({
      energy: expect.closeTo(CUBE_ENERGY[11], 3),
      threads: 2,
      fallback: null,
    });

    const host = await startHost({ base: "/course/" });
    const visit = (address: string) => page.evaluate((to) => location.assign(to), address);
    await visit(host.url + CUBE);
    await expectCube(page);
    await expect.poll(() => colouredShare(page)).toBeGreaterThan(0.05);

    const isStored = () => page.evaluate(async () => !!(await caches.match("pkg/version.json")));
    await expect.poll(isStored).toBe(true);
    host.close();
    await page.goto("about:blank");
    await visit(host.url + CUBE);
    await expectCube(page);

    await visit(`${host.url}?lesson=series&step=4`);
    const error = () =>
      page
        .$eval(".live[data-name=series_error]", (live) => Number(live.getAttribute("data-value")))
        .catch(() => 0);
    await expect.poll(error, { timeout: 60_000 }).toBeGreaterThan(0);
    expect(await error()).toBeLessThan(0.01);
    expect(errors).toEqual([]);
  } finally {
    await browser.close();
    display?.close();
  }
});
