// Runs studies on workers of their own. The page's worker keeps its result, and ending the Lab's
// gives back the memory of the largest plan.

import { effect, signal } from "@preact/signals";
import { client, experiment, isSolving, openExperiment, runTask, setMode } from "../app";
import type { Experiment, Run, Study, StudyName, StudyResults } from "../model";
import { defaultThreads } from "../runtime/threads";
import { Client } from "../worker/client";
import { reach, STUDIES } from "./studies";

const FULL_SIZE = 22 ** 3;

/** A study as far as it has come, with what it was started on. */
export interface StudyRecord {
  readonly study: Study;
  readonly own: Experiment;
  readonly results: StudyResults;
}

export const records = signal<{ readonly [name in StudyName]?: StudyRecord }>({});
export const running = signal<{ readonly name: StudyName; readonly abort: AbortController } | null>(
  null,
);

export function stop(): void {
  running.peek()?.abort.abort();
  running.value = null;
}

/** The page's own solve would spoil the first timings. */
function pageAtRest(): Promise<void> {
  let unsubscribe = () => {};
  return new Promise<void>((resolve) => {
    unsubscribe = effect(() => {
      if (!isSolving.value) resolve();
    });
  }).then(unsubscribe);
}

async function outline(name: StudyName): Promise<StudyRecord> {
  await pageAtRest();
  const own = { ...experiment.peek(), view: {}, mode: null };
  const study = {
    name,
    max_vertices: STUDIES[name].source ? FULL_SIZE : reach.get("vertices"),
    max_threads: client.runtime?.reason ? 1 : (own.threads ?? defaultThreads()),
    min_theta: reach.get("theta"),
  };
  return { study, own, results: await client.request("outline_study", study, { experiment: own }) };
}

/** Starts afresh, or goes on from `stopped`. Any other study stops, and keeps its points. */
export async function start(name: StudyName, stopped?: StudyRecord): Promise<void> {
  stop();
  const abort = new AbortController();
  running.value = { name, abort };
  await runTask(`${STUDIES[name].label} study`, async (task) => {
    task.signal.addEventListener("abort", () => abort.abort());
    const begun = stopped ?? (await outline(name));
    const { study, own } = begun;
    let { results } = begun;
    const show = () => {
      records.value = { ...records.peek(), [name]: { study, own, results } };
    };
    if (!abort.signal.aborted) show();
    if (!results.next) return;
    const threadsOf = (run: Run | undefined) => run?.experiment.threads ?? own.threads;
    const worker = new Client(threadsOf(results.next));
    const onProgress = ({ stage }: { stage: string }) => {
      const { next, rows, total } = results;
      task.onProgress({ stage: `${next?.series} · ${stage}`, fraction: rows.length / total });
    };
    const options = { experiment: own, signal: abort.signal, onProgress };
    try {
      for await (results of worker.stream(
        "advance_study",
        { study, rows: results.rows },
        options,
      )) {
        show();
        worker.threads = threadsOf(results.next);
      }
    } finally {
      worker.close();
    }
  });
  if (running.peek()?.abort === abort) running.value = null;
}

/** Shows a run's experiment in Explore. Undo brings back the one before. */
export function openRun(run: Run): void {
  const { threads, view } = experiment.peek();
  // Other modes' settings may name vertices and cells of the old body.
  const kept = Object.entries(view).filter(([key]) => key === "lab" || key === "compare");
  openExperiment({
    ...run.experiment,
    threads: run.experiment.threads ?? threads,
    view: Object.fromEntries(kept),
  });
  setMode("explore");
}
