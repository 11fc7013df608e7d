import { signal } from "@preact/signals";
import { attach, detach, numbers, oneOf, viewState, within } from "../app";
import { onFieldUnit } from "../explore";
import type { FieldVector, Json, Vec3 } from "../model";

export type VectorPart = "length" | "x" | "y" | "z";

export type Tool = "slice" | "lines" | "probe" | "line" | "tensor";

/**
 * Where the tools are until the user places them: from the magnet's centre, in its longest side.
 * Only what version 0.1 stored has other values than these, until `migratePlaces` converts them.
 */
export const RELATIVE_PLACES = {
  probeAt: [0.25, 0, 0.65] as Vec3,
  lineFrom: [0, 0, -0.9] as Vec3,
  lineTo: [0, 0, 0.9] as Vec3,
  offset: 0,
};

type RelativePlaces = typeof RELATIVE_PLACES;

export interface Settings extends Record<Tool, boolean>, RelativePlaces {
  /** The plane is across this axis. */
  axis: "x" | "y" | "z";
  /** The plane's coordinate on that axis, once the user has placed it. */
  height: number | null;
  /** How far the slice and the lines extend into the air. */
  margin: number;
  quantity: "u" | FieldVector;
  part: VectorPart;
  log: boolean;
  contours: boolean;
  /** The ends of the colour bar, in its unit. With null they follow the values. */
  range: readonly [number, number] | null;
  linesOf: FieldVector;
  linesIn: "plane" | "space";
  lineCount: number;
  /** The probe and the line's ends in the body's coordinates, once the user has placed them. */
  point: Vec3 | null;
  start: Vec3 | null;
  end: Vec3 | null;
  plotted: "u" | FieldVector;
  /** The points of an opened file, in the body's unit, unless they are too many for a link. */
  points: readonly number[];
}

export const MARGINS = [0.05, 3] as const;
export const LINE_COUNTS = [4, 120] as const;
export const MOST_LINKED_POINTS = 200;
/** Beyond this many of the magnet's longest sides, the field is nothing and distances overflow. */
export const FARTHEST = 1e6;

const isPlace = (value: Json) =>
  numbers(3)(value) && (value as Json[]).every(within(-FARTHEST, FARTHEST));

export const settings = viewState<Settings>(
  "field",
  {
    slice: false,
    lines: false,
    probe: false,
    line: false,
    tensor: false,
    axis: "y",
    height: null,
    margin: 0.7,
    quantity: "u",
    part: "length",
    log: true,
    contours: true,
    range: null,
    linesOf: "b",
    linesIn: "plane",
    lineCount: 24,
    point: null,
    start: null,
    end: null,
    plotted: "h",
    points: [],
    ...RELATIVE_PLACES,
  },
  {
    axis: oneOf("x", "y", "z"),
    offset: within(-FARTHEST, FARTHEST),
    margin: within(...MARGINS),
    quantity: oneOf("u", "h", "b"),
    part: oneOf("length", "x", "y", "z"),
    range: numbers(2),
    linesOf: oneOf("h", "b"),
    linesIn: oneOf("plane", "space"),
    lineCount: (count) => Number.isInteger(count) && within(...LINE_COUNTS)(count),
    height: Number.isFinite,
    point: numbers(3),
    start: numbers(3),
    end: numbers(3),
    probeAt: isPlace,
    lineFrom: isPlace,
    lineTo: isPlace,
    plotted: oneOf("u", "h", "b"),
    points: (all) => Array.isArray(all) && all.length % 3 === 0 && all.every(Number.isFinite),
  },
);

onFieldUnit.add(() => settings.get("quantity") === "h" && settings.set({ range: null }));

/** The points of an opened file that are too many for a link. */
export const unlinkedPoints = signal<{ name: string; points: Float64Array } | null>(null);

export function setPoints(name: string, points: Float64Array): void {
  const fits = points.length <= 3 * MOST_LINKED_POINTS;
  unlinkedPoints.value = fits ? null : { name, points };
  settings.set({ points: fits ? [...points] : [] });
  if (fits) detach("probes");
  else void attach({ kind: "probes", name, points });
}
