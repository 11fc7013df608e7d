// The one Experiment that drives the page, with its undo history.

import { computed, signal } from "@preact/signals";
import { type Experiment, inputsOf } from "../model";
import { currentGesture } from "./gesture";
import { mayOverwrite } from "./recent";

/** One step of the history. */
export interface Version {
  readonly experiment: Experiment;
  /**
   * The entry among the recent experiments that it is saved as. Null for what the user only looks
   * at, such as a link, an example or a lesson, which is never saved until it is edited.
   */
  readonly id: string | null;
  /** During a lesson: what was on the page before it. */
  readonly beforeLesson?: Version | undefined;
}

export interface History {
  readonly past: readonly Version[];
  readonly present: Version;
  readonly future: readonly Version[];
}

export const DEFAULT_MODE = "explore";
const MOST_STEPS = 200;

const history = signal<History | null>(null);
/** What the newest step belongs to. Further edits that belong to the same join it. */
let openStep: symbol | string | undefined;
/** The ids that this tab made. Another tab may be working on any other, so it is not overwritten. */
const ownIds = new Set<string | null>();

function started(state: History | null): History {
  if (!state) throw new Error("the experiment was read before the page had one");
  return state;
}

/** False until the solver has read the address. Modes are entered only after that. */
export const isStarted = computed(() => history.value !== null);
export const version = computed(() => started(history.value).present);
export const experiment = computed(() => version.value.experiment);
export const modeId = computed(() => history.value?.present.experiment.mode ?? DEFAULT_MODE);
export const canUndo = computed(() => Boolean(history.value?.past.length));
export const canRedo = computed(() => Boolean(history.value?.future.length));

export interface EditOptions {
  /** False for what is no edit to the user, such as a position on a timeline. */
  undoable?: boolean;
  /** Edits in a row with the same name make one step, such as the letters of a formula. */
  step?: string;
}

/** An id that this tab's edits may be saved under: a new one, or one that it had before a reload. */
export function claimId(id = crypto.getRandomValues(new Uint32Array(2)).join("-")): string {
  ownIds.add(id);
  return id;
}

/** Puts a version on the page. It is solved if it has to be, and taken back if that is refused. */
export function show(present: Version, options: EditOptions = {}): void {
  const state = started(history.peek());
  if (JSON.stringify(present.experiment) === JSON.stringify(state.present.experiment)) {
    const isSame =
      present.id === state.present.id && present.beforeLesson === state.present.beforeLesson;
    if (!isSame)
      history.value = { ...state, present: { ...present, experiment: state.present.experiment } };
  } else if (options.undoable === false) {
    history.value = { ...state, present };
  } else {
    const step = options.step ?? currentGesture();
    const joins = step !== undefined && step === openStep;
    const past = joins ? state.past : [...state.past, state.present].slice(-MOST_STEPS);
    openStep = step;
    history.value = { past, present, future: [] };
  }
}

/**
 * Records the user's own change. Unless it only changes the view, it makes the experiment theirs.
 * Only the view and the mode are changed here by hand. All else comes from Rust: see `edit`.
 */
export function commit(change: (now: Experiment) => Experiment, options?: EditOptions): void {
  const before = version.peek();
  const next = change(before.experiment);
  if (inputsOf(next) === inputsOf(before.experiment)) {
    show({ ...before, experiment: next }, options);
    return;
  }
  const id = ownIds.has(before.id) && mayOverwrite(before.experiment, next) ? before.id : claimId();
  show({ experiment: next, id }, options);
}

/** Makes the experiment the user's own without changing it, and gives its id. */
export function adopt(): string | null {
  if (!ownIds.has(version.peek().id)) show({ ...version.peek(), id: claimId() });
  return version.peek().id;
}

/** Changes the view in every step of the history, so that undo and redo leave the change in place. */
export function amendView(change: (view: Experiment["view"]) => Experiment["view"]): void {
  const { past, present, future } = started(history.peek());
  const { view } = present.experiment;
  if (JSON.stringify(change(view)) === JSON.stringify(view)) return;
  const amend = (step: Version) => ({
    ...step,
    experiment: { ...step.experiment, view: change(step.experiment.view) },
  });
  history.value = { past: past.map(amend), present: amend(present), future: future.map(amend) };
}

export function setMode(id: string): void {
  commit((now) => ({ ...now, mode: id === DEFAULT_MODE ? null : id }), { undoable: false });
}

export const currentHistory = () => started(history.value);

/** Every experiment that undo, redo or the end of a lesson could bring back. */
export function reachableExperiments(): Experiment[] {
  const state = history.peek();
  const versions = state ? [...state.past, state.present, ...state.future] : [];
  return versions.flatMap((step) => [step.experiment, step.beforeLesson?.experiment ?? []].flat());
}

/** Goes to another point in the history, and stays in the same mode. */
export function restore(state: History): void {
  const { mode } = (history.peek() ?? state).present.experiment;
  const present = { ...state.present, experiment: { ...state.present.experiment, mode } };
  openStep = undefined;
  history.value = { ...state, present };
}

export function undo(): void {
  const state = history.peek();
  const present = state?.past.at(-1);
  if (!state || !present) return;
  restore({ past: state.past.slice(0, -1), present, future: [state.present, ...state.future] });
}

export function redo(): void {
  const state = history.peek();
  const present = state?.future[0];
  if (!state || !present) return;
  restore({ past: [...state.past, state.present], present, future: state.future.slice(1) });
}
