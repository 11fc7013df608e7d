import type { Body, Experiment, FileRef } from "./generated.ts";

/** What an experiment's result depends on, as text to compare. */
export const inputsOf = ({ view: _view, mode: _mode, threads: _threads, ...inputs }: Experiment) =>
  JSON.stringify(inputs);

/** The same without the solver: what the exact result depends on. */
export const physicsOf = ({ solver: _solver, ...rest }: Experiment) => inputsOf(rest as Experiment);

/** The files that an experiment needs. */
export function filesOf({ body, magnetization }: Experiment): FileRef[] {
  const states = [magnetization.state, ...magnetization.regions.map(({ state }) => state)];
  const tables = states.flatMap((state) => (state.kind === "csv" ? [state.file] : []));
  return [...filesOfBody(body), ...tables];
}

function filesOfBody(body: Body): readonly FileRef[] {
  if (body.kind === "assembly") return body.parts.flatMap((part) => filesOfBody(part.body));
  if (body.kind === "file") return body.files;
  return body.kind === "atoms" ? [body.file] : [];
}

/** Puts another body in, without the regions, strokes and fields that belonged to the old one. */
export function withBody(experiment: Experiment, body: Body): Experiment {
  const { state } = experiment.magnetization;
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
  };
}
