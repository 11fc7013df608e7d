// Keeps the experiment in the address and in storage, and finds it there again.

import { effect } from "@preact/signals";
import type { Experiment } from "../model";
import { entriesOf } from "./active-mode";
import { report } from "./activity";
import { keepAside, keptAside } from "./aside";
import { isEmbedded, isPresenting } from "./display";
import { OPENING_EXAMPLE } from "./examples";
import { MODES } from "./modes";
import { openWords, snapshot } from "./snapshot";
import { client } from "./solver";
import { view } from "./stage";
import { recall, remember } from "./storage";
import { experiment, modeId } from "./store";
import { words } from "./words";

const SAVE_DELAY_MS = 250;
/** Words that say how to show an experiment, but not which. */
const PAGE_WORDS = ["mode", "embed", "present", "theme", ...MODES.flatMap((m) => m.words ?? [])];

const currentAddress = () => location.search + location.hash;

/** Adds the mode's own words and `extra` to "?words#rest". */
export function withPageWords(address: string, extra: Record<string, string | undefined>): string {
  const owned = entriesOf(modeId.peek()).flatMap((entry) => entry.words ?? []);
  const added = [...owned.map((name) => [name, words.peek()[name]]), ...Object.entries(extra)]
    .flatMap(([name, value]) =>
      value === undefined ? [] : `&${name}=${encodeURIComponent(value)}`,
    )
    .join("");
  return address.replace(/#|$/, (end) => added + end);
}

export async function openingExample(): Promise<Experiment> {
  const example = await client.fromAddress(OPENING_EXAMPLE.words);
  return { ...example, view: OPENING_EXAMPLE.view };
}

/** The solver checks a stored experiment by turning it into an address and back. */
async function recalled(
  scope: "tab" | "browser",
  key = "experiment",
): Promise<Experiment | undefined> {
  const stored = isEmbedded ? undefined : recall(scope, key);
  if (!stored) return undefined;
  const checked = client.address(stored as Experiment).then((text) => client.fromAddress(text));
  return checked.catch(() => undefined);
}

/** On a reload the tab's own copy is used, since the address lags it during a long solve. */
function isReload(): boolean {
  const [navigation] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  return navigation?.type === "reload" && recall("tab", "address") === currentAddress();
}

/** The mode that the address names, outright or by one of the mode's own words. */
export function addressedMode(): string | undefined {
  const given = words.peek();
  return given.mode ?? MODES.find((entry) => entry.words?.some((word) => word in given))?.id;
}

/** The experiment that the address names, else the stored one, else none. */
export async function firstExperiment(): Promise<Experiment | undefined> {
  const reloaded = isReload() ? await recalled("tab") : undefined;
  if (reloaded) return reloaded;
  const names = Object.keys(words.peek());
  const isExplicit = location.hash.length > 1 || names.some((name) => !PAGE_WORDS.includes(name));
  if (!isExplicit) return recalled("browser");
  return client.fromAddress(currentAddress()).catch((error) => void report(error));
}

/** What was set aside outlasts a reload. */
export async function recallAside(): Promise<void> {
  if (isReload()) keepAside(await recalled("tab", "aside"));
}

function store(): void {
  if (isEmbedded) return;
  remember("tab", "address", currentAddress());
  remember("tab", "experiment", snapshot());
  remember("tab", "aside", keptAside());
  remember("browser", "experiment", keptAside() ?? snapshot());
}

async function save(): Promise<void> {
  store();
  const address = await client.address(snapshot()).catch(() => null);
  if (address === null) return;
  const flag = (isOn: boolean) => (isOn ? "1" : undefined);
  const shown = { embed: flag(isEmbedded), present: flag(isPresenting.peek()) };
  history.replaceState(null, "", withPageWords(address, { ...shown, theme: words.peek().theme }));
  if (!isEmbedded) remember("tab", "address", currentAddress());
}

/** The address stays as it was typed until something changes. */
export function keepAddress(): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const saveSoon = () => {
    clearTimeout(timer);
    timer = setTimeout(save, SAVE_DELAY_MS);
  };
  let isFirst = true;
  effect(() => {
    void [experiment.value, words.value, isPresenting.value];
    if (!isFirst) saveSoon();
    isFirst = false;
  });
  view.on("camera", saveSoon);
  addEventListener("pagehide", () => timer !== undefined && store());
  addEventListener("hashchange", () => void openWords(currentAddress()));
}
