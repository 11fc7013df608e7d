// The solver's settings.

import {
  type Affects,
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
