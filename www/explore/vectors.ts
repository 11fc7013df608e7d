// Flat arrays of three numbers per vertex, rearranged for display.

import type { BodyInfo, Vec3 } from "../model";

export function vectorAt(vectors: Float64Array, index: number): Vec3 {
  return [vectors[3 * index], vectors[3 * index + 1], vectors[3 * index + 2]];
}

export function perVector(vectors: Float64Array, read: (vector: Vec3) => number): Float64Array {
  return new Float64Array(vectors.length / 3).map((_, index) => read(vectorAt(vectors, index)));
}

/** The rows of a table with `width` numbers per row, in the order asked for. */
export function rowsOf(table: Float64Array, width: number, rows: readonly number[]): Float64Array {
  const picked = new Float64Array(width * rows.length);
  for (const [at, row] of rows.entries()) {
    picked.set(table.subarray(width * row, width * (row + 1)), width * at);
  }
  return picked;
}

export const sidesOf = ({ min, max }: BodyInfo["bounds"]) => max.map((end, i) => end - min[i]);
