// The latest answer to a question about the field.

import { type ReadonlySignal, signal } from "@preact/signals";
import { currentGesture, delay, follow, type Stop, solved, type TaskControls } from "../app";

/** During a drag, costly work waits until the question has stood still this long. */
const PATIENCE_MS = 700;
const POLL_MS = 50;

export interface Answer<T> {
  /** The last answer stays until the next arrives. */
  readonly answer: ReadonlySignal<T | null>;
  start(): Stop;
}

/** Waits for a drag to end or rest, and tells whether the question is still the newest. */
export async function afterDrag({ isNewest }: TaskControls): Promise<boolean> {
  for (let waited = 0; waited < PATIENCE_MS && currentGesture() && isNewest(); waited += POLL_MS) {
    await delay(POLL_MS);
  }
  return isNewest();
}

/** Asks again whenever a signal that `question` reads changes. `ask` may show several answers. */
export function answerTo<Q, T>(
  label: string,
  question: () => Q | null,
  ask: (question: Q, task: TaskControls) => AsyncIterable<T>,
): Answer<T> {
  const answer = signal<T | null>(null);
  let isWanted = false;
  const wanted = () => {
    const asked = question();
    isWanted = asked !== null;
    if (!isWanted) answer.value = null;
    return asked;
  };
  const show = async (asked: Q, task: TaskControls) => {
    try {
      for await (const found of ask(asked, task)) if (isWanted) answer.value = found;
    } catch (error) {
      // The last answer would pass for this question's.
      if (task.isNewest()) answer.value = null;
      throw error;
    }
  };
  return { answer, start: () => follow(wanted, show, { label }) };
}

/** The same for a question about the result, which a new solve also asks again. */
export const answerAboutResult: typeof answerTo = (label, question, ask) =>
  answerTo(label, () => solved.value && question(), ask);
