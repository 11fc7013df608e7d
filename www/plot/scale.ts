// From values to pixels: an axis's range, and its ticks.

import * as format from "../ui/format";
import { roundValues } from "../view/scale";
import type { Axis, Range } from "./description";

export interface Scale {
  readonly axis: Axis;
  readonly range: Range;
  /** The pixel of a value, or NaN if the axis cannot show the value. */
  place(value: number): number;
  valueAt(pixel: number): number;
}

export interface Tick {
  readonly value: number;
  readonly label: string;
}

/** The share of the data's span that is left free at each end. */
const MARGIN = 0.05;
/** Values that differ by less than this share are drawn as a constant, and not as magnified noise. */
const FLAT = 1e-7;
/** Within these sizes, no span or margin can overflow or vanish. */
const [SMALLEST, LARGEST] = [1e-250, 1e250];
/** Enough digits to tell the ticks of the narrowest range apart. */
const PRECISION = 10;
const MOST_TICKS = 12;
/** The ticks within one decade, from dense to sparse. */
const DIGITS = [
  [1, 1.5, 2, 3, 4, 5, 6, 7, 8, 9],
  [1, 2, 3, 4, 6, 8],
  [1, 2, 5],
];

/** A value on the axis's even scale, which is its logarithm on a log axis. NaN if it has none. */
function toEven({ log, floor }: Axis, value: number): number {
  const lifted = floor ? Math.max(value, floor.value) : value;
  if (!(Math.abs(lifted) < LARGEST)) return Number.NaN;
  if (!log) return lifted;
  return lifted > SMALLEST ? Math.log10(lifted) : Number.NaN;
}

const fromEven = ({ log }: Axis, even: number) => (log ? 10 ** even : even);

/** Whether the ends, on the even scale, are far enough apart for ticks between them. */
function isSpread({ log }: Axis, low: number, high: number): boolean {
  return high - low > (log ? FLAT : Math.max(FLAT * Math.max(-low, high), SMALLEST));
}

/** The axis's own range if that is usable, and else one that covers `values` with a margin. */
function evenRange(axis: Axis, values: readonly ArrayLike<number>[]): Range {
  const [from, to] = (axis.range ?? []).map((end) => toEven(axis, end));
  if (isSpread(axis, from, to)) return [from, to];
  let [low, high] = [Infinity, -Infinity];
  for (const column of values) {
    for (let at = 0; at < column.length; at++) {
      const even = toEven(axis, column[at]);
      if (even < low) low = even;
      if (even > high) high = even;
    }
  }
  if (low > high) return [0, 1];
  if (isSpread(axis, low, high)) return [low - MARGIN * (high - low), high + MARGIN * (high - low)];
  const size = Math.abs(high);
  const margin = axis.log ? 0.5 : Math.max(size > SMALLEST ? size / 10 : 1, axis.whole ? 1 : 0);
  return [low - margin, high + margin];
}

/** Fits the axis to `values`. The result lays it between the pixels of its low and high ends. */
export function fitted(axis: Axis, values: readonly ArrayLike<number>[]) {
  const [low, high] = evenRange(axis, values);
  return (from: number, to: number): Scale => ({
    axis,
    range: [fromEven(axis, low), fromEven(axis, high)],
    place: (value) => from + (to - from) * ((toEven(axis, value) - low) / (high - low)),
    valueAt: (pixel) => fromEven(axis, low + (high - low) * ((pixel - from) / (to - from))),
  });
}

/** Sets of round values within the range, from dense to sparse. */
function roundSets({ axis, range: [low, high] }: Scale): number[][] {
  if (!axis.log || high < 4 * low) {
    return [10, 7, 5, 3, 2].map((intervals) =>
      roundValues(low, high, intervals).map((value) => Number(value.toPrecision(12))),
    );
  }
  const first = Math.floor(Math.log10(low));
  const decades = Array.from({ length: Math.log10(high) - first + 2 }, (_, at) => first + at);
  const set = (digits: readonly number[], every: number) =>
    decades
      .filter((decade) => decade % every === 0)
      .flatMap((decade) => digits.map((digit) => Number(`${digit}e${decade}`)))
      .filter((value) => value >= low * (1 - 1e-12) && value <= high * (1 + 1e-12));
  return [
    ...DIGITS.map((digits) => set(digits, 1)),
    ...[1, 2, 3, 5, 10, 20, 50, 100].map((every) => set([1], every)),
  ];
}

/** A tick's number in full. A log axis that needs powers of ten uses them for all its ticks. */
function labelOf({ axis: { log, unit }, range: [low, high] }: Scale, value: number): string {
  const usesPowers = log && (low < 1e-3 || high >= 1e6) && (value < 1 || value >= 10);
  const plain = usesPowers ? format.scientific(value, PRECISION) : format.decimal(value, PRECISION);
  const text = unit === undefined ? plain : format.spoken(format.si(value, unit, PRECISION));
  const trimmed = text.replace(/\.0+\b|(\.\d*?)0+\b/, "$1");
  return log ? trimmed.replace(/^1 × /, "") : trimmed;
}

/**
 * The densest round values whose labels stay clear of each other. `room` gives the pixels that a
 * label needs along the axis.
 */
export function ticksOf(scale: Scale, room: (label: string) => number): Tick[] {
  const { whole, floor } = scale.axis;
  const usable = roundSets(scale).filter(({ length }) => length >= 2 && length <= MOST_TICKS);
  const counting = whole ? usable.filter((set) => set.every(Number.isInteger)) : [];
  const sets = (counting.length > 0 ? counting : usable).map((set) =>
    set.map((value) => ({ value, label: labelOf(scale, value) })),
  );
  const areClear = (a: Tick, b: Tick) =>
    Math.abs(scale.place(a.value) - scale.place(b.value)) >= (room(a.label) + room(b.label)) / 2;
  const ends = sets[sets.length - 1].filter((_, at, all) => at === 0 || at === all.length - 1);
  const ticks =
    sets.find((set) => set.slice(1).every((tick, at) => areClear(set[at], tick))) ?? ends;
  return floor ? [floor, ...ticks.filter((tick) => areClear(floor, tick))] : ticks;
}

/** The unit with the SI prefix that keeps the values short, and what to multiply the values by. */
export function prefixed(unit: string, ...columns: readonly Iterable<number>[]) {
  let largest = 0;
  for (const column of columns) {
    for (const value of column) if (Math.abs(value) > largest) largest = Math.abs(value);
  }
  const power = 1000 ** Math.floor(Math.log10(largest) / 3);
  const shown = unit && format.si(power, unit).unit;
  return { unit: shown, factor: shown === unit ? 1 : 1 / power };
}
