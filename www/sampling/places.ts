// Where the probe, the line and the plane are. What the user has placed stays at its coordinates,
// whatever happens to the body. What the user has not placed follows the body.

import { computed, effect, untracked } from "@preact/signals";
import { body, drawnBody, isStale, type Stop, view } from "../app";
import type { Vec3 } from "../model";
import { FARTHEST, RELATIVE_PLACES, settings } from "./settings";

export type Handle = "point" | "start" | "end";

/** The setting that says where a handle is until it is placed. */
const RELATIVE = { point: "probeAt", start: "lineFrom", end: "lineTo" } as const;
/** From this distance on, in the magnet's longest side, no picture shows a tool and the body well. */
const FAR = 10;

export const vector = (part: (axis: number) => number): Vec3 => [part(0), part(1), part(2)];
export const along = (axis: number, length: number) =>
  vector((other) => (other === axis ? length : 0));

/** The box around the magnet, without any meshed air. */
export const magnet = computed(() => {
  const end = (axis: number, fraction: number) =>
    drawnBody.value ? view.planeAt(along(axis, 1), fraction).point[axis] : fraction;
  const size = vector((axis) => end(axis, 1) - end(axis, 0));
  const center = vector((axis) => (end(axis, 0) + end(axis, 1)) / 2);
  return { center, size, side: Math.max(...size) || 1 };
});

/** A round length, about a hundredth of the magnet. */
export const roundStep = () => 10 ** Math.round(Math.log10(magnet.value.side / 100));

/** The placed coordinate, or else the relative one without the rounding that shows 0 as 1e-15. */
function coordinate(axis: number, placed: number | undefined, relative: number): number {
  const { center, side } = magnet.value;
  const reach = FARTHEST * side;
  if (placed !== undefined) {
    return Math.min(center[axis] + reach, Math.max(center[axis] - reach, placed));
  }
  const exact = center[axis] + relative * side;
  return Math.abs(exact) < 1e-12 * side ? 0 : Number(exact.toPrecision(14));
}

export const pointOf = (handle: Handle) =>
  vector((axis) =>
    coordinate(axis, settings.get(handle)?.[axis], settings.get(RELATIVE[handle])[axis]),
  );

const lineEnds = () => ({ start: pointOf("start"), end: pointOf("end") });

/** Placing one end of the line places the other too, or the line would turn as the body changes. */
export const move = (handle: Handle, to: Vec3) =>
  settings.set({ ...(handle !== "point" && lineEnds()), [handle]: to });

/** The index of the axis that the plane lies across. */
export const planeAxis = () => "xyz".indexOf(settings.get("axis"));

export const planeHeight = () =>
  coordinate(planeAxis(), settings.get("height") ?? undefined, settings.get("offset"));

export function isFar(value: number, axis: number): boolean {
  const { center, side } = magnet.value;
  return Math.abs(value - center[axis]) > FAR * side;
}

/**
 * Version 0.1 stored the user's places relative to the body. They become coordinates as soon as the
 * body that they were stored with is drawn, since only then is its box known.
 */
export function migratePlaces(): Stop {
  const isStored = (field: keyof typeof RELATIVE_PLACES) =>
    settings.get(field) !== RELATIVE_PLACES[field];
  return effect(() => {
    const isDrawn = body.value && !isStale.value && drawnBody.value?.points === body.value.points;
    if (!isDrawn) return;
    const placed = {
      ...(isStored("probeAt") && { point: pointOf("point") }),
      ...((isStored("lineFrom") || isStored("lineTo")) && lineEnds()),
      ...(isStored("offset") && { height: planeHeight() }),
    };
    if (Object.keys(placed).length === 0) return;
    untracked(() => settings.restate({ ...placed, ...RELATIVE_PLACES }));
  });
}
