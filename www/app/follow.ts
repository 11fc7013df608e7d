// Keeps work for the worker in step with the signals that it depends on.

import { effect, untracked } from "@preact/signals";
import { Latest, type Turn } from "../worker/latest";
import { report, runTask, type TaskControls } from "./activity";
import type { Stop } from "./mode";

export interface FollowOptions {
  /** Shows the work in the status line, with its progress and Cancel. */
  readonly label?: string;
  /** How long work on an outdated question may go on. By default, to its end. */
  readonly patienceMs?: number;
}

/** Fits the options of `client.request` as it is. */
export type Attempt = Turn & Partial<Pick<TaskControls, "onProgress">>;

/**
 * Calls `ask` again whenever a signal that `question` reads changes, one call at a time and always
 * with the newest question. Null asks nothing. What the newest call throws becomes the alert.
 */
export function follow<Q>(
  question: () => Q | null,
  ask: (question: Q, attempt: Attempt) => Promise<unknown>,
  { label, patienceMs }: FollowOptions = {},
): Stop {
  const latest = new Latest();
  const run = (asked: Q, task?: TaskControls) =>
    latest.run((turn) => ask(asked, { ...task, ...turn }), { patienceMs, signal: task?.signal });
  const stop = effect(() => {
    const asked = question();
    untracked(() => {
      if (asked === null && patienceMs === 0) latest.cancel();
      else if (asked === null) latest.drop();
      else if (label) void runTask(label, (task) => run(asked, task));
      else run(asked).catch(report);
    });
  });
  return () => {
    stop();
    if (patienceMs === undefined) latest.drop();
    else latest.cancel();
  };
}

export const delay = (milliseconds: number) =>
  new Promise((resolve) => setTimeout(resolve, milliseconds));
