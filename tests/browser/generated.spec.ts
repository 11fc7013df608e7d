// Plays random actions on the page, and compares what it shows with a fresh solve.
// TETRAPOLE_SEED is the first seed, and TETRAPOLE_SEEDS their number. Odd seeds have no threads.

import { act, inExplore, User } from "./generator/actions.ts";
import { compareWithFresh } from "./generator/fresh.ts";
import { clientScript, EMPTY_PAGE, importClient } from "./support/client.ts";
import { expect, test } from "./support/index.ts";

const FIRST = Number(process.env.TETRAPOLE_SEED ?? 0);
const COUNT = Number(process.env.TETRAPOLE_SEEDS ?? 6);
const [ROUNDS, ACTIONS_PER_ROUND] = [2, 7];

const STARTS = [
  "shape=box:40,20,10&m=along:1,1,1&material=permalloy",
  "shape=disk:40,15&m=vortex",
  "shape=pair&m=uniform:1,0,0&material=permalloy",
  "shape=bilayer&m=flower",
  "part=a=box:30,30,20&part=b=sphere:30&gap=b=z:5&m=uniform:0,0,1",
];

// This is the smallest window that shows both panels.
test.use({ viewport: { width: 900, height: 480 }, reducedMotion: "reduce", actionTimeout: 30_000 });

test("random actions leave what a fresh solve gives", async ({ page, browser, startHost }) => {
  test.setTimeout(120_000 * COUNT);
  const own: Record<string, string> = { "pkg/client.js": clientScript(), "empty.html": EMPTY_PAGE };
  const open = async (isolated: boolean) => {
    const { url } = await startHost({ isolated, edit: (path, bytes) => own[path] ?? bytes });
    const fresh = await browser.newPage();
    await fresh.goto(`${url}empty.html`);
    await importClient(fresh);
    return { url, fresh };
  };
  const hosts = [await open(true), await open(false)];
  // Nothing here looks at the picture, and drawing it in software would take most of the time.
  await page.addInitScript(() => {
    const draws = ["drawArrays", "drawElements", "drawArraysInstanced", "drawElementsInstanced"];
    for (const name of draws) Object.assign(WebGL2RenderingContext.prototype, { [name]() {} });
  });
  const errors: Error[] = [];
  page.on("pageerror", (error) => errors.push(error));

  const failed: number[] = [];
  for (let seed = FIRST; seed < FIRST + COUNT; seed++) {
    const [user, { url, fresh }] = [new User(page, seed), hosts[seed % 2]];
    try {
      const address = `?${user.pick(...STARTS)}&resolution=3`;
      user.log.push(address);
      await page.goto(url + address);
      await inExplore(page);
      for (let round = 0; round < ROUNDS; round++) {
        for (let count = 0; count < ACTIONS_PER_ROUND; count++) await act(user);
        await compareWithFresh(user, fresh);
      }
      expect(errors.splice(0), "uncaught errors").toEqual([]);
    } catch (error) {
      failed.push(seed);
      console.log(`Seed ${seed} failed after:\n  ${user.log.join("\n  ")}\n${error}\n`);
      await page.screenshot({ path: test.info().outputPath(`seed-${seed}.png`) });
    }
    // The next seed must not depend on this one.
    await page.goto(`${url}empty.html`);
    await page.evaluate(() => {
      localStorage.clear();
      indexedDB.deleteDatabase("tetrapole-files");
    });
  }
  for (const { fresh } of hosts) await fresh.close();
  expect(failed, "the seeds that failed, whose actions are printed above").toEqual([]);
});
