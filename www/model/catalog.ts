import type { Accuracy, Experiment, Settings } from "./experiment.ts";

/** One number of a shape or a preset. */
export interface Parameter {
  readonly label: string;
  readonly default: number;
  /** A length is in the body's unit, and a share is of the body's longest side. */
  readonly kind: "length" | "share" | "number" | "integer";
}

/** A shape or a preset, with what a form needs to offer it. */
export interface Entry {
  readonly name: string;
  readonly label: string;
  /** One line of explanation. */
  readonly about: string;
  readonly parameters: readonly Parameter[];
}

/** What can be chosen, as the solver defines it. */
export interface Catalog {
  readonly shapes: readonly Entry[];
  readonly presets: readonly Entry[];
  /** For tetrahedra, and for point dipoles. `tuned` picks between the two. */
  readonly accuracies: Readonly<Record<Accuracy, Settings>>;
  readonly dipole_accuracies: Readonly<Record<Accuracy, Settings>>;
  /** What an address without words stands for. */
  readonly defaults: Experiment;
}
