// A curve's line and markers as SVG.

import { cssColor, type Theme } from "../view/palette";
import { type Curve, DOT, type Marker, type Pen, type Point } from "./description";
import { element, short } from "./markup";
import type { Scale } from "./scale";

export interface Look {
  readonly theme: Theme;
  /** The size of the text, in pixels. */
  readonly em: number;
}

/** The text size at which a pen's lengths are pixels. */
export const USUAL_EM = 13;
const MARKED: Marker = { ...DOT, radius: 6 };
/** Browsers draw paths wrongly, or for a long time, if they reach much farther than this. */
const FAR_PIXELS = 1e5;

/** A line is crowded if it travels up and down by more than this many heights of the plot. */
const MOST_SWINGS = 30;

export const colorOf = ({ color }: Pen, theme: Theme) =>
  cssColor(typeof color === "string" ? color : color[theme], theme);

const bounded = (pixel: number) => Math.min(FAR_PIXELS, Math.max(-FAR_PIXELS, pixel));
const joined = (places: readonly Point[]) =>
  `M${places.map(([x, y]) => `${short(x)} ${short(y)}`).join("L")}`;

/**
 * The curve's unbroken stretches, in pixels. Of neighbours that share a column of pixels, only the
 * first, the highest, the lowest and the last are kept. They look the same as all would, and keep
 * the path short however many rows a simulation has.
 */
function stretchesOf({ x, y, marker }: Curve, across: Scale, up: Scale): Point[][] {
  const stretches: Point[][] = [[]];
  const columnOf = (at: number) => Math.floor(across.place(x[at]));
  const isKnown = (at: number) => !Number.isNaN(columnOf(at) + up.place(y[at]));
  for (let first = 0, last = 0; first < x.length; first = ++last) {
    if (!isKnown(first)) {
      stretches.push([]);
      continue;
    }
    const column = columnOf(first);
    let [lowest, highest] = [first, first];
    while (!marker && columnOf(last + 1) === column && isKnown(last + 1)) {
      last++;
      if (y[last] < y[lowest]) lowest = last;
      if (y[last] > y[highest]) highest = last;
    }
    for (const at of new Set([first, Math.min(lowest, highest), Math.max(lowest, highest), last])) {
      stretches.at(-1)?.push([bounded(across.place(x[at])), bounded(up.place(y[at]))]);
    }
  }
  return stretches.filter((stretch) => stretch.length > 0);
}

function line(pen: Pen, stretches: readonly Point[][], { theme, em }: Look): string {
  const { width = 2, dash = [] } = pen;
  return element("path", {
    class: "line",
    d: stretches.map(joined).join(""),
    fill: "none",
    stroke: colorOf(pen, theme),
    "stroke-width": (width * em) / USUAL_EM,
    "stroke-dasharray":
      dash.map((length) => short((length * em) / USUAL_EM)).join(" ") || undefined,
    "stroke-linejoin": "round",
  });
}

function markers(pen: Pen, marker: Marker, places: readonly Point[], { theme, em }: Look): string {
  if (places.length === 0) return "";
  const { corners, radius, turn = 0, isHollow } = marker;
  const [color, size] = [colorOf(pen, theme), (radius * em) / USUAL_EM];
  const outline = ([x, y]: Point) =>
    Array.from({ length: corners }, (_, corner): Point => {
      const angle = 2 * Math.PI * (turn + corner / corners);
      return [x + size * Math.sin(angle), y - size * Math.cos(angle)];
    });
  const paint = isHollow ? { fill: "none", stroke: color, "stroke-width": 1.25 } : { fill: color };
  const d = places.map((place) => `${joined(outline(place))}Z`).join("");
  return element("path", { class: "markers", d, ...paint });
}

/**
 * A line that swings up and down within every few pixels is drawn thin and solid. Its dashes would
 * merge into a pattern, and browsers need far longer than a frame to draw so many of them.
 */
function thinnedIfCrowded(pen: Pen, stretches: readonly Point[][], up: Scale, em: number): Pen {
  const [bottom, top] = up.range.map(up.place);
  const heights = stretches.flat().map(([, y]) => Math.min(bottom, Math.max(top, y)));
  const swing = heights.slice(1).reduce((sum, y, at) => sum + Math.abs(y - heights[at]), 0);
  return swing > MOST_SWINGS * (bottom - top) && pen.width !== 0
    ? { ...pen, dash: [], width: USUAL_EM / em }
    : pen;
}

export function drawCurve(curve: Curve, across: Scale, up: Scale, look: Look): string {
  const stretches = stretchesOf(curve, across, up);
  // A point without neighbours has no line, and would be invisible without a marker.
  const dotted = stretches.filter(({ length }) => curve.marker || length === 1).flat();
  const [x, y] = curve.marked?.map((value) => [value]) ?? [[], []];
  return element(
    "g",
    { "data-curve": curve.label },
    line(thinnedIfCrowded(curve, stretches, up, look.em), stretches, look),
    markers(curve, curve.marker ?? DOT, dotted, look),
    markers(curve, MARKED, stretchesOf({ ...curve, x, y }, across, up).flat(), look),
  );
}

/** A sample of the pen for a legend, 32 wide and 20 high. */
export function drawSample(pen: Pen, theme: Theme): string {
  const look = { theme, em: USUAL_EM };
  const ends = [0, 32].map((x): Point => [x, 10]);
  return line(pen, [ends], look) + (pen.marker ? markers(pen, pen.marker, [[16, 10]], look) : "");
}
