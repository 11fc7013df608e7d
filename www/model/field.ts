// The field anywhere in space. Positions are in the body's unit, u in A, H in A/m and B in T.

import type { Vec3 } from "./experiment.ts";

export type FieldVector = "h" | "b";
export type VectorPart = "length" | "x" | "y" | "z";
export type FieldQuantity = "potential" | { readonly [part in VectorPart]?: FieldVector };

/** A rectangle from `origin` along `u` and `v`, with so many samples along each. */
export interface SlicePlane {
  readonly origin: Vec3;
  readonly u: Vec3;
  readonly v: Vec3;
  readonly samples: number;
}

export interface Slice {
  /** Row after row, each along `u`. */
  readonly values: Float64Array;
  /** Ends for a colour bar, which leave out singular places. */
  readonly range: Float64Array;
}

export interface Samples {
  readonly u: Float64Array;
  /** Three numbers per point, like `b`. */
  readonly h: Float64Array;
  readonly b: Float64Array;
}

export interface Lines {
  /** The lines' points, end to end, and the index of each line's first. */
  readonly positions: Float64Array;
  readonly starts: Uint32Array;
  /** Arrows that show the direction. */
  readonly markTails: Float64Array;
  readonly markVectors: Float64Array;
  /** For lines in a plane, the same as triangles in it. */
  readonly flatMarks: Float64Array;
  /** Whether the field leaves the plane, so that the lines follow only its part in it. */
  readonly isProjected: boolean;
}

export interface Tensor {
  readonly rows: readonly [Vec3, Vec3, Vec3];
  readonly trace: number;
  readonly closed_form: { readonly source: string; readonly factors: Vec3 } | null;
}
