import type { Experiment, FileRef } from "./generated.ts";

/** What an experiment's result depends on, as text to compare. */
export const inputsOf = ({ view: _view, mode: _mode, threads: _threads, ...inputs }: Experiment) =>
  // In a fixed order, since a key that is optional may have been added last.
  JSON.stringify(Object.entries(inputs).sort(([a], [b]) => (a < b ? -1 : 1)));

/** The same without the solver: what the exact result depends on. */
export const physicsOf = ({ solver: _solver, ...rest }: Experiment) => inputsOf(rest as Experiment);

/** The files that an experiment needs. It may still have the layout in which an earlier version stored it. */
export function filesOf({ body, magnetization }: Experiment): FileRef[] {
  const within = (value: unknown): FileRef[] => {
    if (typeof value !== "object" || value === null) return [];
    return "id" in value ? [value as FileRef] : Object.values(value).flatMap(within);
  };
  return within([body, { ...magnetization, strokes: null }]);
}

/** Tells the states that simulations have left apart. It is empty if the experiment has none. */
export const simulatedId = ({ magnetization }: Experiment) =>
  (magnetization.simulated ?? []).map(({ file }) => file.id).join();
