// Flights to cells, and back.

import { view } from "../app";
import type { Vec3 } from "../model";
import { at, sphereAround } from "./parts";
import { tree } from "./shown";

const DEGREES = 180 / Math.PI;

/** Where the camera looked from before the first flight. */
let home: { azimuth: number; elevation: number } | null = null;

/** The nearest direction that shows a line at its full length, so spheres that are apart look it. */
function sideOn(from: Vec3, to: Vec3): { azimuth?: number; elevation?: number } {
  const [x, y, z] = to.map((value, axis) => value - from[axis]);
  if (Math.hypot(x, y) <= 0.1 * Math.abs(z)) return z === 0 ? {} : { elevation: 12 };
  const across = Math.atan2(y, x) * DEGREES + 90;
  const azimuth = across + 180 * Math.round((view.camera.azimuth - across) / 180);
  // Exactly along an axis, the rows of a grid would hide one another.
  return { azimuth: azimuth + 8, elevation: 20 };
}

/** To one cell, or to a pair from its side. */
export function flyTo(cells: readonly number[], { turn = true } = {}): void {
  const now = tree.peek();
  if (!now || cells.length === 0) return;
  const [center, radius] = sphereAround(now, cells);
  const direction = turn ? sideOn(at(now.center, cells[0]), at(now.center, cells.at(-1) ?? 0)) : {};
  // A cell of one point has no size, and one cell is best seen with some of its surroundings.
  const whole = now.sourceRadius.reduce((most, other) => Math.max(most, other));
  const { clientWidth, clientHeight } = view.canvas;
  const isAcross = turn && clientWidth > 1.4 * clientHeight;
  const room = cells.length === 1 ? 2 : isAcross ? 0.9 : 1.15;
  home ??= { azimuth: view.camera.azimuth, elevation: view.camera.elevation };
  view.flyTo(center, Math.max(room * radius, 0.03 * whole) || 1, direction);
}

/** Shows the whole body again, unless it was the user who left it. */
export function flyBack(): void {
  if (home) view.fit(home);
  home = null;
}
