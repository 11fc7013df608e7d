// The traversal on show: the solver's own, which follows the settings live, or a trace file.

import { computed, effect, signal } from "@preact/signals";
import {
  body,
  detach,
  experiment,
  follow,
  isStale,
  lengthUnit,
  type Stop,
  solved,
  stopAll,
} from "../app";
import { type Overview, type Settings, settingsKey, type Tree } from "../model";
import { Client } from "../worker/client";

export interface Shown {
  /** The same object for as long as only theta changes. */
  readonly tree: Tree;
  readonly overview: Overview;
  /** One of these two is null. */
  readonly settings: Settings | null;
  readonly file: string | null;
  readonly bytes?: Uint8Array<ArrayBuffer>;
}

/** Decides and answers on one thread, however busy the solver is. */
export const inspector = new Client(1);

export const shown = signal<Shown | null>(null);
export const tree = computed(() => shown.value?.tree ?? null);
export const isForeign = computed(() => Boolean(shown.value?.file));
/** A trace file states no unit. */
export const unit = computed(() => (isForeign.value ? "" : lengthUnit.value));

/** What the things in the tree are called. */
export const noun = computed(() => {
  if (isForeign.value) return { one: "point", many: "points", title: "Point" };
  return body.value?.tets.length === 0
    ? { one: "atom", many: "atoms", title: "Atom" }
    : { one: "vertex", many: "vertices", title: "Vertex" };
});

const ms = computed(() => solved.value?.ms ?? null);
const solver = computed(() => JSON.stringify(experiment.value.solver));
const isShowingFile = signal(false);

/** The result that runs the very lists on show, once there is one. */
export const result = computed(() => {
  const isSame = JSON.stringify(shown.value?.settings) === solver.value && !isStale.value;
  return isSame && solved.value?.octree && sent?.body === body.value ? solved.value : null;
});

let changes = 0;
let sent: { body: unknown; ms: unknown } | undefined;
let treeInputs = "";

/** While this holds, a question would reach the worker after the traversal it is about had gone. */
export const isChanging = () => changes > 0;

/** Whether or not it works, `shown` fires afterwards, and every question is asked again. */
async function change(next: () => Promise<Shown | null>): Promise<void> {
  changes++;
  let after: Shown | null = null;
  try {
    after = await next();
  } finally {
    changes--;
    const before = shown.peek();
    shown.value = after ?? (before && { ...before });
  }
}

async function decide(): Promise<Shown | null> {
  const [arrays, materials, settings] = [body.peek(), ms.peek(), experiment.peek().solver];
  if (!arrays || !materials) return null;
  const isSent = sent?.body === arrays && sent.ms === materials;
  if (!isSent) sent = undefined;
  const decided =
    (isSent && (await inspector.request("decide", { settings, body: null }))) ||
    (await inspector.request("decide", { settings, body: [arrays, materials] }));
  if (!decided) return null;
  const inputs = settingsKey(settings, "everything", "tree");
  const kept = isSent && inputs === treeInputs && !isForeign.peek() ? tree.peek() : null;
  sent = { body: arrays, ms: materials };
  treeInputs = inputs;
  return { tree: kept ?? decided.tree, overview: decided.overview, settings, file: null };
}

const bodyInputs = computed(() => JSON.stringify(experiment.value.body));
let bodyAtOpening: string | undefined;

export async function openTrace(name: string, bytes: Uint8Array<ArrayBuffer>): Promise<void> {
  bodyAtOpening = bodyInputs.peek();
  isShowingFile.value = true;
  await change(async () => {
    const opened = await inspector.request("open_trace", bytes).catch((cause: Error) => {
      isShowingFile.value = isForeign.peek();
      throw new Error(`${name}: ${cause.message}`);
    });
    return { ...opened, settings: null, file: name, bytes };
  });
}

export function closeTrace(): void {
  isShowingFile.value = false;
  detach("trace");
}

export function followSettings(): Stop {
  return stopAll(
    // Whoever opens another body wants to see it, and not the trace.
    effect(() => {
      if (bodyInputs.value !== bodyAtOpening) closeTrace();
    }),
    follow(
      () => (body.value && ms.value && !isShowingFile.value ? solver.value : null),
      () => change(decide),
    ),
  );
}
