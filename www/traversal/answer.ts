// Answers from a worker, as signals that follow their questions.

import { computed, type ReadonlySignal, signal } from "@preact/signals";
import { follow, type Stop, stopAll } from "../app";
import { isChanging, result, shown, tree } from "./shown";

export interface Answer<T> {
  /** The last one that is about the tree on show. It stays while the next is under way. */
  readonly value: T | null;
  readonly isFresh: boolean;
}

/** Reads signals, and gives the request to make, or null if nothing is wanted now. */
type Question<T> = () => (() => Promise<T>) | null;

const starters: (() => Stop)[] = [];

/** Keeps every answer up to date. */
export const askAll = (): Stop => stopAll(...starters.map((start) => start()));

function answerAbout<T>(
  about: ReadonlySignal<unknown>,
  question: Question<T>,
  mustWait: () => boolean = () => false,
): Answer<T> {
  const last = signal<{ value: T; tree: unknown; turn: unknown } | null>(null);
  const turn = computed(() => ({ about: about.value, request: question() }));
  const unanswered = () => {
    const asked = turn.value;
    if (!asked.request) last.value = null;
    const isDue = asked.request && asked.about && !mustWait() && last.peek()?.turn !== asked;
    return isDue ? asked : null;
  };
  starters.push(() =>
    follow(unanswered, async (asked) => {
      // Once the change is over, the question is asked again.
      if (isChanging() || !asked.request) return;
      const [asOf, value] = [tree.peek(), await asked.request()];
      if (about.peek() === asked.about) last.value = { value, tree: asOf, turn: asked };
    }),
  );
  const value = computed(() => (last.value?.tree === tree.value ? last.value.value : null));
  const isFresh = computed(() => last.value?.turn === turn.value);
  return {
    get value() {
      return value.value;
    },
    get isFresh() {
      return isFresh.value;
    },
  };
}

/** About the tree and its lists. Asked again whenever they change. */
export const ofLists = <T>(question: Question<T>) => answerAbout(shown, question);

/** The solver's result for these lists, as a new object whenever either changes. */
const solvedLists = computed(() => shown.value && result.value && { result: result.value });

/** About values and errors. Asked once the solver has caught up, and `mustWait` is false. */
export const ofResult = <T>(question: Question<T>, mustWait?: () => boolean) =>
  answerAbout(solvedLists, question, mustWait);
