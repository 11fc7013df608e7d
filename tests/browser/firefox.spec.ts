// The installed Firefox, driven over WebDriver BiDi.

import { firefox } from "@playwright/test";
import { apiHost, CUBE_ENERGY, solveCube } from "./support/api.ts";
import { firefoxPath } from "./support/browsers.ts";
import { expect, output, solved, test } from "./support/index.ts";
import { start } from "./support/process.ts";

test("Firefox solves on threads, with and without headers, and offline", async ({ startHost }) => {
  test.slow();
  // On Linux, Firefox has WebGL2 only on a display. Xvfb picks a free one, and prints its number.
  const screen = ["-displayfd", "1", "-screen", "0", "1280x900x24", "-nolisten", "tcp"];
  const display = process.platform === "linux" ? await start("Xvfb", screen, /^\d+$/m) : undefined;
  const browser = await firefox.launch({
    channel: "moz-firefox",
    executablePath: firefoxPath(),
    args: [],
    headless: !display,
    env: { ...process.env, DISPLAY: `:${display?.printed}` },
  });
  try {
    const page = await browser.newPage({ serviceWorkers: "allow" });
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
    const expectCube = async () => {
      await solved(page);
      expect(await output(page, "energy_reduced")).toBeCloseTo(CUBE_ENERGY[11], 3);
      expect(await output(page, "threads")).toBe(2);
    };
    const address = `${host.url}?shape=box:1,1,1&resolution=11&m=uniform:0,0,1&threads=2`;
    await page.goto(address, { waitUntil: "commit" });
    await expectCube();

    const isStored = () => page.evaluate(async () => !!(await caches.match("pkg/version.json")));
    await expect.poll(isStored).toBe(true);
    host.close();
    await page.goto(`${address}&order=5`);
    await expectCube();
    expect(errors).toEqual([]);
  } finally {
    await browser.close();
    display?.close();
  }
});
