// Keeps the experiment in the address and in the tab's storage, and finds it there again.

import { effect } from "@preact/signals";
import type { Experiment } from "../model";
import { Latest } from "../worker/latest";
import { report } from "./activity";
import { addWords, namesExperiment, type Words, wordsOfMode } from "./address-words";
import { isEmbedded, isPresenting } from "./display";
import { view } from "./drawing";
import { exampleStates, OPENING_EXAMPLE } from "./examples";
import { recents } from "./recent";
import { openWords, snapshot } from "./snapshot";
import { client } from "./solver";
import { recall, remember } from "./storage";
import { claimId, modeId, type Version, version } from "./store";
import { words } from "./words";

const SAVE_DELAY_MS = 250;
/** The keys of an experiment in the tab's storage, and of its id. Stored tabs depend on them. */
const PRESENT = ["experiment", "id"] as const;
const BEFORE_LESSON = ["aside", "aside-id"] as const;

const currentAddress = () => location.search + location.hash;

/** Adds the mode's own words and `extra` to "?words#rest". */
export function withPageWords(address: string, extra: Words): string {
  return addWords(address, { ...wordsOfMode(modeId.peek(), words.peek()), ...extra });
}

export async function openingExample(): Promise<Experiment> {
  const example = await client.fromAddress(OPENING_EXAMPLE.words);
  exampleStates.add(JSON.stringify(example.magnetization));
  return { ...example, view: OPENING_EXAMPLE.view };
}

/** Storage can hold anything, so the solver checks it. */
async function checked(stored: unknown, id: string | null): Promise<Version | undefined> {
  if (isEmbedded || !stored) return undefined;
  const completed = client.request("complete", null, { experiment: stored as Experiment });
  return completed.then(
    (experiment) => ({ experiment, id }),
    () => undefined,
  );
}

export const isReload = (() => {
  const [navigation] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  // The page may rewrite its address after the reload has begun, so the one before counts too.
  const own = [recall("tab", "address"), recall("tab", "address-before")];
  return navigation?.type === "reload" && own.includes(currentAddress());
})();

async function beforeReload([key, idKey]: readonly [string, string]): Promise<Version | undefined> {
  const id = recall("tab", idKey);
  return isReload
    ? checked(recall("tab", key), typeof id === "string" ? claimId(id) : null)
    : undefined;
}

/** The user's experiment, if the page was reloaded during a lesson. */
export const beforeReloadedLesson = () => beforeReload(BEFORE_LESSON);

/** The experiment that the address names, else the one that the browser keeps, else none. */
export async function firstVersion(): Promise<Version | undefined> {
  // On a reload the tab's own copy is used, since the address lags it during a long solve.
  const reloaded = await beforeReload(PRESENT);
  if (reloaded) return reloaded;
  if (!namesExperiment(words.peek(), location.hash)) {
    const [newest] = recents();
    return newest && checked(newest.experiment, newest.id);
  }
  const linked = await client.fromAddress(currentAddress()).catch(report);
  return linked ? { experiment: linked, id: null } : undefined;
}

function storeInTab(): void {
  if (isEmbedded) return;
  const { id, beforeLesson } = version.peek();
  remember("tab", "address", currentAddress());
  remember("tab", PRESENT[0], snapshot());
  remember("tab", PRESENT[1], id);
  remember("tab", BEFORE_LESSON[0], beforeLesson?.experiment);
  remember("tab", BEFORE_LESSON[1], beforeLesson?.id);
}

async function updateAddress(): Promise<void> {
  // An experiment that is too long for an address leaves it bare, and is found in storage.
  const address = (await client.request("address", null, { experiment: snapshot() })) ?? "?";
  const flag = (isOn: boolean) => (isOn ? "1" : undefined);
  const shown = { embed: flag(isEmbedded), present: flag(isPresenting.peek()) };
  const full = withPageWords(address, { ...shown, theme: words.peek().theme });
  if (!isEmbedded) remember("tab", "address-before", currentAddress());
  history.replaceState(null, "", full.replace("?&", "?"));
  if (!isEmbedded) remember("tab", "address", currentAddress());
}

/** The address stays as it was typed until something changes. */
export function keepAddress(): void {
  const updates = new Latest();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const saveSoon = () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      storeInTab();
      updates.run(updateAddress).catch(() => {});
    }, SAVE_DELAY_MS);
  };
  let isFirst = true;
  effect(() => {
    void [version.value, words.value, isPresenting.value];
    if (!isFirst) saveSoon();
    isFirst = false;
  });
  if (!isEmbedded) remember("tab", "address-before", null);
  view.on("camera", saveSoon);
  addEventListener("pagehide", storeInTab);
  addEventListener("hashchange", () => void openWords(currentAddress()));
}
