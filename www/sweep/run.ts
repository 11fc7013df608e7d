// Runs a sweep on a worker of its own, so that the page's worker keeps its result.

import { signal } from "@preact/signals";
import { client, experiment, fileStem, runTask } from "../app";
import type { Experiment, Sweep, SweepRow } from "../model";
import { download } from "../ui";
import { Client } from "../worker/client";

/** A sweep as far as it has come, with the experiment that it was started on. */
export interface SweepRecord {
  readonly sweep: Sweep;
  readonly own: Experiment;
  readonly rows: readonly SweepRow[];
}

export const record = signal<SweepRecord | null>(null);
export const running = signal<AbortController | null>(null);

export const stop = () => running.peek()?.abort();

export async function start(sweep: Sweep): Promise<void> {
  stop();
  const [abort, own, rows] = [new AbortController(), experiment.peek(), [] as SweepRow[]];
  running.value = abort;
  await runTask("Sweep", async (task) => {
    task.signal.addEventListener("abort", () => abort.abort());
    const worker = new Client(own.threads);
    const onProgress = ({ stage }: { stage: string }) =>
      task.onProgress({ stage, fraction: rows.length / sweep.steps });
    const options = { experiment: own, signal: abort.signal, onProgress };
    try {
      for await (const row of worker.stream("advance_sweep", [sweep, 0], options)) {
        rows.push(row);
        record.value = { sweep, own, rows: [...rows] };
      }
    } finally {
      worker.close();
    }
  });
  if (running.peek() === abort) running.value = null;
}

export async function saveCsv({ sweep, own, rows }: SweepRecord): Promise<void> {
  await runTask("Exporting", async () => {
    const text = await client.request("sweep_csv", [sweep, rows]);
    download(`${fileStem(own)}-sweep.csv`, new TextEncoder().encode(text));
  });
}
