// Keeps an answer from the worker in step with its question.

import { effect, type ReadonlySignal, signal, untracked } from "@preact/signals";
import { currentGesture, runTask, type Stop, solved, type TaskControls } from "../app";

/** During a drag, costly work waits until the question has stood still this long. */
const PATIENCE_MS = 700;
const POLL_MS = 50;

export interface Attempt<T> {
  /** For `client.request`: of the attempts that wait, only the newest runs. */
  readonly options: TaskControls & { readonly latest: string };
  show(answer: T): void;
  /** Waits for a drag to end or rest, and tells whether this is still the newest attempt. */
  pause(): Promise<boolean>;
}

export interface Followed<T> {
  /** The last answer stays until the next arrives. */
  readonly answer: ReadonlySignal<T | null>;
  start(): Stop;
}

/** Asks again whenever a signal that `question` reads changes. Null asks nothing. */
export function follow<Q, T>(
  label: string,
  question: () => Q | null,
  ask: (question: Q, attempt: Attempt<T>) => Promise<void>,
): Followed<T> {
  const answer = signal<T | null>(null);
  let newest: Q | null = null;
  const attempt = (asked: Q, controls: TaskControls): Attempt<T> => ({
    options: { ...controls, latest: label },
    show(found) {
      if (newest !== null) answer.value = found;
    },
    async pause() {
      for (let waited = 0; waited < PATIENCE_MS && currentGesture(); waited += POLL_MS) {
        await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      }
      return newest === asked;
    },
  });
  const answerTo = (asked: Q, controls: TaskControls) =>
    ask(asked, attempt(asked, controls)).catch((error: unknown) => {
      // The last answer would pass for this question's.
      if (newest === asked) answer.value = null;
      throw error;
    });
  const start = () =>
    effect(() => {
      const asked = question();
      newest = asked;
      if (asked === null) answer.value = null;
      else untracked(() => runTask(label, (controls) => answerTo(asked, controls)));
      return () => {
        newest = null;
      };
    });
  return { answer, start };
}

/** The same for a question about the result, which a new solve also asks again. */
export const followResult: typeof follow = (label, question, ask) =>
  follow(label, () => solved.value && question(), ask);
