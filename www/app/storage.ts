// What the browser keeps for the page. Storage can be full, or forbidden as in a sandboxed frame,
// and the page then works without it.

import { signal } from "@preact/signals";
import { type Experiment, filesOf } from "../model";
import { findFile, keepFiles, type StoredValue } from "../worker/files";

const VERSION = 1;
/** A full list of recent experiments of this size fits into the smallest quota of any browser. */
const MOST_CHARACTERS = 50_000;

/** "tab" lasts as long as the tab, and "browser" for good. */
type Scope = "tab" | "browser";

const storageOf = (scope: Scope) => (scope === "tab" ? sessionStorage : localStorage);

/** Undefined if there is nothing, or nothing that this version can read. */
export function recall(scope: Scope, key: string): unknown {
  try {
    const { version, value } = JSON.parse(storageOf(scope).getItem(`tetrapole:${key}`) ?? "{}");
    return version === VERSION ? value : undefined;
  } catch {
    return undefined;
  }
}

/** Tells whether the value was stored. */
export function remember(scope: Scope, key: string, value: unknown): boolean {
  try {
    storageOf(scope).setItem(`tetrapole:${key}`, JSON.stringify({ version: VERSION, value }));
    return true;
  } catch {
    return false;
  }
}

/** How many values are on their way into IndexedDB. */
export const pendingWrites = signal(0);

/** Keeps the page from calling itself solved until a write has ended, since a reload would lose it. */
export async function whileWriting(write: () => Promise<void>): Promise<void> {
  pendingWrites.value = pendingWrites.peek() + 1;
  await write().finally(() => pendingWrites.value--);
}

/** Keeps a value of any size in IndexedDB, beside the opened files. */
export function keepValue(id: string, value: unknown): void {
  void whileWriting(() => keepFiles([{ id, version: VERSION, value }]));
}

/** Undefined if there is nothing, or nothing that this version can read. */
export async function findValue(id: string): Promise<unknown> {
  const found = await findFile<StoredValue>(id);
  return found?.version === VERSION ? found.value : undefined;
}

/** With `whole`, this is only the outline of a large experiment: enough to describe it in a list. */
export interface Packed extends Experiment {
  /** The id of the whole experiment in IndexedDB, and the ids of its files. */
  readonly whole?: { readonly id: string; readonly files: readonly string[] };
}

/** Makes an experiment small enough for `remember`. A large one is kept under the id `slot`. */
export function pack(slot: string, experiment: Experiment): Packed {
  if (JSON.stringify(experiment).length <= MOST_CHARACTERS) return experiment;
  keepValue(slot, experiment);
  const cut = (_key: string, value: unknown) => {
    if (Array.isArray(value)) return value.slice(0, 16);
    return typeof value === "string" ? value.slice(0, 200) : value;
  };
  const outline: Experiment = JSON.parse(JSON.stringify({ ...experiment, view: {} }, cut));
  return { ...outline, whole: { id: slot, files: idsNeededBy(experiment) } };
}

export async function unpack(packed: Packed): Promise<Experiment> {
  const found = packed.whole ? await findValue(packed.whole.id) : packed;
  if (!found) throw new Error("This browser could not keep that experiment. Open its file again.");
  return found as Experiment;
}

/** The ids in IndexedDB that must stay for as long as the experiment does. */
export const idsNeededBy = ({ whole, ...experiment }: Packed): readonly string[] =>
  whole ? [whole.id, ...whole.files] : filesOf(experiment).map(({ id }) => id);
