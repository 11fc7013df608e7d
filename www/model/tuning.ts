// The solver's settings, and the accuracy presets for the method that runs.

import {
  type Accuracy,
  type Affects,
  type Catalog,
  type Experiment,
  type Method,
  SETTINGS,
  type Settings,
} from "./generated.ts";

/** The settings that affect these stages, as text to compare. */
export function settingsKey(settings: Settings, ...stages: readonly Affects[]): string {
  const chosen = SETTINGS.filter(({ affects }) => stages.includes(affects));
  return JSON.stringify(chosen.map(({ key }) => settings[key]));
}

/** The words and labels of a setting that is a choice. */
export function optionsOf<K extends keyof Settings>(key: K) {
  const control = SETTINGS.find((setting) => setting.key === key)?.control;
  return (control?.kind === "choice" ? control.options : []) as readonly [Settings[K], string][];
}

/** The method that runs. Atoms have no tetrahedra, so their FMM is the dipole one. */
export function methodOf({ body, solver }: Experiment): Method {
  const hasAtoms = body.kind === "lattice" || body.kind === "atoms";
  return hasAtoms && solver.method === "tet" ? "dipole" : solver.method;
}

export const hasTree = (method: Method) => method === "tet" || method === "dipole";

/** The experiment with the theta, order and leaf size of `accuracy`. */
export function tuned(catalog: Catalog, experiment: Experiment, accuracy: Accuracy): Experiment {
  const preset = catalog.accuracies.find((preset) => preset.accuracy === accuracy);
  const method = methodOf(experiment) === "dipole" ? "dipole" : "tet";
  const fits = (one: Settings) => one.method === method && one.rule === experiment.solver.rule;
  const { theta, order, leaf } = preset?.settings.find(fits) ?? experiment.solver;
  return { ...experiment, solver: { ...experiment.solver, theta, order, leaf } };
}

/** The accuracy that theta, order and leaf size amount to, if they are a preset's. */
export function accuracyOf(catalog: Catalog, experiment: Experiment): Accuracy | undefined {
  return catalog.accuracies
    .map(({ accuracy }) => accuracy)
    .find((accuracy) => {
      const { theta, order, leaf } = tuned(catalog, experiment, accuracy).solver;
      const { solver } = experiment;
      return theta === solver.theta && order === solver.order && leaf === solver.leaf;
    });
}

/** `next`, which has another body, method or rule than `previous`, at the same accuracy if it had one. */
export function keepAccuracy(catalog: Catalog, previous: Experiment, next: Experiment): Experiment {
  const accuracy = accuracyOf(catalog, previous);
  return accuracy ? tuned(catalog, next, accuracy) : next;
}
