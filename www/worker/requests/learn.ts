// The lessons' questions. The types mirror `src/learn`, whose comments say what each field means.
// Lengths are in the body's unit, and everything else is SI.

import type { Experiment, Vec3 } from "../../model/index.ts";
import type { Pair } from "../../traversal/types.ts";
import type { Context } from "../context.ts";

export interface Charges {
  readonly faces: readonly (readonly Vec3[])[];
  readonly sigma: readonly number[];
  readonly rho: readonly number[];
  readonly on_surface: number;
  readonly in_volume: number;
}

export interface Hat extends Record<"exact" | "dipole" | "error", readonly number[]> {
  readonly tets: readonly (readonly Vec3[])[];
}

export interface Pieces {
  readonly tet: readonly Vec3[];
  readonly target: Vec3;
  readonly whole: number;
  readonly pieces: readonly { corners: readonly Vec3[]; share: number; potential: number }[];
  readonly sum: number;
}

export type Series = Record<"exact" | "series" | "error", readonly number[]>;
export type Work = Record<"vertices" | "near_pairs" | "m2l_pairs", number>;

/** JSON has no NaN, and writes null for it. */
const parse = (json: string) => JSON.parse(json, (_, value) => value ?? Number.NaN);

export const learnRequests = {
  charges(context: Context, _: null): Charges {
    return parse(context.solved().charges());
  },

  hat(context: Context, { vertex, points }: { vertex: number; points: Float64Array }): Hat {
    return parse(context.solved().hat(vertex, points));
  },

  pieces(context: Context, way: number): Pieces {
    return parse(context.solved().pieces(way));
  },

  series(context: Context, points: Float64Array): { center: Vec3; radius: number; at: Series } {
    return parse(context.solved().series(points));
  },

  seriesByOrder(context: Context, point: Vec3): Series {
    return parse(context.solved().seriesByOrder(...point));
  },

  settled(context: Context, steps: number): Record<"far" | "near", readonly Pair[]> {
    return parse(context.solved().settled(steps));
  },

  countWork({ wasm }: Context, experiment: Experiment): Work {
    return parse(wasm.countWork(JSON.stringify(experiment)));
  },
};
