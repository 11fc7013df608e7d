// Compares what the page shows with a fresh solve of its experiment, in a worker that has no past.

import type { Page } from "@playwright/test";
import type * as ClientModule from "../../../www/worker/client.ts";
import { expect } from "../support/index.ts";
import { downloaded } from "../support/page.ts";
import type { User } from "./actions.ts";

declare const Client: typeof ClientModule.Client;

/** Runs in a page that has `Client` as a global. */
async function solveAfresh([file, isRelaxed]: readonly [string, boolean]) {
  const client = new Client(1);
  try {
    const blank = await client.fromAddress("resolution=2");
    const opened = await client.open([new File([file], "page.json")], { experiment: blank });
    if (opened.kind !== "experiment") throw new Error(`the export opened as ${opened.kind}`);
    const { summary, info } = await client.solve({ ...opened.experiment, threads: 1 });
    const integrated = await client.request("integrated", null);
    const protocol = { kind: "relax", torque: null, stable: false, max_iterations: null } as const;
    const frame = isRelaxed
      ? await client.request("advance_simulation", { protocol, known: null })
      : null;
    return { summary, info, integrated, torque: frame?.value.new_readings[0].torque };
  } finally {
    client.close();
  }
}

function readScreen() {
  const all = (selector: string) => [...document.querySelectorAll<HTMLElement>(selector)];
  const outputs = all("output[name]").map((one) => [
    one.getAttribute("name"),
    Number(one.dataset.value),
  ]);
  return {
    values: Object.fromEntries(outputs) as Record<string, number | undefined>,
    notices: all(".panel .notice-list li").map((one) => one.textContent),
    isRelaxed: all(".simulation").some((one) => one.textContent.includes("Relaxed")),
    forceOn: document.querySelector<HTMLSelectElement>("select[aria-label=On]")?.value,
  };
}

/** Lets a short run or sweep end, stops a long one, and waits until no progress shows. */
async function settle(user: User): Promise<void> {
  const { page } = user;
  for (let waited = 0; waited < 1000 && (await page.locator(".busy").count()) > 0; waited += 100)
    await page.waitForTimeout(100);
  await user.tryTo("Pause");
  await user.tryTo("Stop the sweep");
  await page.waitForFunction(() => !document.querySelector(".busy, .badge, .stale"));
  expect(await page.getByRole("alert").allTextContents(), "the alert").toEqual([]);
}

export async function compareWithFresh(user: User, fresh: Page): Promise<void> {
  const { page, log } = user;
  log.push("compare");
  await settle(user);
  const file = await downloaded(page, async () => {
    await user.use("Export");
    await user.use("Experiment file.*");
  });
  log.length -= 2;
  const { isRelaxed } = await page.evaluate(readScreen);
  const { summary, info, integrated, torque } = await fresh.evaluate(solveAfresh, [
    String(file),
    isRelaxed,
  ] as const);
  await page.waitForFunction(
    () =>
      document.documentElement.dataset.state === "solved" &&
      !/Integrating|Checking against/.test(document.body.textContent),
  );
  const { values, notices, forceOn } = await page.evaluate(readScreen);

  const expectNear = (name: string, right: number, margin: number) =>
    expect(Math.abs(Number(values[name]) - right), `${name} is ${values[name]}, not ${right}`) //
      .toBeLessThanOrEqual(margin);
  expectNear("vertices", summary.vertices, 0);
  const rounding = 1e-9 * Math.abs(integrated?.energy ?? summary.energy);
  expectNear("energy", summary.energy, rounding);
  if (integrated) expectNear("integrated_energy", integrated.energy, rounding);

  const regions = integrated?.regions ?? {};
  expect(forceOn !== undefined, "forces are shown").toBe(Object.keys(regions).length > 1);
  if (forceOn) {
    // The page shows a component that is below its error as 0.
    const { force, force_error } = regions[forceOn];
    const shown = force.filter((part) => Math.abs(part) > force_error);
    expectNear("force", Math.hypot(...shown), 1e-9 * Math.hypot(...force));
  }

  const fromSolver = notices.filter((one) => !/^The mesh's volume|^Bodies overlap, and/.test(one));
  const due = [...info.notices, ...summary.notices, ...(integrated?.notices ?? [])];
  expect(new Set(fromSolver), "the notices").toEqual(new Set(due));

  // A run solves for the change in m, so its torque differs by the rounding of the stray field.
  if (torque !== undefined) expectNear("torque", torque, 1e-5 * 4e-7 * Math.PI * summary.max_ms);
}
