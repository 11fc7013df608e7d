// The range, round values and wording of a colour scale.

import type { ColorMap, ScalarPaint } from "./types";

export interface Scale {
  map: ColorMap;
  log: boolean;
  low: number;
  high: number;
  /** Whether any value lies below the range, and above it. */
  exceeded: [boolean, boolean];
}

/** A logarithmic scale spans at most this ratio, unless its range is given. */
const LOG_SPAN = 1e8;

/** The scale on which a paint is drawn, with its defaults filled in. */
export function scaleOf(paint: ScalarPaint): Scale {
  const log = paint.log ?? false;
  const map = paint.map ?? (log ? "sequential" : "diverging");
  let [least, greatest] = [Infinity, -Infinity];
  for (const value of paint.values) {
    if (!Number.isFinite(value) || (log && value <= 0)) continue;
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  const [low, high] = isUsable(paint.range, log) ? paint.range : cover(least, greatest, map, log);
  const slack = log ? 0 : 1e-6 * (high - low);
  return { map, log, low, high, exceeded: [least < low - slack, greatest > high + slack] };
}

function isUsable(range: ScalarPaint["range"], log: boolean): range is readonly [number, number] {
  return !!range?.every(Number.isFinite) && range[0] < range[1] && (!log || range[0] > 0);
}

function cover(least: number, greatest: number, map: ColorMap, log: boolean): [number, number] {
  if (log) {
    if (least > greatest) return [0.1, 1];
    return [Math.min(Math.max(least, greatest / LOG_SPAN), greatest / 2), greatest];
  }
  const size = (least <= greatest && Math.max(-least, greatest)) || 1;
  if (map === "diverging") return [-size, size];
  // Rounding noise on a constant must not fill the map.
  if (greatest - least > 1e-5 * size) return [least, greatest];
  return greatest < 0 && least <= greatest ? [-size, 0] : [0, size];
}

/** From 0 at the low end of the range to 1 at the high end. */
export function placeOf({ log, low, high }: Scale, value: number): number {
  return log ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
}

/** The least of 1, 2 or 5 times a power of ten that is at least `size`. */
export function roundUp(size: number): number {
  const power = 10 ** Math.floor(Math.log10(size));
  return power * ([1, 2, 5].find((digit) => digit * power >= size * (1 - 1e-9)) ?? 10);
}

/** Round values from `low` to `high`, with at most `intervals` between them. */
export function roundValues(low: number, high: number, intervals: number): number[] {
  const step = roundUp((high - low) / intervals);
  const first = Math.ceil(low / step - 1e-9);
  const count = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length: count }, (_, index) => (first + index) * step);
}

export function ticksOf({ log, low, high }: Scale, intervals: number): number[] {
  if (log) {
    const [from, to] = [Math.log10(low), Math.log10(high)];
    const exponents = roundValues(from, to, Math.min(intervals, to - from));
    if (exponents.length >= 2) return exponents.map((exponent) => 10 ** exponent);
    const decade = 10 ** Math.floor(from);
    const steps = [1, 2, 5, 10, 20, 50].map((digit) => digit * decade);
    const within = steps.filter((tick) => tick >= low && tick <= high);
    return within.length >= 2 ? within : [low, high];
  }
  const ticks = roundValues(low, high, intervals);
  return ticks.length >= 3 ? ticks : roundValues(low, high, 1.5 * intervals);
}

export function powerOfTen(exponent: number): string {
  const raised = [...String(exponent)].map((sign) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(sign)] ?? "⁻");
  return `10${raised.join("")}`;
}

/** As short as a round number allows, with a true minus sign. */
export function formatRound(value: number, digits = 7): string {
  const size = Math.abs(value);
  if (size === 0 || (size >= 0.00999 && size < 9999)) {
    return String(Number(value.toPrecision(digits))).replace("-", "−");
  }
  const [mantissa, exponent] = value.toExponential(digits - 1).split("e");
  const power = powerOfTen(Number(exponent));
  return Number(mantissa) === 1 ? power : `${formatRound(Number(mantissa))}×${power}`;
}
