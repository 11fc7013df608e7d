// The step that the student is on, and what they have done in it.

import { batch, computed, signal } from "@preact/signals";
import { isEmbedded, recall, remember, report, setWords, words } from "../app";
import type { Lesson, Step } from "./format/lesson";
import { findLesson, SHIPPED, SHORT_PATH } from "./library";
import type { Settings } from "./scenes/scene";

/** A new object each time that a step is entered. */
export interface Visit {
  readonly id: string;
  readonly lesson: Lesson;
  /** From 0. The address counts from 1. */
  readonly index: number;
  readonly step: Step;
}

export const visit = signal<Visit | null>(null);
/** Which answer was predicted. */
export const choice = signal<number | null>(null);
/** Whether each prediction that was made in this tab was right at first, by its step. */
export const marks = signal<ReadonlyMap<Step, boolean>>(new Map());
export const isOverviewOpen = signal(false);
/** Where the step is on the short path, while the student follows that. Else -1. */
export const onPath = computed(() => {
  const isHere = ([id, step]: (typeof SHORT_PATH)[number]) =>
    id === visit.value?.id && step === visit.value.index + 1;
  return words.value.path === "short" ? SHORT_PATH.findIndex(isHere) : -1;
});
const changes = signal<Settings>({});

export const settings = computed((): Settings => {
  const step = visit.value?.step;
  return { ...step?.set, ...(choice.value !== null && step?.question?.set), ...changes.value };
});

export function change(some: Settings): void {
  changes.value = { ...changes.peek(), ...some };
}

export function goTo(id: string, lesson: Lesson, index: number): void {
  batch(() => {
    visit.value = { id, lesson, index, step: lesson.steps[index] };
    choice.value = null;
    changes.value = {};
    setWords({ lesson: id, step: String(index + 1) });
    if (onPath.peek() < 0) setWords({ path: undefined });
  });
  if (SHIPPED.has(id) && !isEmbedded) remember("browser", "place", [id, index]);
}

/** A shipped lesson leads on to the next. An embedded one stays by itself. */
export function neighbour(by: 1 | -1): Omit<Visit, "step"> | null {
  if (!visit.value) return null;
  const { id, lesson, index } = visit.value;
  if (onPath.value >= 0) {
    const [next, step] = SHORT_PATH[onPath.value + by] ?? (by > 0 ? ["check", 1] : ["", 0]);
    const lesson = SHIPPED.get(next);
    return lesson ? { id: next, lesson, index: step - 1 } : null;
  }
  if (lesson.steps[index + by]) return { id, lesson, index: index + by };
  const all = [...SHIPPED];
  const at = all.findIndex(([other]) => other === id);
  const next = at >= 0 && !isEmbedded ? all[at + by] : undefined;
  if (!next) return null;
  return { id: next[0], lesson: next[1], index: by > 0 ? 0 : next[1].steps.length - 1 };
}

export function goBy(by: 1 | -1): void {
  const next = neighbour(by);
  if (next) goTo(next.id, next.lesson, next.index);
}

/** Goes to the step that a link names. Whatever is wrong with it is thrown. */
export async function goToNamed(word: string, step = "1"): Promise<void> {
  const { id, lesson } = await findLesson(word);
  const index = Number(step) - 1;
  goTo(id, lesson, lesson.steps[index] ? index : 0);
  if (lesson.steps[index]) return;
  throw new Error(
    `"${lesson.title}" has no step ${step}: they run from 1 to ${lesson.steps.length}.`,
  );
}

/** Where the student left off in this browser, else the very start. */
function resume(): void {
  const kept = isEmbedded ? undefined : recall("browser", "place");
  const [id, index] = Array.isArray(kept) ? [String(kept[0]), Number(kept[1])] : ["", 0];
  const [lesson, [first]] = [SHIPPED.get(id), SHIPPED];
  if (lesson?.steps[index]) goTo(id, lesson, index);
  else goTo(...first, 0);
}

/** Finds the first step to show. After a fault in the link, that is a shipped one. */
export async function arrive(): Promise<void> {
  const { lesson, step } = words.peek();
  if (lesson === "overview") isOverviewOpen.value = true;
  else if (!visit.peek() && (lesson || step)) await goToNamed(lesson || "1", step).catch(report);
  if (!visit.peek()) resume();
}
