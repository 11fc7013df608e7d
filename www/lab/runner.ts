// Runs studies on workers of their own. The page's worker keeps its result, and ending the Lab's
// gives back the memory of the largest plan.

import { signal } from "@preact/signals";
import {
  client,
  experiment,
  lastThroughReload,
  openExperiment,
  setMode,
  untilSolved,
  userTasks,
} from "../app";
import type { Experiment, Run, Study, StudyName, StudyResults } from "../model";
import { defaultThreads } from "../runtime/threads";
import { Client } from "../worker/client";
import { reach, STUDIES, shown } from "./studies";

const FULL_SIZE = 22 ** 3;

/** A study as far as it has come, with what it was started on. */
export interface StudyRecord {
  readonly study: Study;
  readonly own: Experiment;
  readonly results: StudyResults;
}

export const records = signal<{ readonly [name in StudyName]?: StudyRecord }>({});
void lastThroughReload("lab", records);

const studies = userTasks<StudyName>();
export const { running, stop } = studies;

async function outline(name: StudyName, signal: AbortSignal): Promise<StudyRecord> {
  // The page's own solve would spoil the first timings.
  await untilSolved(signal);
  const own = { ...experiment.peek(), view: {}, mode: null };
  const study = {
    name,
    max_vertices: STUDIES[name].source ? FULL_SIZE : reach.get("vertices"),
    max_threads: client.runtime?.reason ? 1 : (own.threads ?? defaultThreads()),
    min_theta: reach.get("theta"),
  };
  const results = await client.request("outline_study", study, { experiment: own, signal });
  return { study, own, results };
}

/** Starts afresh, or goes on from `stopped`. Any other study stops, and keeps its points. */
export function start(name: StudyName, stopped?: StudyRecord): Promise<void> {
  return studies.start(name, `${STUDIES[name].label} study`, async (task) => {
    const begun = stopped ?? (await outline(name, task.signal));
    const { study, own } = begun;
    let { results } = begun;
    const show = () => {
      records.value = { ...records.peek(), [name]: { study, own, results } };
    };
    show();
    if (!results.next) return;
    const threadsOf = (run: Run | undefined) => run?.experiment.threads ?? own.threads;
    const worker = new Client(threadsOf(results.next));
    const onProgress = ({ stage }: { stage: string }) => {
      const { next, rows, total } = results;
      task.onProgress({ stage: `${next?.series} · ${stage}`, fraction: rows.length / total });
    };
    const options = { ...task, experiment: own, onProgress };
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
}

/** Shows a run's experiment in Explore. Undo brings back the one before. */
export function openRun(run: Run): void {
  const { threads, view } = experiment.peek();
  // Other modes' settings may name vertices and cells of the old body.
  const kept = Object.entries(view).filter(([key]) => key === "lab" || key === "compare");
  // Problem 4 starts from a relaxed state, which is part of its protocol and not of its experiment.
  if (shown.peek() === "problem4") kept.push(["simulate", { relaxFirst: true }]);
  openExperiment({
    ...run.experiment,
    threads: run.experiment.threads ?? threads,
    view: Object.fromEntries(kept),
  });
  setMode("explore");
}
