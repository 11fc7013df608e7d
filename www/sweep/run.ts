// Runs a sweep on a worker of its own, so that the page's worker keeps its result.

import { signal } from "@preact/signals";
import {
  client,
  experiment,
  fileStem,
  lastThroughReload,
  runTask,
  untilSolved,
  userTasks,
} from "../app";
import type { Experiment, Sweep, SweepRow, SweepVariable } from "../model";
import { download } from "../ui";
import { Client } from "../worker/client";

/** A sweep as far as it has come, with the experiment that it was started on. */
export interface SweepRecord {
  readonly sweep: Sweep;
  readonly own: Experiment;
  readonly rows: readonly SweepRow[];
}

export const record = signal<SweepRecord | null>(null);
void lastThroughReload("sweep", record);

const sweeps = userTasks<"sweep">();
export const { running, stop } = sweeps;

/** `choose` makes the sweep from the experiment's variables, which the panel's list may lag. */
export function start(choose: (variables: readonly SweepVariable[]) => Sweep | undefined) {
  return sweeps.start("sweep", "Sweep", async (task) => {
    await untilSolved(task.signal);
    const [own, rows] = [experiment.peek(), [] as SweepRow[]];
    const sweep = choose(
      await client.request("sweep_variables", null, { ...task, experiment: own }),
    );
    if (!sweep) return;
    const worker = new Client(own.threads);
    const onProgress = ({ stage }: { stage: string }) =>
      task.onProgress({ stage, fraction: rows.length / sweep.steps });
    const options = { ...task, experiment: own, onProgress };
    try {
      for await (const row of worker.stream("advance_sweep", [sweep, 0], options)) {
        rows.push(row);
        record.value = { sweep, own, rows: [...rows] };
      }
    } finally {
      worker.close();
    }
  });
}

export async function saveCsv({ sweep, own, rows }: SweepRecord): Promise<void> {
  await runTask("Exporting", async (task) => {
    const text = await client.request("sweep_csv", [sweep, rows], task);
    download(`${fileStem(own)}-sweep.csv`, text);
  });
}
