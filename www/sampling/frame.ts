// The region that slices and field lines cover, and where the camera goes to show a tool.

import { view } from "../app";
import type { SlicePlane, Vec3 } from "../model";
import type { Plane } from "../view";
import { along, magnet, planeAxis, planeHeight, vector } from "./places";
import { settings } from "./settings";

/** For the plane across each axis: its sides' axes, and the camera that faces it. */
const PLANES = {
  x: { across: 0, sides: [1, 2], sign: 1, facing: { azimuth: 0, elevation: 0 } },
  y: { across: 1, sides: [0, 2], sign: -1, facing: { azimuth: -90, elevation: 0 } },
  z: { across: 2, sides: [0, 1], sign: 1, facing: { azimuth: -90, elevation: 90 } },
} as const;

/** Keeps what the camera flies to clear of the legends. */
const ROOM = 1.06;

const chosenPlane = () => PLANES[settings.get("axis")];

/** The magnet with its margin of air. */
export function frame(): { min: Vec3; max: Vec3 } {
  const { center, size, side } = magnet.value;
  const half = (axis: number) => size[axis] / 2 + settings.get("margin") * side;
  return { min: vector((i) => center[i] - half(i)), max: vector((i) => center[i] + half(i)) };
}

export function rectangle(samples: number): SlicePlane {
  const [{ min, max }, { across, sides }] = [frame(), chosenPlane()];
  const height = planeHeight();
  const [u, v] = sides.map((axis) => along(axis, max[axis] - min[axis]));
  return { origin: vector((axis) => (axis === across ? height : min[axis])), u, v, samples };
}

export const hasLines = (where: "plane" | "space") =>
  settings.get("lines") && settings.get("linesIn") === where;

/** The plane, with its normal towards the facing camera, or null if no tool uses it. */
export function planeInUse(): Plane | null {
  if (!settings.get("slice") && !hasLines("plane")) return null;
  const { across, sign } = chosenPlane();
  return {
    point: vector((axis) => (axis === across ? planeHeight() : magnet.value.center[axis])),
    normal: along(across, sign),
  };
}

export function meetsMagnet(): boolean {
  const [{ center, size }, axis] = [magnet.value, planeAxis()];
  return Math.abs(planeHeight() - center[axis]) <= size[axis] / 2;
}

export function facePlane(): void {
  const [{ u, v }, plane] = [rectangle(2), planeInUse()];
  const { clientWidth, clientHeight } = view.canvas;
  const fitted = Math.max(Math.hypot(...u) / clientWidth, Math.hypot(...v) / clientHeight);
  if (!plane || !Number.isFinite(fitted)) return;
  view.setCamera(chosenPlane().facing);
  view.flyTo(plane.point, (ROOM * fitted * Math.min(clientWidth, clientHeight)) / 2);
}

/** Moves the camera back until the points are in sight. `points` holds x, y and z for each. */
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
