// Keeps the result in step with the experiment.

import { batch, computed, effect, signal, untracked } from "@preact/signals";
import { type Catalog, type Experiment, inputsOf, type SampledError, type Solved } from "../model";
import { Client } from "../worker/client";
import type { Progress } from "../worker/protocol";
import { Cancelled } from "../worker/scheduler";
import { delay, follow, problem, remark, report, tasks, until } from "./activity";
import {
  currentHistory,
  experiment,
  type History,
  isStarted,
  restore,
  type Version,
} from "./store";
import { isReload } from "./tab";
import { words } from "./words";

/** The sampled error waits for a pause this long, so that it never delays a slider or a brush. */
const PAUSE_MS = 250;

/** Starting with the address's threads saves a restart. The solver judges any odd number later. */
function firstThreads(): number | null {
  const asked = Number(words.peek().threads);
  return Number.isInteger(asked) && asked > 0 && asked <= navigator.hardwareConcurrency
    ? asked
    : null;
}

/** The page's worker. Creating it starts the solver's download. */
export const client = new Client(firstThreads());

/** The last result. It stays while the next is under way, and if the next is refused. */
export const solved = signal<Solved | null>(null);
export const isSolving = signal(false);
export const progress = signal<Progress | null>(null);
/** The error of `solved`, which arrives a little after it. */
export const sampledError = signal<SampledError | null>(null);

let loadedCatalog: Catalog | undefined;

export async function loadCatalog(): Promise<void> {
  loadedCatalog = await client.request("catalog", null);
}

export function catalog(): Catalog {
  if (!loadedCatalog) throw new Error("the catalog was read before the solver had started");
  return loadedCatalog;
}

const jobOf = (of: Experiment) => `${inputsOf(of)} on ${of.threads}`;
const inputs = computed(() => jobOf(experiment.value));
const solvedInputs = computed(() => solved.value && jobOf(solved.value.experiment));

/** Whether `solved` belongs to an earlier experiment. */
export const isStale = computed(() => solved.value !== null && inputs.value !== solvedInputs.value);

/** Whether the first solve has ended without a result, and no other is under way. */
export const isGivenUp = computed(() => isStarted.value && !solved.value && !isSolving.value);

/** Waits until the result has caught up with the experiment, or the solve was given up. */
export const untilSolved = (signal?: AbortSignal) =>
  until(() => !isSolving.value && !isStale.value, signal);

/** Where a refused or cancelled change goes back to. */
let lastGood: History | undefined;
/** What the page shows instead of a first experiment that gives no result. */
let fallback: { readonly example: History; readonly alsoOnCancel: boolean };

/** The version that Cancel would go back to, if a change is being solved. */
export const cancelTarget = () => (isSolving.peek() ? lastGood?.present : undefined);

const startingAt = (present: Version): History => ({ past: [], present, future: [] });

function keepErrorMeasured(): void {
  follow(
    () => (isSolving.value || sampledError.value ? null : solved.value),
    async (_, { isNewest }) => {
      await delay(PAUSE_MS);
      if (!isNewest()) return;
      // A check that fails leaves the figure blank: the result itself still stands.
      const asked = client.request("sampled_error", null, { isBackground: true });
      const error = await asked.catch(() => null);
      if (error && isNewest()) sampledError.value = error;
    },
  );
}

/** Returns to the last experiment that was solved, and leaves the alert that says why. */
function goBack(isCancelled: boolean): void {
  const [alert, said] = [problem.peek(), remark.peek()];
  lastGood ??= isCancelled && !fallback.alsoOnCancel ? currentHistory() : fallback.example;
  if (lastGood.present !== currentHistory().present) restore(lastGood);
  problem.value = alert;
  remark.value = said;
}

export async function solve(): Promise<void> {
  const state = currentHistory();
  isSolving.value = true;
  try {
    const result = await client.solve(state.present.experiment, (update) => {
      progress.value = update;
    });
    lastGood = state;
    batch(() => {
      solved.value = result;
      sampledError.value = null;
      isSolving.value = client.isSolving;
    });
  } catch (error) {
    if (client.isSolving) return;
    report(error);
    isSolving.value = false;
    goBack(error instanceof Cancelled);
  }
  if (!client.isSolving) progress.value = null;
}

/**
 * Starts from `first`. If that is refused or cancelled, the page goes back to `previous`. Without
 * one it shows the example, except that Cancel leaves the user's own experiment in place, unsolved.
 */
export function keepSolved(
  first: Version,
  previous: Version | undefined,
  example: Experiment,
): void {
  lastGood = previous && startingAt(previous);
  const alsoOnCancel = first.id === null && !isReload;
  fallback = { example: startingAt({ experiment: example, id: null }), alsoOnCancel };
  restore(startingAt(first));
  keepErrorMeasured();
  const steps = computed(() => currentHistory().past.length);
  effect(() => {
    void [inputs.value, steps.value];
    // An alert about the first address has to outlast the fallback's solve.
    if (solved.peek()) problem.value = null;
    remark.value = null;
  });
  effect(() => {
    const wanted = inputs.value;
    untracked(() => {
      if (isSolving.value || wanted !== solvedInputs.value) void solve();
    });
  });
  effect(() => {
    if (inputs.value === solvedInputs.value) lastGood = currentHistory();
  });
}

/** Stops the solve and every task, and goes back to the experiment that was solved last. */
export function cancel(): void {
  for (const task of tasks.peek()) task.abort.abort();
  client.cancelSolves();
  remark.value = "Cancelled";
}
