// Keeps the result in step with the experiment.

import { batch, computed, effect, signal, untracked } from "@preact/signals";
import type { Catalog, Experiment, Progress, SampledError, Solved } from "../model";
import { Client } from "../worker/client";
import { problem, remark, report, tasks } from "./activity";
import { currentHistory, experiment, type History, restore } from "./store";
import { words } from "./words";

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
  loadedCatalog = await client.catalog();
}

export function catalog(): Catalog {
  if (!loadedCatalog) throw new Error("the catalog was read before the solver had started");
  return loadedCatalog;
}

const inputsOf = ({ view: _view, mode: _mode, ...inputs }: Experiment) => JSON.stringify(inputs);
const inputs = computed(() => inputsOf(experiment.value));
const solvedInputs = computed(() => solved.value && inputsOf(solved.value.experiment));

/** Whether `solved` belongs to an earlier experiment. */
export const isStale = computed(() => solved.value !== null && inputs.value !== solvedInputs.value);

/** Where a refused or cancelled change goes back to. */
let lastGood: History | undefined;
let newest = 0;

async function measureError(result: Solved): Promise<void> {
  // A check that fails leaves the figure blank: the result itself still stands.
  const error = await client.sampledError(result).catch(() => null);
  if (error && solved.peek() === result) sampledError.value = error;
}

/** Goes back without dismissing the alert that says why. */
function goBack(): void {
  const [alert, said] = [problem.peek(), remark.peek()];
  if (lastGood && lastGood.present !== experiment.peek()) restore(lastGood);
  problem.value = alert;
  remark.value = said;
}

async function solve(state: History): Promise<void> {
  const ticket = ++newest;
  isSolving.value = true;
  try {
    const result = await client.solve(state.present, (update) => {
      progress.value = update;
    });
    lastGood = state;
    batch(() => {
      solved.value = result;
      sampledError.value = null;
      isSolving.value = ticket !== newest;
    });
  } catch (error) {
    if (ticket !== newest) return;
    report(error);
    isSolving.value = false;
    goBack();
  }
  if (ticket !== newest) return;
  progress.value = null;
  const result = solved.peek();
  if (result && !sampledError.peek()) void measureError(result);
}

/** Starts from `first`. If that is refused, the page shows `fallback` under the alert. */
export function keepSolved(first: Experiment, fallback: Experiment): void {
  lastGood = { past: [], present: fallback, future: [] };
  restore({ past: [], present: first, future: [] });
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
