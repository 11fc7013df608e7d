import { computed, type ReadonlySignal } from "@preact/signals";
import type { Experiment, Json } from "../model";
import { amendView, commit, type EditOptions, experiment } from "./store";

type Check = (value: Json) => boolean;

export interface ViewState<T> {
  /** Subscribes to this one field only. */
  get<K extends keyof T>(field: K): T[K];
  set(change: Partial<T>, options?: EditOptions): void;
  /** Says the same in other fields: the present step changes, and no other step of the history. */
  restate(change: Partial<T>): void;
}

export const oneOf =
  (...allowed: readonly Json[]): Check =>
  (value) =>
    allowed.includes(value);

export const within =
  (least: number, most: number): Check =>
  (value) =>
    typeof value === "number" && value >= least && value <= most;

export const numbers =
  (length: number): Check =>
  (value) =>
    Array.isArray(value) && value.length === length && value.every(Number.isFinite);

export function asRecord(value: Json | undefined): { [key: string]: Json } {
  return typeof value === "object" && value !== null && !Array.isArray(value) ? value : {};
}

const looksLike = (model: unknown): Check =>
  Array.isArray(model) ? Array.isArray : (value) => typeof value === typeof model;

/**
 * Plain JSON settings kept in `experiment.view[key]`, and so in links, saved files and the history.
 * A link can hold anything, so a field that fails its check (by default, having the type of its
 * default) reads as its default. Only fields that differ from their defaults are stored.
 */
export function viewState<T extends object>(
  key: string,
  defaults: T,
  checks: { [K in keyof T]?: Check } = {},
): ViewState<T> {
  const fields = new Map<keyof T, ReadonlySignal<unknown>>();
  for (const field of Object.keys(defaults) as (keyof T & string)[]) {
    const isValid = checks[field] ?? looksLike(defaults[field]);
    const read = () => {
      const stored = asRecord(experiment.value.view[key])[field];
      return stored !== undefined && isValid(stored) ? stored : defaults[field];
    };
    fields.set(field, computed(read));
  }
  const differs = ([field, value]: [string, unknown]) =>
    JSON.stringify(value) !== JSON.stringify(defaults[field as keyof T]);
  const changed = (view: Experiment["view"], change: Partial<T>) => {
    const { [key]: before, ...others } = view;
    const kept = Object.entries({ ...asRecord(before), ...change }).filter(differs);
    return kept.length > 0 ? { ...view, [key]: Object.fromEntries(kept) as Json } : others;
  };
  const editPresent = (change: Partial<T>, options?: EditOptions) =>
    commit((now) => ({ ...now, view: changed(now.view, change) }), options);
  return {
    get: <K extends keyof T>(field: K) => fields.get(field)?.value as T[K],
    set(change, options) {
      if (options?.undoable === false) amendView((view) => changed(view, change));
      else editPresent(change, options);
    },
    restate: (change) => editPresent(change, { undoable: false }),
  };
}
