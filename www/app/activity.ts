// The page's side of the scheduler: a task is a job that the status line shows, and whose failure
// becomes the alert. Cancel stops exactly the solve and the tasks.

import { computed, effect, signal, untracked } from "@preact/signals";
import type { Progress } from "../worker/protocol";
import { Cancelled, Lane, type Turn, whileListening } from "../worker/scheduler";
import type { Stop } from "./mode";

interface Task {
  readonly label: string;
  readonly progress: Progress | null;
  readonly abort: AbortController;
}

/** A task can pass its controls to `client.request` as the options. */
export interface TaskControls extends Turn {
  onProgress(progress: Progress): void;
}

/** The alert's text. It stays until it is dismissed or the experiment changes. */
export const problem = signal<string | null>(null);
/** A few words in the status line, until the experiment changes. */
export const remark = signal<string | null>(null);
/** A task is listed from the moment that it is asked for, so Cancel reaches it while it waits. */
export const tasks = signal<readonly Task[]>([]);

/** Shows an error or a message in the alert. A cancellation is no error. */
export function report(error: unknown): void {
  if (error instanceof Cancelled) return;
  const message = error instanceof Error ? error.message : String(error);
  problem.value = message || "Something went wrong, and the browser did not say what.";
}

/**
 * Runs `work` with progress and Cancel in the status line, and `data-state="solving"` meanwhile.
 * Gives undefined if the task was cancelled or failed, and reports the failure.
 */
export async function runTask<T>(
  label: string,
  work: (controls: TaskControls) => Promise<T>,
  lane = new Lane(),
  patienceMs?: number,
): Promise<T | undefined> {
  const abort = new AbortController();
  const onProgress = (progress: Progress) => {
    tasks.value = tasks.peek().map((task) => (task.abort === abort ? { ...task, progress } : task));
  };
  tasks.value = [...tasks.peek(), { label, progress: null, abort }];
  try {
    const options = { patienceMs, signal: abort.signal };
    return await lane.run((turn) => work({ ...turn, onProgress }), options);
  } catch (error) {
    report(error);
    return undefined;
  } finally {
    tasks.value = tasks.peek().filter((task) => task.abort !== abort);
  }
}

/** Tasks that the user starts and stops, such as sweeps. Starting one stops the one before it. */
export function userTasks<Name>() {
  const lane = new Lane();
  const unfinished = signal<readonly { readonly name: Name }[]>([]);
  return {
    /** The newest task, while it waits or runs. */
    running: computed(() => unfinished.value.at(-1) ?? null),
    async start(name: Name, label: string, work: (controls: TaskControls) => Promise<void>) {
      const task = { name };
      unfinished.value = [...unfinished.peek(), task];
      await runTask(label, work, lane, 0);
      unfinished.value = unfinished.peek().filter((other) => other !== task);
    },
    stop: () => lane.clear(0),
  };
}

export interface FollowOptions {
  /** Makes the work a task. Without a label it is not shown, and Cancel leaves it alone. */
  readonly label?: string;
  /** How long work on an outdated question may go on. By default, to its end. */
  readonly patienceMs?: number;
}

/**
 * Calls `ask` in a lane of its own whenever a signal that `question` reads changes. A question of
 * null asks nothing. What the newest call throws becomes the alert.
 */
export function follow<Q>(
  question: () => Q | null,
  ask: (question: Q, controls: TaskControls) => Promise<unknown>,
  { label, patienceMs }: FollowOptions = {},
): Stop {
  const lane = new Lane();
  const stop = effect(() => {
    const asked = question();
    untracked(() => {
      if (asked === null) lane.clear(patienceMs);
      else if (label) void runTask(label, (task) => ask(asked, task), lane, patienceMs);
      else
        lane.run((turn) => ask(asked, { ...turn, onProgress() {} }), { patienceMs }).catch(report);
    });
  });
  return () => {
    stop();
    lane.clear(patienceMs);
  };
}

/** Waits until `isMet`, which reads signals. Rejects with `Cancelled` if `signal` aborts first. */
export function until(isMet: () => boolean, signal?: AbortSignal): Promise<void> {
  let [stop, cancel] = [() => {}, () => {}];
  const met = new Promise<void>((resolve, reject) => {
    cancel = () => reject(new Cancelled());
    stop = effect(() => void (isMet() && resolve()));
  });
  return whileListening(signal, cancel, met).finally(stop);
}

export const delay = (milliseconds: number) =>
  new Promise((resolve) => setTimeout(resolve, milliseconds));
