// What the page is busy with, and what went wrong: the status line and the alert show these.

import { signal } from "@preact/signals";
import { Cancelled } from "../worker/latest";
import type { Progress } from "../worker/protocol";

export interface Task {
  readonly label: string;
  readonly progress: Progress | null;
  readonly abort: AbortController;
}

/** Fits the options of `client.request` as it is. */
export interface TaskControls {
  readonly signal: AbortSignal;
  onProgress(progress: Progress): void;
}

/** The alert's text. It stays until it is dismissed or the experiment changes. */
export const problem = signal<string | null>(null);
/** A few words in the status line, until the experiment changes. */
export const remark = signal<string | null>(null);
export const tasks = signal<readonly Task[]>([]);

/** Shows an error or a message in the alert. A cancellation is no error. */
export function report(error: unknown): void {
  if (error instanceof Cancelled) return;
  const message = error instanceof Error ? error.message : String(error);
  problem.value = message || "Something went wrong, and the browser did not say what.";
}

/**
 * Runs `work` with progress and Cancel in the status line, and `data-state="solving"` meanwhile.
 * Gives undefined if it was cancelled or failed, and reports the failure.
 */
export async function runTask<T>(
  label: string,
  work: (controls: TaskControls) => Promise<T>,
): Promise<T | undefined> {
  const abort = new AbortController();
  const onProgress = (progress: Progress) => {
    tasks.value = tasks.peek().map((task) => (task.abort === abort ? { ...task, progress } : task));
  };
  tasks.value = [...tasks.peek(), { label, progress: null, abort }];
  try {
    return await work({ signal: abort.signal, onProgress });
  } catch (error) {
    if (!abort.signal.aborted) report(error);
    return undefined;
  } finally {
    tasks.value = tasks.peek().filter((task) => task.abort !== abort);
  }
}
