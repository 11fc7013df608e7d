import type { BodyArrays, Experiment, Octree, ResultValues } from "./generated.ts";

/** A whole result, which the client puts together from the worker's updates. */
export interface Solved extends ResultValues {
  readonly experiment: Experiment;
  /** `body`, `ms`, `nodes` and `octree` are the same objects as in the last result unless they changed. */
  readonly body: BodyArrays;
  readonly ms: Float64Array;
  readonly nodes: Uint32Array;
  readonly octree: Octree | null;
}

/** Two cells or two vertices. */
export type Pair = readonly [target: number, source: number];
