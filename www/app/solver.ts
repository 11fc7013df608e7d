// Keeps the result in step with the experiment.

import { batch, computed, effect, signal, untracked } from "@preact/signals";
import { type Catalog, type Experiment, inputsOf, type SampledError, type Solved } from "../model";
import { Client } from "../worker/client";
import type { Progress } from "../worker/protocol";
import { problem, remark, report, tasks } from "./activity";
import { delay, follow } from "./follow";
import { currentHistory, experiment, type History, restore, type Version } from "./store";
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

/** Where a refused or cancelled change goes back to. */
let lastGood: History | undefined;

function keepErrorMeasured(): void {
  follow(
    () => (isSolving.value || sampledError.value ? null : solved.value),
    async (_, { isNewest }) => {
      await delay(PAUSE_MS);
      // A check that fails leaves the figure blank: the result itself still stands.
      const error = isNewest() && (await client.request("sampled_error", null).catch(() => null));
      if (error && isNewest()) sampledError.value = error;
    },
  );
}

/** Returns to the last experiment that was solved, and leaves the alert that says why. */
function goBack(): void {
  const [alert, said] = [problem.peek(), remark.peek()];
  if (lastGood && lastGood.present !== currentHistory().present) restore(lastGood);
  problem.value = alert;
  remark.value = said;
}

async function solve(state: History): Promise<void> {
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
    goBack();
  }
  if (!client.isSolving) progress.value = null;
}

/** Starts from `first`. If that is refused, the page shows `fallback` under the alert. */
export function keepSolved(first: Version, fallback: Experiment): void {
  lastGood = { past: [], present: { experiment: fallback, id: null }, future: [] };
  restore({ past: [], present: first, future: [] });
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
      if (isSolving.value || wanted !== solvedInputs.value) void solve(currentHistory());
    });
  });
  effect(() => {
    if (inputs.value === solvedInputs.value) lastGood = currentHistory();
  });
}

/** Stops the solve and every task, and goes back to the experiment that was solved last. */
export function cancel(): void {
  for (const task of tasks.peek()) task.abort.abort();
  client.cancel();
  remark.value = "Cancelled";
}
