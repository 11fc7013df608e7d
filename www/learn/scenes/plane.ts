// A square map, level with z, and an observer who moves about on it.

import type { Vec3 } from "../../model";
import { distance, dot } from "../../traversal/parts";
import type { Layer, ScalarPaint } from "../../view";
import { boxAround } from "./common";

/** Even, so that no sample falls on the centre, where a series has no value. */
const SAMPLES = 120;
const DEGREE = Math.PI / 180;

/** The map is pale in both themes. */
export const [DARK, PALE] = ["#1b2230", "#d5dae2"] as const;

/** `count` by `count` points on a level rectangle, row after row. */
export function grid([x, y, z]: Vec3, [width, height]: readonly number[], count: number) {
  const sample = (at: number) => [
    x + (width * (at % count)) / (count - 1),
    y + (height * Math.floor(at / count)) / (count - 1),
    z,
  ];
  return new Float64Array(Array.from({ length: count ** 2 }, (_, at) => sample(at)).flat());
}

export class Plane {
  readonly center: Vec3;
  readonly half: number;

  constructor(center: Vec3, half: number) {
    this.center = center;
    this.half = half;
  }

  get frame() {
    return boxAround(this.center, [this.half, this.half, 0]);
  }

  samples(): Float64Array {
    return grid(this.frame.min, [2 * this.half, 2 * this.half], SAMPLES);
  }

  image(paint: ScalarPaint): Layer {
    const side = 2 * this.half;
    const shape = { origin: this.frame.min, u: [side, 0, 0], v: [0, side, 0] } as const;
    return { kind: "image", ...shape, columns: SAMPLES, rows: SAMPLES, paint };
  }

  /** `angle` is in degrees from the x axis. */
  point(radius: number, angle: number): Vec3 {
    const [x, y, z] = this.center;
    return [x + radius * Math.cos(angle * DEGREE), y + radius * Math.sin(angle * DEGREE), z];
  }

  circle(radius: number): Layer {
    const positions = Array.from({ length: 121 }, (_, at) => this.point(radius, 3 * at)).flat();
    return { kind: "lines", positions, starts: [0], paint: DARK, behind: "top" };
  }

  /** The settings `distance` and `angle` follow a drag. The distance counts in `unit`s. */
  observer(position: Vec3, unit: number) {
    const layers = {
      ray: {
        kind: "lines",
        positions: [...this.center, ...position],
        paint: "target",
        width: 1.5,
        behind: "top",
      },
      observer: dot(position, "target", 17),
      name: { kind: "labels", labels: [{ at: position, text: "observer", offset: [0, -22] }] },
    } satisfies Record<string, Layer>;
    const moveTo = (to: Vec3) => {
      const apart = Math.min(distance(to, this.center), this.half) / unit;
      const angle = Math.atan2(to[1] - this.center[1], to[0] - this.center[0]) / DEGREE;
      return { distance: Math.max(0.01, Number(apart.toPrecision(3))), angle: Math.round(angle) };
    };
    return { layers, handle: { at: position, moveTo } };
  }
}

export const OBSERVER_KEY = { label: "Observer (drag it)", color: "target", mark: "dot" } as const;

export const largest = (values: readonly number[]) =>
  values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
