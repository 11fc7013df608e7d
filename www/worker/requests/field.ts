// The field anywhere in space.

import type * as M from "../../model/index.ts";
import type { Context } from "../context.ts";

type Bytes = Uint8Array<ArrayBuffer>;

interface LineChoice {
  readonly vector: M.FieldVector;
  readonly count: number;
}

interface OnPlane {
  readonly plane: M.SlicePlane;
  readonly quantity: M.FieldQuantity | null;
  readonly lines: LineChoice | null;
}

interface InSpace extends LineChoice {
  readonly frame: M.BodyInfo["bounds"];
}

interface Along {
  readonly from: M.Vec3;
  readonly to: M.Vec3;
  readonly count: number;
}

const json = JSON.stringify;

export const fieldRequests = {
  samples(context: Context, points: Float64Array): M.Samples {
    return context.solved().samples(points) as M.Samples;
  },

  samplesAlong(context: Context, { from, to, count }: Along): M.Samples & { points: Float64Array } {
    const points = context.wasm.pointsAlong(json(from), json(to), count);
    return { ...(context.solved().samples(points) as M.Samples), points };
  },

  /** The slice and its lines share one set of samples. */
  onPlane(context: Context, { plane, quantity, lines }: OnPlane) {
    const [session, where, { progress }] = [context.solved(), json(plane), context];
    const trace = ({ vector, count }: LineChoice) =>
      session.linesInPlane(where, json(vector), count, progress) as M.Lines;
    return {
      slice: quantity && (session.slice(where, json(quantity), progress) as M.Slice),
      lines: lines && trace(lines),
    };
  },

  linesInSpace(context: Context, { frame, vector, count }: InSpace): M.Lines {
    return context.solved().linesInSpace(json(frame), json(vector), count, context.progress);
  },

  tensor(context: Context, _: null): M.Tensor {
    return JSON.parse(context.solved().tensor(json(context.experiment()), context.progress));
  },

  exportSamples(context: Context, points: Float64Array): Bytes {
    return context.solved().exportSamples(points) as Bytes;
  },

  exportSlice(context: Context, plane: M.SlicePlane): Bytes {
    return context.solved().exportSlice(json(plane), context.progress) as Bytes;
  },
};
