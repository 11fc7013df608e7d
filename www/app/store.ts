// The one Experiment that drives the page, with its undo history.

import { computed, signal } from "@preact/signals";
import type { Experiment } from "../model";
import { currentGesture } from "./gesture";

export interface History {
  readonly past: readonly Experiment[];
  readonly present: Experiment;
  readonly future: readonly Experiment[];
}

export const DEFAULT_MODE = "explore";
const MOST_STEPS = 200;

const history = signal<History | null>(null);
/** What the newest step belongs to. Further edits that belong to the same join it. */
let openStep: symbol | string | undefined;

function started(state: History | null): History {
  if (!state) throw new Error("the experiment was read before the page had one");
  return state;
}

/** False until the solver has read the address. Modes are entered only after that. */
export const isStarted = computed(() => history.value !== null);
export const experiment = computed(() => started(history.value).present);
export const modeId = computed(() => history.value?.present.mode ?? DEFAULT_MODE);
export const canUndo = computed(() => Boolean(history.value?.past.length));
export const canRedo = computed(() => Boolean(history.value?.future.length));

export interface EditOptions {
  /** False for what is no edit to the user, such as a position on a timeline. */
  undoable?: boolean;
  /** Edits in a row with the same name make one step, such as the letters of a formula. */
  step?: string;
}

/** Changes the experiment. It is solved again if it has to be, and put back if that is refused. */
export function edit(change: (now: Experiment) => Experiment, options: EditOptions = {}): void {
  const state = started(history.peek());
  const present = change(state.present);
  if (JSON.stringify(present) === JSON.stringify(state.present)) return;
  if (options.undoable === false) {
    history.value = { ...state, present };
    return;
  }
  const step = options.step ?? currentGesture();
  const joins = step !== undefined && step === openStep;
  const past = joins ? state.past : [...state.past, state.present].slice(-MOST_STEPS);
  openStep = step;
  history.value = { past, present, future: [] };
}

/** Changes the view in every step of the history, so that undo and redo leave the change in place. */
export function amendView(change: (view: Experiment["view"]) => Experiment["view"]): void {
  const { past, present, future } = started(history.peek());
  if (JSON.stringify(change(present.view)) === JSON.stringify(present.view)) return;
  const amend = (step: Experiment) => ({ ...step, view: change(step.view) });
  history.value = { past: past.map(amend), present: amend(present), future: future.map(amend) };
}

/** Changes some of the solver's settings. */
export function editSolver(settings: Partial<Experiment["solver"]>): void {
  edit((now) => ({ ...now, solver: { ...now.solver, ...settings } }));
}

export function setMode(id: string): void {
  edit((now) => ({ ...now, mode: id === DEFAULT_MODE ? null : id }), { undoable: false });
}

export const currentHistory = () => started(history.value);

/** Goes to another point in the history, and stays in the same mode. */
export function restore(state: History): void {
  const { mode } = (history.peek() ?? state).present;
  openStep = undefined;
  history.value = { ...state, present: { ...state.present, mode } };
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
