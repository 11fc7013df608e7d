// Keeps the experiment, the picture and the numbers in step with the lesson.

import { batch, computed, effect, signal } from "@preact/signals";
import {
  client,
  experiment,
  follow,
  isStale,
  returnFromLesson,
  type Stop,
  setMode,
  showLessonExperiment,
  solved,
  stopAll,
  type TaskControls,
  untilSolved,
} from "../app";
import { inputsOf, type Solved } from "../model";
import { addressOf, type Reference } from "./format/lesson";
import { commonValues } from "./scenes/common";
import type { Picture, Settings } from "./scenes/scene";
import { arrive, choice, settings, type Visit, visit } from "./visit";

/** All that one state of a step shows. */
export interface Reading {
  readonly visit: Visit;
  readonly result: Solved;
  readonly picture: Picture;
  readonly values: Readonly<Record<string, number>>;
}

/** The last one. It stays in the view while the next is under way. */
export const reading = signal<Reading | null>(null);
const firsts = signal<{ before: Reading; answer: Reading | null } | null>(null);

const ofThisVisit = (of: () => Reading | null | undefined) =>
  computed(() => (of()?.visit === visit.value ? (of() ?? null) : null));

export const now = ofThisVisit(() => reading.value);
/** As the step began. */
export const before = ofThisVisit(() => firsts.value?.before);
/** Just after the prediction. */
export const answer = ofThisVisit(() => firsts.value?.answer);

export function measured({ name, time }: Reference, at: Reading | null): number | undefined {
  if (!at || !before.value) return undefined;
  const [value, start] = [at.values[name], before.value.values[name]];
  return { now: value, before: start, change: value / start }[time];
}

/** The experiment that the lesson last put on the page. Any other came from the user. */
let applied: string | undefined;
let isActive = false;
/** The first change can be undone, which brings back the user's own experiment. */
let isFirst = false;

/** Null if the solver refused, which it says itself. */
async function solve(set: Settings): Promise<Solved | null> {
  const next = await client.fromAddress(addressOf(set));
  if (!isActive) return null;
  applied = inputsOf(next);
  showLessonExperiment(next, isFirst);
  isFirst = false;
  await untilSolved();
  const result = solved.peek();
  return result && inputsOf(result.experiment) === applied ? result : null;
}

async function read(at: Visit, set: Settings, isAnswered: boolean): Promise<void> {
  const result = await solve(set);
  if (!result || visit.peek() !== at) return;
  const picture = await at.step.scene.show(result, set);
  const values = { ...(await commonValues(result, at.step.uses)), ...picture.values };
  if (!isActive || visit.peek() !== at) return;
  const taken = { visit: at, result, picture, values };
  batch(() => {
    reading.value = taken;
    const answered = answer.peek() ?? (isAnswered ? taken : null);
    firsts.value = { before: before.peek() ?? taken, answer: answered };
  });
}

/** Whether the picture and the numbers lag behind the step's settings. */
export const isCatchingUp = signal(false);

async function catchUp(_: unknown, { isNewest, signal }: TaskControls): Promise<void> {
  // The scenes' requests carry no signal, and nothing else in this mode uses the worker.
  signal.addEventListener("abort", () => client.cancel());
  isCatchingUp.value = true;
  try {
    await arrive();
    const at = visit.peek();
    if (at && isNewest()) await read(at, settings.peek(), choice.peek() !== null);
  } finally {
    isCatchingUp.value = false;
  }
}

export function keepLive(): Stop {
  [isActive, isFirst, applied] = [true, true, undefined];
  return stopAll(
    follow(() => [visit.value, settings.value], catchUp, { label: "Setting up the step" }),
    // Whoever opens a file or an example, or undoes, wants to see that experiment.
    effect(() => {
      const isOther = inputsOf(experiment.value) !== applied && applied !== undefined;
      if (isOther && isStale.peek()) setMode("explore");
    }),
    () => {
      isActive = false;
      reading.value = null;
      returnFromLesson();
    },
  );
}
