// How quickly the Traversal mode answers, timed in the page from a control's event to the answer.

import type { Page } from "@playwright/test";
import { median } from "./statistics.ts";

const PATIENCE = { timeout: 600_000 };
const FAR_PAIRS = 'output[name="traversal_far"]';

/** Enters a value in a control, or clicks it, and gives the ms until `answer` matches. */
async function time(page: Page, control: string, value: number | null, answer: string) {
  const element = await page.waitForSelector(control, PATIENCE);
  return element.evaluate(
    async (input: HTMLInputElement, [value, answer]) => {
      if (value !== null) input.value = String(value);
      if (input.type === "text") {
        input.dispatchEvent(new Event("input", { bubbles: true }));
        await new Promise((resolve) => setTimeout(resolve, 50));
      }
      const start = performance.now();
      const answered = new Promise<number>((resolve, reject) => {
        const observer = new MutationObserver(() => {
          if (!document.querySelector(answer)) return;
          observer.disconnect();
          resolve(performance.now() - start);
        });
        observer.observe(document.body, { subtree: true, childList: true, attributes: true });
        setTimeout(() => reject(new Error(`no ${answer} within two minutes`)), 120_000);
      });
      if (value === null) input.click();
      else if (input.type === "range") input.dispatchEvent(new Event("input", { bubbles: true }));
      else input.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", bubbles: true }));
      return answered;
    },
    [value, answer] as const,
  );
}

/** Waits until no worker has anything left to do. */
async function settle(page: Page): Promise<void> {
  await page.waitForSelector("html[data-state=solved]", { state: "attached", ...PATIENCE });
  await page.waitForSelector('output[name="error"]', { state: "attached", ...PATIENCE });
  await page.waitForSelector(".sum:not(.stale) output[name=ledger_solver]", PATIENCE);
}

const tab = (name: string) => `.traversal > nav button:text-is("${name}")`;

async function measureCube(page: Page, baseUrl: string, resolution: number, repeats: number) {
  const words = `shape=box:1,1,1&resolution=${resolution}&m=vortex&mode=traversal&undrawn=1`;
  await page.goto(new URL(`?${words}`, baseUrl).href);
  await settle(page);
  const [picks, thetas, scrubs]: number[][] = [[], [], []];
  const spread = (count: number, turn: number) => Math.floor(count * (((turn + 1) * 0.618) % 1));

  for (let turn = 0; turn < repeats; turn++) {
    const vertex = spread(resolution ** 3, turn);
    const answer = `[data-subject="vertex ${vertex}"]`;
    picks.push(await time(page, 'input[aria-label="Vertex"]', vertex, answer));
    await settle(page);
  }

  // Either side of the default, and back to it. The solver starts on each at the same moment.
  const slider = 'input[aria-label="Theta"]';
  const usual = Number(await page.inputValue(slider));
  for (let left = repeats - 1; left >= 0; left--) {
    const theta = usual + 0.01 * left * (-1) ** left + (repeats === 1 ? 0.02 : 0);
    const before = await page.getAttribute(FAR_PAIRS, "data-value");
    const answer = `${FAR_PAIRS}:not([data-value="${before}"])`;
    thetas.push(await time(page, slider, Number(theta.toFixed(2)), answer));
    await settle(page);
  }

  await page.click(tab("Steps"));
  const scrubber = 'input[aria-label="Timeline"]';
  const steps = Number(await page.getAttribute(scrubber, "max", PATIENCE));
  for (let turn = 0; turn < repeats; turn++) {
    const step = spread(steps, turn);
    scrubs.push(await time(page, scrubber, step + 1, `[data-step="${step}"]`));
  }
  return { theta_ms: median(thetas), pick_ms: median(picks), scrub_ms: median(scrubs) };
}

/**
 * The times are medians at 10,648 vertices, with nothing drawn in 3D. `large` has them at 103,823
 * vertices, and its `works` is whether each view answered and the audit found no fault.
 */
export async function measureTraversal(page: Page, baseUrl: string) {
  // Without WebGL2 the page gives every number and draws nothing in 3D.
  await page.addInitScript(() => {
    if (!location.search.includes("undrawn=1")) return;
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (this: HTMLCanvasElement, ...args: [string]) {
      return args[0] === "webgl2" ? null : getContext.apply(this, args);
    } as typeof getContext;
  });
  const small = await measureCube(page, baseUrl, 22, 7);
  const large = await measureCube(page, baseUrl, 47, 1);
  const audit_s = (await time(page, tab("Audit"), null, 'output[name="audit"]')) / 1000;
  const isSound = (await page.getAttribute('output[name="audit"]', "data-value")) === "0";
  for (const [name, answer] of [
    ["Pair", 'output[name="pair_error"]'],
    ["Operators", 'output[name="chain_value"]'],
    ["Matrix", ".matrix canvas[width]"],
  ]) {
    await time(page, tab(name), null, answer);
  }
  const works = isSound && (await page.getByRole("alert").count()) === 0;
  return { ...small, large: { ...large, works, audit_s } };
}
