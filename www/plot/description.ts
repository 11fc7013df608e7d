// What a plot shows, as plain data. The screen and the exported files are both drawn from it.

import type { Color, Theme } from "../view/palette";

export type Range = readonly [low: number, high: number];
export type Point = readonly [x: number, y: number];

export interface Axis {
  readonly title: string;
  readonly log?: boolean;
  /** Without a range, the axis covers the curves. */
  readonly range?: Range;
  /** A unit that each number carries with its own SI prefix, as in "20 ms". It may be empty. */
  readonly unit?: string;
  /** Whether the axis counts something, so that its ticks are whole numbers. */
  readonly whole?: boolean;
  /** Smaller values are drawn at the floor, whose tick has a word in place of a number. */
  readonly floor?: { readonly value: number; readonly label: string };
}

/** A regular polygon. Lengths are in pixels at the usual text size, and grow with the text. */
export interface Marker {
  readonly corners: number;
  readonly radius: number;
  /** The angle of the first corner from straight up, in turns. */
  readonly turn?: number;
  readonly isHollow?: boolean;
}

/** How a curve looks, in the plot and in its legend. */
export interface Pen {
  readonly label: string;
  readonly color: Color | Readonly<Record<Theme, Color>>;
  /** The width of the line. With 0, only the markers are drawn. */
  readonly width?: number;
  readonly dash?: readonly number[];
  readonly marker?: Marker | undefined;
}

/** The points may come in any order. One that the axes cannot show, such as NaN, leaves a gap. */
export interface Curve extends Pen {
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  /** A place that is singled out by a large dot. */
  readonly marked?: Point | undefined;
}

export interface Plot {
  /** The heading of an exported picture. */
  readonly title?: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly curves: readonly Curve[];
}

export const DOT: Marker = { corners: 24, radius: 3.5 };
export const DASHED = [6, 4] as const;

/** The x, y and z components. The colours avoid those of near, far and target. */
export const COMPONENT_PENS = [
  { color: "#cc6677", dash: [8, 5] },
  { color: "#2f9c8a", dash: [2, 4] },
  { color: "#8470d6", dash: [] },
] as const;

/** A curve's columns from its points. */
export const through = (points: readonly Point[]) => ({
  x: points.map(([x]) => x),
  y: points.map(([, y]) => y),
});
