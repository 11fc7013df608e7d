// Ranges, ticks and numbers for a chart's axes.

import type { Axis, Chart, Point } from "../model";
import { format } from "../ui";
import { roundValues } from "../view";

const MARGIN = 0.05;
/** The ticks of one decade, from dense to sparse. */
const DIGITS = [[1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9], [1, 2, 3, 4, 5, 6, 8], [1, 2, 5], [1]];

/** An error below this is rounding. No time or size comes near it. */
const ROUNDING = 1e-11;

/**
 * Where a logarithmic y axis shows values of zero or mere rounding, if it has any: the decade under
 * all others. In their own place they would flatten the rest of the plot.
 */
export function floorOf(chart: Chart): number | null {
  const values = chart.curves.flatMap((curve) => curve.points.map(({ y }) => y));
  if (!chart.y.log || values.every((y) => y > ROUNDING)) return null;
  const least = Math.min(1, ...values.filter((y) => y > ROUNDING));
  return Number(`1e${Math.floor(Math.log10(least / 3))}`);
}

/** Each curve's points as they are drawn. */
export function placed(chart: Chart): Point[][] {
  const floor = floorOf(chart) ?? 0;
  return chart.curves.map(({ points }) =>
    points.map((point) => ({ ...point, y: Math.max(point.y, floor) })),
  );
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

export function tickText(axis: Axis, value: number): string {
  return valueText(axis, value)
    .replace(/\.0+(?=\s)/, "")
    .replace(/^1 × /, "");
}

export function rangeOf(axis: Axis, values: readonly number[]): [number, number] {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const pad = MARGIN * (most - least || Math.abs(most) || 1);
  if (!axis.log) return [least - pad, most + pad];
  const margin = Math.max((most / least) ** MARGIN, 1.06);
  return [least / margin, most * margin];
}

/** Round values, as many as leave space for their labels. `room` is about how many fit. */
export function ticksOf(axis: Axis, [least, most]: [number, number], room: number): number[] {
  const within = (values: number[]) => values.filter((value) => value >= least && value <= most);
  if (!axis.log) {
    const round = roundValues(least, most, Math.max(room, 3)).map((tick) =>
      Number(tick.toPrecision(12)),
    );
    return axis.label === "Threads" ? round.filter(Number.isInteger) : round;
  }
  const first = Math.floor(Math.log10(least));
  const decades = Array.from({ length: Math.log10(most) - first + 1 }, (_, index) => first + index);
  const ticks = (digits: readonly number[]) =>
    within(decades.flatMap((decade) => digits.map((digit) => Number(`${digit}e${decade}`))));
  if (decades.length > 4) return everyFew(ticks([1]), room);
  const leastRatio = (most / least) ** (0.6 / room);
  const isClear = (all: number[]) => all.slice(1).every((tick, at) => tick / all[at] > leastRatio);
  return DIGITS.map(ticks).find(isClear) ?? everyFew(ticks([1]), room);
}

const everyFew = (ticks: number[], room: number) =>
  ticks.filter((_, index) => index % Math.ceil(ticks.length / room) === 0);
