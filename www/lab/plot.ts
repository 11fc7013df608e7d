// A study's chart as a plot, and how its numbers are written.

import type { Axis, Chart, Curve } from "../model";
import type { Marker, Pen, Plot, Axis as PlotAxis } from "../plot";
import * as format from "../ui/format";
import type { Color } from "../view";

/** An error below this is rounding. No time or size comes near it. */
const ROUNDING = 1e-11;
/** A bound with more points than this is drawn without markers. */
const MOST_MARKERS = 30;

/** The colours avoid those of target, near and far. The shapes tell curves apart without colour. */
const STYLES: readonly (readonly [color: Pen["color"], corners: number, turn: number])[] = [
  ["ink", 24, 0],
  [{ light: "#1a9483", dark: "#45cdb8" }, 3, 0],
  [{ light: "#8a8a1e", dark: "#d2cf5a" }, 3, 0.5],
  [{ light: "#5b3fb5", dark: "#9486ff" }, 4, 0.125],
  [{ light: "#a877d6", dark: "#dfb3ff" }, 4, 0],
  [{ light: "#b5482a", dark: "#ff8f6b" }, 5, 0],
  ["split", 3, 0.25],
  ["ink", 24, 0],
];

/** Parts of a plan that have a colour of their own everywhere on the page. */
const ROLES: Readonly<Record<string, Color>> = {
  "Near field": "near",
  "P2M and L2P matrices": "far",
  Multipoles: "far:1",
};

export function penOf({ label, colour, line, points }: Curve): Pen {
  const [color, corners, turn] = STYLES[colour % STYLES.length];
  const marker: Marker = { corners, turn, radius: 3.6 + 6 / corners };
  const small = points.length > MOST_MARKERS ? undefined : { ...marker, radius: 2.5 };
  const looks = {
    solid: { marker },
    plain: {},
    dashed: { marker, dash: [7, 4] },
    bound: { marker: small, dash: [1.5, 4] },
    front: { marker: { corners: 24, radius: 9, isHollow: true }, width: 0 },
  };
  return { label, color: ROLES[label] ?? color, ...looks[line] };
}

/** Time and storage carry their unit on each number, with a prefix. */
const hasPrefixes = ({ unit }: Axis) => unit === "s" || unit === "B";

export const titleOf = (axis: Axis) =>
  axis.unit && !hasPrefixes(axis) ? `${axis.label} (${axis.unit})` : axis.label;

export function valueText(axis: Axis, value: number): string {
  if (hasPrefixes(axis)) return format.spoken(format.si(value, axis.unit));
  if (Number.isInteger(value)) return format.count(value);
  return Math.abs(value) < 0.01
    ? format.scientific(value)
    : format.compact(value, axis.log ? 3 : 4);
}

const axisOf = (axis: Axis, values: readonly number[]): PlotAxis => ({
  title: titleOf(axis),
  log: axis.log,
  whole: values.every(Number.isInteger),
  ...(hasPrefixes(axis) && { unit: axis.unit }),
});

/**
 * A log axis shows errors of zero or of mere rounding in the decade under all other values. In their
 * own place they would flatten the rest of the plot.
 */
function floorOf(axis: Axis, values: readonly number[]): Pick<PlotAxis, "floor"> {
  if (!axis.log || values.every((value) => value > ROUNDING)) return {};
  const least = Math.min(1, ...values.filter((value) => value > ROUNDING));
  return { floor: { value: Number(`1e${Math.floor(Math.log10(least / 3))}`), label: "exact" } };
}

export function plotOf(chart: Chart): Plot {
  const curves = chart.curves.map((curve) => ({
    ...penOf(curve),
    x: curve.points.map(({ x }) => x),
    y: curve.points.map(({ y }) => y),
  }));
  const [xs, ys] = [curves.flatMap(({ x }) => x), curves.flatMap(({ y }) => y)];
  const y = { ...axisOf(chart.y, ys), ...floorOf(chart.y, ys) };
  return { title: chart.title, x: axisOf(chart.x, xs), y, curves };
}
