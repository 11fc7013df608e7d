// Where the tools are: from the settings' relative places to the body's coordinates, and back.

import { computed } from "@preact/signals";
import { drawnBody, view } from "../app";
import type { SlicePlane, Vec3 } from "../model";
import type { Plane } from "../view";
import { FARTHEST, settings } from "./settings";

export const vector = (part: (axis: number) => number): Vec3 => [part(0), part(1), part(2)];
const along = (axis: number, length: number) => vector((other) => (other === axis ? length : 0));

/** For the plane across each axis: its sides' axes, and the camera that faces it. */
const PLANES = {
  x: { across: 0, sides: [1, 2], sign: 1, facing: { azimuth: 0, elevation: 0 } },
  y: { across: 1, sides: [0, 2], sign: -1, facing: { azimuth: -90, elevation: 0 } },
  z: { across: 2, sides: [0, 1], sign: 1, facing: { azimuth: -90, elevation: 90 } },
} as const;

/** Keeps what the camera flies to clear of the legends. */
const ROOM = 1.06;

const chosenPlane = () => PLANES[settings.get("axis")];
export const planeAxis = () => chosenPlane().across;

/** The box around the magnet, without any meshed air. */
export const magnet = computed(() => {
  const end = (axis: number, fraction: number) =>
    drawnBody.value ? view.planeAt(along(axis, 1), fraction).point[axis] : fraction;
  const size = vector((axis) => end(axis, 1) - end(axis, 0));
  const center = vector((axis) => (end(axis, 0) + end(axis, 1)) / 2);
  return { center, size, side: Math.max(...size) || 1 };
});

/** A coordinate, cleared of the rounding that would show a typed 0 as 1e-15. */
export function coordinate(relative: number, axis: number): number {
  const { center, side } = magnet.value;
  const exact = center[axis] + relative * side;
  return Math.abs(exact) < 1e-12 * side ? 0 : exact;
}

export function relative(value: number, axis: number): number {
  const { center, side } = magnet.value;
  return Math.min(FARTHEST, Math.max(-FARTHEST, (value - center[axis]) / side));
}

export const pointAt = (place: Vec3) => vector((axis) => coordinate(place[axis], axis));
export const placeOf = (point: Vec3) => vector((axis) => relative(point[axis], axis));

/** A round length, about a hundredth of the magnet. */
export const roundStep = () => 10 ** Math.round(Math.log10(magnet.value.side / 100));

/** The magnet with its margin of air. */
export function frame(): { min: Vec3; max: Vec3 } {
  const { center, size, side } = magnet.value;
  const half = (axis: number) => size[axis] / 2 + settings.get("margin") * side;
  return { min: vector((i) => center[i] - half(i)), max: vector((i) => center[i] + half(i)) };
}

export function rectangle(samples: number): SlicePlane {
  const [{ min, max }, { across, sides }] = [frame(), chosenPlane()];
  const height = coordinate(settings.get("offset"), across);
  const [u, v] = sides.map((axis) => along(axis, max[axis] - min[axis]));
  return { origin: vector((axis) => (axis === across ? height : min[axis])), u, v, samples };
}

export const hasLines = (where: "plane" | "space") =>
  settings.get("lines") && settings.get("linesIn") === where;

/** The plane, with its normal towards the facing camera, or null if no tool uses it. */
export function planeInUse(): Plane | null {
  if (!settings.get("slice") && !hasLines("plane")) return null;
  const { across, sign } = chosenPlane();
  return { point: pointAt(along(across, settings.get("offset"))), normal: along(across, sign) };
}

export function meetsMagnet(): boolean {
  const { size, side } = magnet.value;
  return Math.abs(settings.get("offset")) * side <= size[planeAxis()] / 2;
}

export function facePlane(): void {
  const [{ u, v }, plane] = [rectangle(2), planeInUse()];
  const { clientWidth, clientHeight } = view.canvas;
  const fitted = Math.max(Math.hypot(...u) / clientWidth, Math.hypot(...v) / clientHeight);
  if (!plane || !Number.isFinite(fitted)) return;
  view.setCamera(chosenPlane().facing);
  view.flyTo(plane.point, (ROOM * fitted * Math.min(clientWidth, clientHeight)) / 2);
}

/** Draws back, if it has to, until the points are in sight. They are x, y, z after another. */
export function bringIntoSight(points: ArrayLike<number>): void {
  const { center, size, side } = magnet.value;
  let radius = 0;
  for (let at = 0; at < points.length; at += 3) {
    radius = Math.max(radius, Math.hypot(...vector((axis) => points[at + axis] - center[axis])));
  }
  if (radius > side / 2 / view.camera.zoom) {
    view.flyTo(center, Math.max(ROOM * radius, Math.hypot(...size) / 2));
  }
}
