import type { Body, Experiment, FileRef, Magnetization } from "./generated.ts";

/** What an experiment's result depends on, as text to compare. */
export const inputsOf = ({ view: _view, mode: _mode, threads: _threads, ...inputs }: Experiment) =>
  // In a fixed order, since a key that is optional may have been added last.
  JSON.stringify(Object.entries(inputs).sort(([a], [b]) => (a < b ? -1 : 1)));

/** The same without the solver: what the exact result depends on. */
export const physicsOf = ({ solver: _solver, ...rest }: Experiment) => inputsOf(rest as Experiment);

/** The files that an experiment needs. */
export function filesOf({ body, magnetization }: Experiment): FileRef[] {
  const states = [magnetization.state, ...magnetization.regions.map(({ state }) => state)];
  const tables = states.flatMap((state) => (state.kind === "csv" ? [state.file] : []));
  return [...filesOfBody(body), ...tables, ...[magnetization.simulated ?? []].flat()];
}

function filesOfBody(body: Body): readonly FileRef[] {
  if (body.kind === "assembly") return body.parts.flatMap((part) => filesOfBody(part.body));
  if (body.kind === "file") return body.files;
  return body.kind === "atoms" ? [body.file] : [];
}

/** Puts another body in, without the regions, strokes and fields that belonged to the old one. */
export function withBody(experiment: Experiment, body: Body): Experiment {
  const [{ state }, { micromagnetics }] = [experiment.magnetization, experiment];
  const portable = state.kind === "preset" || state.kind === "formula";
  const generated = (of: Body) => of.kind !== "file" && of.kind !== "atoms";
  return {
    ...experiment,
    body,
    unit: generated(body) && generated(experiment.body) ? experiment.unit : null,
    magnetization: {
      state: portable ? state : { kind: "preset", name: "uniform", values: [0, 0, 1] },
      regions: [],
      strokes: [],
    },
    materials: { ms: experiment.materials.ms, regions: [] },
    ...(micromagnetics && {
      micromagnetics: {
        ...micromagnetics,
        constants: micromagnetics.constants.filter(({ region }) => region === null),
      },
    }),
  };
}

/** Sets states, in place of whatever a simulation has made of the old ones. */
export function withStates(experiment: Experiment, states: Partial<Magnetization>): Experiment {
  const { simulated: _simulated, ...kept } = experiment.magnetization;
  return { ...experiment, magnetization: { ...kept, ...states } };
}
