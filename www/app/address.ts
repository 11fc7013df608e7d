// Keeps the experiment in the address and in the tab's storage, and finds it there again.

import { effect } from "@preact/signals";
import { type Experiment, inputsOf } from "../model";
import { Lane } from "../worker/scheduler";
import { report } from "./activity";
import { addWords, modeNamedBy, namesExperiment, type Words, wordsOfMode } from "./address-words";
import { isEmbedded, isPresenting } from "./display";
import { view } from "./drawing";
import { exampleStates, OPENING_EXAMPLE } from "./examples";
import { recents } from "./recent";
import { openWords, snapshot } from "./snapshot";
import { cancelTarget, client, solved } from "./solver";
import { type Packed, pack, recall, remember, unpack } from "./storage";
import { claimId, DEFAULT_MODE, modeId, type Version, version } from "./store";
import { currentAddress, isReload, tabSlot } from "./tab";
import { words } from "./words";

const SAVE_DELAY_MS = 250;
/** The keys of an experiment in the tab's storage, and of its id. Stored tabs depend on them. */
type Keys = readonly [experiment: string, id: string];
const PRESENT: Keys = ["experiment", "id"];
const BEFORE_LESSON: Keys = ["aside", "aside-id"];
const BEFORE_SOLVE: Keys = ["solved", "solved-id"];

/** Adds the mode's own words and `extra` to "?words#rest". */
export function withPageWords(address: string, extra: Words): string {
  return addWords(address, { ...wordsOfMode(modeId.peek(), words.peek()), ...extra });
}

let openingInputs = "";

/** Whether the page still shows the example of a first visit, of which the user has made nothing. */
export const isOpeningExample = () => inputsOf(version.peek().experiment) === openingInputs;

export async function openingExample(): Promise<Experiment> {
  const example = await client.fromAddress(OPENING_EXAMPLE.words);
  exampleStates.add(JSON.stringify(example.magnetization));
  openingInputs = inputsOf(example);
  return { ...example, view: OPENING_EXAMPLE.view };
}

/** Storage can hold anything, so the solver checks it. */
async function checked(stored: unknown, id: string | null): Promise<Version | undefined> {
  if (isEmbedded || !stored) return undefined;
  try {
    const experiment = await unpack(stored as Packed);
    return { experiment: await client.complete(experiment), id };
  } catch {
    return undefined;
  }
}

async function beforeReload([key, idKey]: Keys): Promise<Version | undefined> {
  const id = recall("tab", idKey);
  return isReload
    ? checked(recall("tab", key), typeof id === "string" ? claimId(id) : null)
    : undefined;
}

/** The user's experiment, if the page was reloaded during a lesson. */
export const beforeReloadedLesson = () => beforeReload(BEFORE_LESSON);

/** The experiment that was solved last, if the page was reloaded during the next solve. */
export const beforeReloadedSolve = () => beforeReload(BEFORE_SOLVE);

/** The mode to start in, if any is asked for. The address lags a change of mode, but the tab's copy does not. */
export function firstMode(): string | undefined {
  const stored = isReload && (recall("tab", PRESENT[0]) as Partial<Experiment> | undefined);
  return stored ? (stored.mode ?? DEFAULT_MODE) : modeNamedBy(words.peek());
}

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
  const store = ([key, idKey]: Keys, stored: Version | undefined) => {
    remember("tab", key, stored && pack(tabSlot(key), stored.experiment));
    remember("tab", idKey, stored?.id);
  };
  remember("tab", "address", currentAddress());
  store(PRESENT, { experiment: snapshot(), id: version.peek().id });
  store(BEFORE_LESSON, version.peek().beforeLesson);
  store(BEFORE_SOLVE, cancelTarget());
}

async function updateAddress(): Promise<void> {
  // An experiment that is too long for an address leaves it bare, and is found in storage.
  const options = { experiment: snapshot(), isBackground: true };
  const address = (await client.request("address", null, options)) ?? "?";
  const flag = (isOn: boolean) => (isOn ? "1" : undefined);
  const shown = { embed: flag(isEmbedded), present: flag(isPresenting.peek()) };
  const full = withPageWords(address, { ...shown, theme: words.peek().theme });
  if (!isEmbedded) remember("tab", "address-before", currentAddress());
  history.replaceState(null, "", full.replace("?&", "?"));
  if (!isEmbedded) remember("tab", "address", currentAddress());
}

/** The address stays as it was typed until something changes. */
export function keepAddress(): void {
  const updates = new Lane();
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
  // A large experiment goes into IndexedDB, which is too slow to wait until the page closes.
  solved.subscribe(storeInTab);
  addEventListener("pagehide", storeInTab);
  addEventListener("hashchange", () => void openWords(currentAddress()));
}
