// The mirror of `src/inspect` and `src/trace`, whose comments say what each field means.
// Lengths are in the body's unit and potentials in A. JSON turns an infinite number into null.

import type { Octree, Settings, Summary, Vec3 } from "../model/index.ts";

export type Pair = readonly [target: number, source: number];
export type List = "far" | "near";
export type Verdict = List | "split-target" | "split-source";
export type Direction = "sources" | "targets";
export type Measure = "near" | "m2l" | "diverging" | "changed";

/** Cells in any order, under any number of roots. The solver's own `Octree` is one. */
export interface Cells extends Omit<Octree, "level"> {
  readonly level: Uint8Array | Uint32Array;
}

export interface Tree extends Cells {
  /** By vertex, not in tree order. */
  readonly points: Float64Array;
}

export interface Subject {
  readonly kind: "vertex" | "cell";
  readonly index: number;
}

export interface Work {
  readonly points: number;
  readonly cells: number;
  readonly m2l_pairs: number;
  readonly p2p_pairs: number;
  readonly near_pairs: number;
}

export interface Overview {
  readonly theta: number;
  readonly work: Work;
  readonly far_by_level: readonly number[];
  readonly diverging: number;
  readonly worst: readonly (readonly [pair: Pair, ratio: number | null])[];
}

/** The values of `Reach.kinds`, and of a matrix pixel under `PIXEL.kind`. Far adds its level. */
export const KIND = { missed: 0, doubled: 1, near: 2, split: 3, far: 4 } as const;
export const PIXEL = { kind: 0x3f, edge: 0x40, isNew: 0x80, unsafe: 0x100 } as const;

export interface Reach {
  readonly near: readonly (readonly [own: number, partner: number])[];
  readonly far: readonly (readonly [own: number, partner: number])[];
  readonly counts: readonly number[];
  readonly kinds: Uint8Array;
}

export interface MatrixWindow {
  readonly target: number;
  readonly source: number;
  readonly span: number;
}

export interface Entry {
  readonly list: List;
  readonly index: number;
  readonly target: number;
  readonly source: number;
}

export interface Decided {
  readonly target: number;
  readonly source: number;
  readonly verdict: Verdict;
}

export interface MacTest {
  readonly target_radius: number;
  readonly source_radius: number;
  readonly distance: number;
  readonly theta: number;
  readonly flip: number | null;
  readonly passes: boolean;
  readonly is_asked: boolean;
}

export interface PairReport {
  readonly target: number;
  readonly source: number;
  readonly test: MacTest;
  readonly fate: List | "split" | "inside" | "missed";
  readonly covering: readonly Entry[];
  readonly splits: readonly (readonly [step: Decided, flip: number | null])[];
}

export interface Overhang {
  readonly furthest: Vec3;
  readonly count: number;
  readonly setting: number;
  readonly tets: readonly (readonly Vec3[])[];
}

export interface Timeline {
  readonly steps: number;
  readonly profile: readonly (readonly [far: number, near: number, splits: number])[];
}

export type Move =
  | { readonly move: "stay" | "over" | "next" | "previous" }
  | { readonly move: "play"; readonly by: number };

export type Breakpoint =
  | { readonly on: "far" | "near" | "split" }
  | { readonly on: "cell" | "level" | "near-miss"; readonly value: number }
  | { readonly on: "pair"; readonly value: Pair };

export interface Breakpoints {
  readonly list: readonly Breakpoint[];
  readonly all: boolean;
}

export interface Frame {
  readonly index: number;
  readonly step: Decided;
  readonly test: MacTest;
  readonly opened: Decided | null;
  readonly popped: boolean;
  readonly stack: readonly Decided[];
  readonly waiting: readonly Pair[];
  readonly tally: Readonly<Record<"far" | "near" | "splits" | "settled", number>>;
  readonly is_break: boolean;
}

export interface Finding {
  readonly fault: "missed" | "doubled" | "theta" | "radius" | "nesting";
  readonly target: number | null;
  readonly source: number | null;
  readonly point: number | null;
  readonly message: string;
}

export interface Audit {
  readonly sound: boolean;
  readonly missed_pairs: number;
  readonly doubled_pairs: number;
  readonly counted_all: boolean;
  readonly theta_pairs: number;
  readonly radius_cells: number;
  readonly nesting_cells: number;
  readonly findings: readonly Finding[];
  readonly listed_all: boolean;
}

export interface Transition {
  readonly from: List | null;
  readonly to: List | null;
  readonly count: number;
  readonly largest: readonly { before: Pair | null; after: Pair | null; point_pairs: number }[];
}

export interface Comparison {
  readonly before: Work;
  readonly after: Work;
  readonly same_tree: boolean;
  readonly unchanged: number;
  readonly transitions: readonly Transition[];
}

export interface Line {
  readonly target: number;
  readonly source: number;
  readonly value: number;
  readonly error: number;
  readonly ratio: number | null;
}

export interface Ledger {
  readonly vertex: number;
  readonly near: readonly Line[];
  readonly far: readonly Line[];
  readonly near_sum: number;
  readonly far_sum: number;
  readonly rounding: number;
  readonly precision: Summary["precision"];
  readonly solver: number;
  readonly exact: number;
}

export interface Convergence {
  readonly samples: number;
  readonly exact: number;
  readonly errors: readonly number[];
  readonly worst: readonly number[];
}

export interface Link {
  readonly operator: "P2M" | "M2M" | "M2L" | "L2L" | "L2P" | "P2P";
  readonly cell: number;
  readonly value: number;
  readonly coefficients: readonly number[];
}

export interface Chain {
  readonly pair: Pair;
  readonly exact: number;
  readonly links: readonly Link[];
  readonly terms: readonly Vec3[];
}

export interface Reference {
  readonly u: Float64Array;
  readonly standIn: { readonly settings: Settings; readonly serves_from: number } | null;
}
