import { numbers, oneOf, viewState, within } from "../app";

export type Axis = "x" | "y" | "z";
export const AXES = ["x", "y", "z"] as const;

export interface Look {
  colour: "u" | "m" | "h" | "region";
  /** "all" is the direction of m, or the length of H. */
  component: "all" | Axis;
  fieldUnit: "A/m" | "mT";
  /** The ends of the colour bar, in its unit. With null it covers the values. */
  range: readonly [number, number] | null;
  contours: boolean;
  opacity: number;
  cut: "off" | Axis;
  /** From 0 to 1 along the axis. */
  cutAt: number;
  cutFlipped: boolean;
  /** About how many. */
  isosurfaces: number;
  arrowsM: boolean;
  arrowsH: boolean;
  /** The force and the torque on each region. */
  forces: boolean;
  arrowCount: number;
  edges: boolean;
  octree: boolean;
  /** With null, the leaves of every level. */
  level: number | null;
  /** A vertex, and how many the body had: on another body the selection lapses. */
  selection: readonly [vertex: number, among: number] | null;
  sources: boolean;
}

export const MOST_ISOSURFACES = 20;
export const ARROW_COUNTS = [50, 3000] as const;

/** How Explore draws the result. */
export const look = viewState<Look>(
  "explore",
  {
    colour: "u",
    component: "all",
    fieldUnit: "A/m",
    range: null,
    contours: true,
    opacity: 1,
    cut: "off",
    cutAt: 0.5,
    cutFlipped: false,
    isosurfaces: 0,
    arrowsM: true,
    arrowsH: false,
    forces: true,
    arrowCount: 500,
    edges: false,
    octree: false,
    level: 2,
    selection: null,
    sources: true,
  },
  {
    colour: oneOf("u", "m", "h", "region"),
    component: oneOf("all", ...AXES),
    fieldUnit: oneOf("A/m", "mT"),
    range: numbers(2),
    opacity: within(0, 1),
    cut: oneOf("off", ...AXES),
    cutAt: within(0, 1),
    isosurfaces: within(0, MOST_ISOSURFACES),
    arrowCount: within(...ARROW_COUNTS),
    level: (level) => level === null || (Number.isInteger(level) && within(0, 255)(level)),
    selection: numbers(2),
  },
);
