// What the worker gives back. Positions are in the body's unit, and everything else is SI.
// Keys in snake_case are those of `tetrapole solve --json` and `tetrapole info --json`.

import type { Experiment, Settings, Vec3 } from "./experiment.ts";

export interface Solved {
  readonly experiment: Experiment;
  /** `body`, `ms` and `octree` are the same objects as in the last result unless they changed. */
  readonly body: BodyArrays;
  /** Ms per tetrahedron, or per atom, in A/m. It is 0 in the air. */
  readonly ms: Float64Array;
  /** Null for the direct sum and FEM/BEM. */
  readonly octree: Octree | null;
  /** Three numbers per vertex. Zero in the air. */
  readonly m: Float64Array;
  /** The potential per vertex, in A. */
  readonly u: Float64Array;
  /** Three numbers per vertex, in A/m. */
  readonly h: Float64Array;
  readonly info: BodyInfo;
  readonly summary: Summary;
}

export interface BodyArrays {
  readonly points: Float64Array;
  /** Empty for atoms. */
  readonly tets: Uint32Array;
}

/** An entry per cell in each array but `order`. Cell 0 is the root. */
export interface Octree {
  /** -1 for the root. */
  readonly parent: Int32Array;
  readonly level: Uint8Array;
  /** A cell holds the vertices `order[start]` to `order[start + count - 1]`. */
  readonly start: Uint32Array;
  readonly count: Uint32Array;
  /** Six numbers per cell: the lowest corner, then the highest. */
  readonly bounds: Float64Array;
  /** Three numbers per cell: the centre of its expansions. */
  readonly center: Float64Array;
  readonly sourceRadius: Float64Array;
  readonly targetRadius: Float64Array;
  readonly order: Uint32Array;
}

/** What was understood of a file, or made of a shape. */
export interface BodyInfo {
  /** Such as "Gmsh 4.1", or "generated". */
  readonly format: string;
  readonly vertices: number;
  readonly tets: number;
  /** In the body's unit, cubed, with the air. */
  readonly volume: number;
  readonly bounds: { readonly min: Vec3; readonly max: Vec3 };
  /** A `Unit`, or a multiple of the metre if the file states another. */
  readonly unit: string;
  readonly metres_per_unit: number;
  /** Why that unit, as a phrase: "assumed, as the mesh spans less than 1e-3". */
  readonly unit_reason: string;
  /** Tetrahedra per region. `Summary.materials` has the regions in order, with their Ms. */
  readonly regions: Readonly<Record<string, number>>;
  readonly fields: readonly FieldInfo[];
  /** Null for atoms. */
  readonly quality: Quality | null;
  /** What was dropped or repaired, as sentences. */
  readonly notices: readonly string[];
}

export interface FieldInfo {
  readonly name: string;
  readonly location: "vertex" | "cell";
  readonly mean: Vec3;
  readonly max_length: number;
}

export interface Quality {
  /** The mean ratio of a tetrahedron: 1 if it is regular, 0 if it is flat. */
  readonly worst: number;
  readonly mean: number;
  /** Tetrahedra per tenth of that scale. */
  readonly histogram: readonly number[];
  readonly shortest_edge: number;
  readonly longest_edge: number;
  readonly inverted: number;
  readonly flat: number;
}

/** With the settings that ran: for atoms, the method is never "tet". */
export interface Summary extends Settings {
  readonly vertices: number;
  readonly tets: number;
  /** In J. */
  readonly energy: number;
  /** E / (mu0 Ms^2 V). Null for atoms from a file, which have no volume. */
  readonly energy_reduced: number | null;
  readonly near_pairs: number;
  readonly m2l_pairs: number;
  /** How long the plan took, even if this solve reused it. */
  readonly setup_s: number;
  readonly solve_s: number;
  readonly bytes: number;
  readonly threads: number;
  readonly setup_stages: readonly StageTime[];
  readonly solve_stages: readonly StageTime[];
  readonly storage: readonly { readonly name: string; readonly bytes: number }[];
  /** How the plan stores its coefficients: in 16, 32 or 64 bits. */
  readonly precision: "half" | "single" | "double";
  /** The Ms of whatever is not set by name, and the largest Ms, in A/m. */
  readonly default_ms: number;
  readonly max_ms: number;
  /** The Ms that each region has by its own name, in A/m. */
  readonly materials: readonly {
    readonly region: string;
    readonly tets: number;
    readonly ms: number;
  }[];
  /** In cubic metres. */
  readonly magnetic_volume: number;
  /** Means over the magnetic volume. H is in A/m. */
  readonly mean_m: Vec3;
  readonly mean_h: Vec3;
  /** What was assumed, as sentences. */
  readonly notices: readonly string[];
}

export interface StageTime {
  readonly stage: string;
  readonly seconds: number;
}

/** The relative L2 error of u against the direct sum, over `samples` vertices. */
export interface SampledError {
  readonly error: number;
  readonly samples: number;
}

/** Cells of the octree, by how they act on one vertex. */
export interface Sources {
  readonly leaf: number;
  readonly near: readonly number[];
  /** Pairs of the vertex's leaf or an ancestor, and the source cell. */
  readonly far: readonly (readonly [target: number, source: number])[];
}

export interface FormulaError {
  readonly message: string;
  /** The characters at fault are `text.slice(start, end)`. At the text's end, there are none. */
  readonly start: number;
  readonly end: number;
}

export interface Progress {
  readonly stage: string;
  /** From 0 to 1. */
  readonly fraction: number;
}

/** What a file turned out to be. The first four give the next experiment to solve. */
export type Opened =
  | { readonly kind: "mesh" | "atoms" | "vectors" | "experiment"; readonly experiment: Experiment }
  | { readonly kind: "probes"; readonly name: string; readonly points: Float64Array }
  | { readonly kind: "trace"; readonly name: string; readonly bytes: Uint8Array };

export type ExportKind = "vtu" | "csv" | "octree" | "experiment";

/** A link, or why the experiment's files do not fit in one. */
export type Link =
  | { readonly fits: true; readonly address: string }
  | { readonly fits: false; readonly reason: string };
