// Turns a `Paint` into the four numbers per entry that the shaders read, and into its legend.

import type { ViewerModule } from "../runtime/viewer";
import { type Color, rgb, type Scheme } from "./palette";
import { roundUp, type Scale, scaleOf } from "./scale";
import type { Numbers, Paint, ScalarPaint } from "./types";

/** The colours of a ramp, evenly over a scale's range. */
export const RAMP_SIZE = 256;

export interface ColorBar {
  kind: "bar";
  title: string;
  unit: string;
  scale: Scale;
  /** The very colours that the shader looks up: red, green, blue and 1, from 0 to 1. */
  ramp: Float32Array;
}

export type Legend = ColorBar | { kind: "wheel"; title: string };

export interface EncodedPaint {
  mode: "color" | "patches" | "scalar" | "log" | "direction";
  entries: Float32Array;
  ramp?: Float32Array;
  /** The range's two ends, a contour's value, and the step between contours. */
  scale?: number[];
  legend?: Legend | undefined;
}

export function unitRgb(color: Color, theme: Scheme): number[] {
  return rgb(color, theme).map((byte) => byte / 255);
}

const opaque = (color: Color, theme: Scheme) => Float32Array.of(...unitRgb(color, theme), 1);

export function encodePaint(wasm: ViewerModule, paint: Paint, theme: Scheme): EncodedPaint {
  if (typeof paint === "string") return { mode: "color", entries: opaque(paint, theme) };
  if ("values" in paint) return encodeScalar(wasm, paint);
  if ("directions" in paint) {
    const legend = { kind: "wheel", title: paint.title ?? "Direction" } as const;
    return { mode: "direction", entries: encodeDirections(paint.directions), legend };
  }
  const colors = paint.palette.map((color) => opaque(color, theme));
  const unknown = opaque("body", theme);
  const entries = new Float32Array(4 * paint.categories.length);
  paint.categories.forEach((category, index) => {
    entries.set(colors[category] ?? unknown, 4 * index);
  });
  return { mode: "patches", entries };
}

/** Multiplies each entry's opacity. A single colour becomes one entry per opacity. */
export function withOpacities(paint: EncodedPaint, opacities: Numbers): EncodedPaint {
  const { length } = paint.entries;
  if (length !== 4 && length !== 4 * opacities.length) {
    throw new Error(`${opacities.length} opacities do not fit a paint of ${length / 4} entries`);
  }
  const entries = new Float32Array(4 * opacities.length).map(
    (_, at) => paint.entries[at % length] * (at % 4 === 3 ? opacities[at >> 2] : 1),
  );
  return { ...paint, entries };
}

export function toWasm(wasm: ViewerModule, { mode, entries, ramp, scale }: EncodedPaint) {
  const kind = JSON.stringify([mode, scale ?? [0, 1, 0, 0]]);
  return new wasm.Paint(kind, entries, ramp ?? new Float32Array());
}

function encodeDirections(vectors: Numbers): Float32Array {
  const entries = new Float32Array(4 * Math.floor(vectors.length / 3));
  for (let index = 0; 4 * index < entries.length; index++) {
    const [x, y, z] = [vectors[3 * index], vectors[3 * index + 1], vectors[3 * index + 2]];
    const shrink = 1 / Math.sqrt(x * x + y * y + z * z);
    if (Number.isFinite(shrink) && shrink > 0) {
      entries[4 * index] = x * shrink;
      entries[4 * index + 1] = y * shrink;
      entries[4 * index + 2] = z * shrink;
    }
    entries[4 * index + 3] = 1;
  }
  return entries;
}

function encodeScalar(wasm: ViewerModule, paint: ScalarPaint): EncodedPaint {
  const scale = scaleOf(paint);
  const { log, low, high } = scale;
  // Values are sent in units of the range, which keeps any magnitude within single precision.
  const [zero, unit] = log ? [0, high] : [low, high - low];
  const entries = new Float32Array(4 * paint.values.length);
  for (let index = 0; index < paint.values.length; index++) {
    const value = paint.values[index];
    if (Number.isNaN(value)) entries[4 * index + 1] = 1;
    else entries[4 * index] = Math.max(-1e20, Math.min(1e20, (value - zero) / unit));
    entries[4 * index + 3] = 1;
  }
  const ends = log ? [Math.log10(low / high), 0] : [0, 1];
  const step = log ? roundUp(-ends[0] / 20) : roundUp(unit / 24) / unit;
  const onContour = (log ? -Math.log10(high) : -low / unit) % step;
  const ramp = rampOf(scale, wasm.colorMap(scale.map));
  const { title } = paint;
  return {
    mode: log ? "log" : "scalar",
    entries,
    ramp,
    scale: [...ends, onContour, paint.contours ? step : 0],
    legend: title ? { kind: "bar", title, unit: paint.unit ?? "", scale, ramp } : undefined,
  };
}

function rampOf({ map, log, low, high }: Scale, colors: Uint8Array): Float32Array {
  const ramp = new Float32Array(4 * RAMP_SIZE).fill(1);
  const size = Math.max(-low, high);
  for (let index = 0; index < RAMP_SIZE; index++) {
    let place = index / (RAMP_SIZE - 1);
    // Zero stays in the middle of a diverging map, however lopsided the range.
    if (map === "diverging" && !log) place = 0.5 + (0.5 * (low + place * (high - low))) / size;
    const at = 3 * Math.round(place * (colors.length / 3 - 1));
    for (const channel of [0, 1, 2]) ramp[4 * index + channel] = colors[at + channel] / 255;
  }
  return ramp;
}
