// The studies and comparisons of `src/study/`.

import type { Experiment } from "./experiment.ts";

export type StudyName = "time" | "energy" | "threads" | "storage" | "tradeoff";

export interface Study {
  readonly name: StudyName;
  readonly max_vertices: number;
  readonly max_threads: number;
  readonly min_theta: number;
}

export interface Run {
  readonly series: string;
  /** If it names a number of threads, it needs a worker with so many. */
  readonly experiment: Experiment;
}

/** One of the two is there. The page passes `measured` on, and reads its figures from the charts. */
export interface Outcome {
  readonly measured?: { readonly vertices: number };
  readonly refused?: string;
}

export interface Axis {
  readonly label: string;
  readonly unit: string;
  readonly log: boolean;
}

export interface Point {
  readonly x: number;
  readonly y: number;
  /** An index into the study's rows. */
  readonly row: number;
}

export interface Curve {
  readonly label: string;
  readonly colour: number;
  readonly line: "solid" | "dashed" | "bound" | "front";
  readonly points: readonly Point[];
  readonly slope: number | null;
}

export interface Chart {
  readonly name: string;
  readonly title: string;
  readonly note: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly curves: readonly Curve[];
}

export interface StudyResults {
  readonly total: number;
  readonly rows: readonly (Run & Outcome)[];
  readonly charts: readonly Chart[];
  /** Missing once the study is complete. */
  readonly next?: Run;
}

export interface ComparedSide {
  /** In J. */
  readonly energy: number;
  readonly energy_reduced: number | null;
  readonly error: number;
  readonly setup_s: number;
  readonly potential_s: number;
  readonly bytes: number;
}

/** Differences are the first side minus the second, with u in A and H in A/m. */
export interface Comparison {
  readonly sides: readonly [ComparedSide, ComparedSide];
  /** Null where the second side is zero everywhere. */
  readonly relative_u: number | null;
  readonly relative_h: number | null;
  readonly max_u: number;
  readonly max_h: number;
  readonly u: Float64Array;
  /** The length of the difference at each vertex. */
  readonly h: Float64Array;
}
