// The accuracy presets, for the method that runs. The mirror of `src/experiment/tuning.rs`.

import type { Catalog } from "./catalog.ts";
import type { Accuracy, Experiment, Method } from "./experiment.ts";

/** The method that runs. Atoms have no tetrahedra, so their FMM is the dipole one. */
export function methodOf({ body, solver }: Experiment): Method {
  const hasAtoms = body.kind === "lattice" || body.kind === "atoms";
  return hasAtoms && solver.method === "tet" ? "dipole" : solver.method;
}

export const hasTree = (method: Method) => method === "tet" || method === "dipole";

/** The experiment with the theta, order and leaf size of `accuracy`. */
export function tuned(catalog: Catalog, experiment: Experiment, accuracy: Accuracy): Experiment {
  const presets =
    methodOf(experiment) === "dipole" ? catalog.dipole_accuracies : catalog.accuracies;
  const { theta, order, leaf } = presets[accuracy];
  return { ...experiment, solver: { ...experiment.solver, theta, order, leaf } };
}

/** The accuracy that theta, order and leaf size amount to, if they are a preset's. */
export function accuracyOf(catalog: Catalog, experiment: Experiment): Accuracy | undefined {
  return (Object.keys(catalog.accuracies) as Accuracy[]).find((accuracy) => {
    const { theta, order, leaf } = tuned(catalog, experiment, accuracy).solver;
    const { solver } = experiment;
    return theta === solver.theta && order === solver.order && leaf === solver.leaf;
  });
}

/** `next`, which has another body or method than `previous`, at the same accuracy if it had one. */
export function keepAccuracy(catalog: Catalog, previous: Experiment, next: Experiment): Experiment {
  const accuracy = accuracyOf(catalog, previous);
  return accuracy ? tuned(catalog, next, accuracy) : next;
}
