// The user's recent experiments, as the browser keeps them. The newest is what a bare address opens.

import { type Experiment, inputsOf } from "../model";
import { recall, remember } from "./storage";

export interface Recent {
  readonly id: string;
  /** When it was last edited, in milliseconds since 1970. */
  readonly time: number;
  readonly experiment: Experiment;
}

export const MOST_RECENTS = 20;

/** Only a rough check. The solver judges an experiment when it is opened. */
function isExperiment(value: unknown): value is Experiment {
  const { body, magnetization } = (value ?? {}) as Partial<Experiment>;
  return Boolean(body?.kind && magnetization?.state && Array.isArray(magnetization.regions));
}

/** Newest first. Other tabs change the list too, so it is read anew each time. */
export function recents(): Recent[] {
  const stored = recall("browser", "recent");
  const list: Recent[] = Array.isArray(stored)
    ? stored.filter((one) => isExperiment(one?.experiment))
    : [];
  // The newest also has a key of its own, which is all that earlier versions of the page write.
  const newest = recall("browser", "experiment");
  if (!isExperiment(newest) || JSON.stringify(newest) === JSON.stringify(list[0]?.experiment))
    return list;
  return [{ id: `before-${list[0]?.id}`, time: 0, experiment: newest }, ...list];
}

function store(list: readonly Recent[]): void {
  // If the storage is full, the oldest make room.
  for (let count = Math.min(list.length, MOST_RECENTS); count >= 0; count--) {
    const isStored = remember("browser", "recent", list.slice(0, count));
    if (isStored && remember("browser", "experiment", list[0]?.experiment)) return;
  }
}

/**
 * An entry becomes the newest if what it solves has changed, or with `isChosen`. A change of the
 * view alone leaves it in its place, since another tab may have newer work.
 */
export function saveRecent(id: string, experiment: Experiment, isChosen: boolean): void {
  const list = recents();
  const old = list.find((entry) => entry.id === id);
  const inputs = inputsOf(experiment);
  if (old && !isChosen && inputsOf(old.experiment) === inputs) {
    store(list.map((entry) => (entry === old ? { ...old, experiment } : entry)));
  } else {
    const others = list.filter((entry) => entry !== old && inputsOf(entry.experiment) !== inputs);
    store([{ id, time: Date.now(), experiment }, ...others]);
  }
}

export function forgetRecent(id: string): void {
  store(recents().filter((entry) => entry.id !== id));
}
