// The user's recent experiments, as the browser keeps them. The newest is what a bare address opens.

import { type Experiment, filesOf, inputsOf } from "../model";
import { type Packed, pack, recall, remember } from "./storage";

export interface Recent {
  readonly id: string;
  /** When the experiment was last edited, in milliseconds since 1970. */
  readonly time: number;
  readonly experiment: Packed;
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
  remember("browser", "experiment", list[0]?.experiment);
  // If the storage is full, the oldest make room. If even one is too many, the old list stays.
  let count = Math.min(list.length, MOST_RECENTS);
  while (!remember("browser", "recent", list.slice(0, count)) && count > 1) count--;
}

/**
 * Whether an edit may replace the entry of the experiment before it. An edit that drops a file, or
 * swaps a body that the user has worked on for another, makes a new entry instead.
 */
export function mayOverwrite(before: Experiment, next: Experiment): boolean {
  const { simulated, ...made } = before.magnetization;
  // A simulated state does not count as a dropped file, or every pause would make an entry.
  const kept = filesOf(next).map(({ id }) => id);
  if (filesOf({ ...before, magnetization: made }).some(({ id }) => !kept.includes(id)))
    return false;
  const kindOf = ({ body }: Experiment) => [body.kind, "shape" in body && body.shape.name].join();
  const isWorkedOn =
    before.body.kind === "assembly" ||
    simulated !== undefined ||
    [made.strokes, made.regions, before.materials.regions].some(({ length }) => length > 0);
  return !isWorkedOn || kindOf(before) === kindOf(next);
}

/**
 * An entry becomes the newest if what it solves has changed, or with `isChosen`. A change of the
 * view alone leaves it in its place, since another tab may have newer work.
 */
export function saveRecent(id: string, whole: Experiment, isChosen: boolean): void {
  const [list, experiment] = [recents(), pack(`recent-${id}`, whole)];
  const old = list.find((entry) => entry.id === id);
  // Two large experiments may differ although their outlines do not.
  const isSame = (entry: Recent) =>
    !experiment.whole && inputsOf(entry.experiment) === inputsOf(experiment);
  if (old && !isChosen && isSame(old)) {
    store(list.map((entry) => (entry === old ? { ...old, experiment } : entry)));
  } else {
    const others = list.filter((entry) => entry !== old && !isSame(entry));
    store([{ id, time: Date.now(), experiment }, ...others]);
  }
}

export function forgetRecent(id: string): void {
  store(recents().filter((entry) => entry.id !== id));
}
