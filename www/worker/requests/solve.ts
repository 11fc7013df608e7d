// Solving, and questions about the solution.

import type { Octree, SampledError, Solved, Sources } from "../../model/index.ts";
import type { Context } from "../context.ts";

/** Hashes of the inputs of the parts of a result that seldom change. */
export interface Keys {
  readonly body: string;
  readonly ms: string;
  readonly octree: string;
}

type Always = Pick<Solved, "m" | "u" | "h" | "info" | "summary">;
type Reply = { keys: Keys } & Always & Partial<Pick<Solved, keyof Keys>>;

export const solveRequests = {
  /** Leaves out the parts that the page has, going by `known`. */
  solve(context: Context, known: Keys | null): Reply {
    const session = context.solved();
    const keys: Keys = JSON.parse(session.keys());
    return {
      keys,
      ...(keys.body !== known?.body && {
        body: { points: session.points(), tets: session.tets() },
      }),
      ...(keys.ms !== known?.ms && { ms: session.ms() }),
      ...(keys.octree !== known?.octree && { octree: session.octree() as Octree | null }),
      m: session.m(),
      u: session.u(),
      h: session.h(),
      info: JSON.parse(session.info()),
      summary: JSON.parse(session.summary()),
    };
  },

  sampledError(context: Context, _: null): SampledError {
    return JSON.parse(context.solved().sampledError());
  },

  sources(context: Context, vertex: number): Sources | null {
    return JSON.parse(context.solved().sources(vertex));
  },

  regions(context: Context, _: null): Uint32Array {
    return context.solved().regions();
  },

  exportProbes(context: Context, points: Float64Array): Uint8Array<ArrayBuffer> {
    return context.solved().exportProbes(points) as Uint8Array<ArrayBuffer>;
  },
};
