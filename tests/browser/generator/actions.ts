// What the generator can do to the page. Each action works the controls that a user would.

import type { Page } from "@playwright/test";
import { expect } from "../support/index.ts";
import { drag, pointIn, viewHost } from "../support/page.ts";

/** Gives numbers from 0 to 1 that depend only on the seed (mulberry32). */
export function randomFrom(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

interface Use {
  /** A pattern for the control's whole name. */
  name: string;
  /** Chooses among the controls that match, and among a list's options. From 0 to 1. */
  share: number;
  /** A number to type, or a pattern for the options to choose from. */
  value: number | string;
}

/**
 * Runs in the page, because a control such as Cancel can vanish between two calls from outside.
 * Says what it did, or gives null if the page has no such control now.
 */
async function useControl({ name, share, value }: Use): Promise<string | null> {
  const oneOf = <T>(all: T[]) => all[Math.floor(share * all.length)] as T | undefined;
  const nameOf = (of: Element) =>
    (of.getAttribute("aria-label") ?? (of.closest("label") ?? of).textContent).trim();
  const kinds = "button:enabled:not(.term), select, input:not([type=range]), [role=radiogroup]";
  const all = [...document.querySelectorAll<HTMLElement>(kinds)];
  const control = oneOf(all.filter((one) => new RegExp(`^(${name})$`).test(nameOf(one))));
  if (!control) return null;
  const rendered = () => new Promise((resolve) => setTimeout(resolve));
  const label = nameOf(control);
  if (control instanceof HTMLInputElement && control.type === "text") {
    control.value = String(value);
    control.dispatchEvent(new Event("input", { bubbles: true }));
    await rendered();
    control.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", bubbles: true }));
    await rendered();
    return `${label} = ${value}`;
  }
  const options = [...control.querySelectorAll<HTMLElement>("option, label")];
  const option = oneOf(options.filter((one) => new RegExp(String(value)).test(one.textContent)));
  if (option instanceof HTMLOptionElement) {
    option.selected = true;
    control.dispatchEvent(new Event("change", { bubbles: true }));
  } else (option ?? control).click();
  await rendered();
  return option ? `${label}: ${option.textContent}` : label;
}

/** A user who works the page at random, and notes what they did. */
export class User {
  readonly log: string[] = [];
  readonly page: Page;
  readonly random: () => number;

  constructor(page: Page, seed: number) {
    [this.page, this.random] = [page, randomFrom(seed)];
  }

  pick<T>(...all: T[]): T {
    return all[Math.floor(this.random() * all.length)];
  }

  /** Uses a control that the page has only at times, and tells whether it was there. */
  async tryTo(name: string, value: Use["value"] = ""): Promise<boolean> {
    const done = await this.page.evaluate(useControl, { name, value, share: this.random() });
    if (done) this.log.push(done);
    return done !== null;
  }

  async use(name: string, value: Use["value"] = ""): Promise<void> {
    expect(await this.tryTo(name, value), `the page has a control "${name}"`).toBe(true);
  }

  async wait(milliseconds: number): Promise<void> {
    if (milliseconds === 0) return;
    this.log.push(`wait ${milliseconds} ms`);
    await this.page.waitForTimeout(milliseconds);
  }
}

/** Explore has all its controls once it has a result. */
export async function inExplore(page: Page): Promise<void> {
  await page.waitForFunction(() =>
    document.querySelector("[data-mode=explore] .panel output[name=energy]"),
  );
}

/** The mesh's controls as text, unless a change is still being solved and may be taken back. */
const bodyOnScreen = (page: Page) =>
  page.evaluate(() => {
    const controls = document.querySelectorAll<HTMLInputElement>(
      "[aria-label=Shape], [aria-label^=Size], [aria-label='Resolution value']",
    );
    const isStale = document.querySelector("[aria-busy=true]");
    return isStale ? null : [...controls].map(({ value }) => value).join();
  });

/** A detour must come back to the same body. */
async function detour({ page }: User, away: () => Promise<void>): Promise<void> {
  const before = await bodyOnScreen(page);
  await away();
  await inExplore(page);
  if (before) await expect.poll(() => bodyOnScreen(page), "the body after a detour").toBe(before);
}

async function withParts(user: User, action: () => Promise<unknown>): Promise<void> {
  const shape = user.page.getByLabel("Shape", { exact: true });
  if ((await shape.inputValue()) !== "parts") {
    await user.use("Shape", "Several parts");
    await user.page.waitForFunction(() => document.querySelector("[aria-label^=Move]"));
    await user.tryTo("Resolution value", 3);
  }
  await action();
}

async function run(user: User, name: string): Promise<void> {
  // The button says Pause while its own kind of run is under way.
  await user.tryTo(name);
  await user.wait(user.pick(0, 150, 400));
}

type Action = (user: User) => Promise<unknown>;

const EDITS: readonly Action[] = [
  async (user) => {
    await user.use("Shape");
    // A shape that follows an assembly starts at a fine resolution.
    await user.tryTo("Resolution value", 3);
  },
  (user) => user.tryTo("Size [xyz]|Diameter|Height|Thickness", user.pick(20, 35, 60)),
  (user) => user.tryTo("Resolution value", user.pick(2, 3, 4)),
  (user) => user.use("Unit", user.pick("nm", "nm", "µm", "mm")),
  (user) => user.use("State|Part's state|Its state", "^(?!Formula|From a file)"),
  (user) => user.use("Ms|Ms of .*", user.pick(3e5, 8e5, 1.2e6)),
  (user) => user.tryTo("Clear the Ms of .*"),
  (user) => user.tryTo("Its shape"),
  (user) => user.use("Material", "^(?!None|Your)"),
  (user) => user.use("Applied field value", user.pick(0, 30, 200)),
  (user) => withParts(user, () => user.tryTo(user.pick("Add a part", "Add a part", "Remove .*"))),
  (user) => user.tryTo("Gap", user.pick(2, 15)),
  (user) => user.tryTo("Gap along", "[xyz]"),
  (user) => withParts(user, () => user.tryTo("Turn [xyz]", user.pick(30, 90, 180))),
  (user) => user.tryTo("Method|Accuracy"),
  (user) => user.tryTo("Theta value", user.pick(0.4, 0.8)),
  async (user) => {
    const [across, down] = [0, 1].map(() => user.pick(0.4, 0.45, 0.55, 0.6));
    const view = viewHost(user.page);
    await user.use("Brush");
    user.log.push(`drag from ${across}, ${down} of the view`);
    await drag(user.page, await pointIn(view, across, down), await pointIn(view, down, across));
    await user.use("Brush");
  },
];

const WORK: readonly Action[] = [
  (user) => run(user, "Relax"),
  (user) => run(user, "Relax"),
  (user) => run(user, "Play"),
  async (user) => {
    await user.use("Loop steps value", 3);
    await run(user, "Loop");
  },
  async (user) => {
    await user.tryTo("Steps", 2);
    await user.tryTo("Vary", "^(?!resolution|order)");
    await user.tryTo("Run the sweep");
  },
  (user) => user.use("Slice"),
];

const INTERRUPTIONS: readonly Action[] = [
  (user) => user.tryTo("Cancel"),
  (user) => user.tryTo("Pause|Use this moment"),
  (user) => user.tryTo("Undo"),
  (user) => user.tryTo("Undo"),
  (user) => user.tryTo("Redo"),
  (user) =>
    detour(user, async () => {
      const mode = user.pick("Learn", "Traversal", "Lab");
      await user.use(mode);
      await user.page.locator(`[data-mode=${mode.toLowerCase()}]`).waitFor();
      await user.wait(user.pick(0, 300));
      await user.use("Explore");
    }),
  (user) =>
    detour(user, async () => {
      user.log.push("reload");
      await user.page.reload();
    }),
];

/** Does one thing, without waiting for the page to finish the last. */
export async function act(user: User): Promise<void> {
  await user.pick(...user.pick(EDITS, EDITS, WORK, INTERRUPTIONS))(user);
  await user.wait(user.pick(0, 0, 0, 100));
}
