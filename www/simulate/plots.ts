// A run's readings as curves.

import { AXIS_CURVES, type Curves } from "../app";
import type { Energies, SimulationReading } from "../model";
import { format } from "../ui";
import type { Color } from "../view";
import type { RunRecord } from "./record";

const ENERGIES: readonly (readonly [keyof Energies, string, Color, readonly number[]])[] = [
  ["total", "Total", "ink", []],
  ["demag", "Stray", "#1a9483", [8, 5]],
  ["exchange", "Exchange", "#b5482a", [2, 4]],
  ["anisotropy", "Anisotropy", "#8470d6", [8, 3, 2, 3]],
  ["dmi", "DMI", "#8a8a1e", [4, 4]],
  ["zeeman", "Applied", "split", [12, 4]],
];

const dot = (a: readonly number[], b: readonly number[]) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** The loop, or else the mean m and the energies. */
export function curvesOf({ protocol, readings }: RunRecord): Curves[] {
  if (readings.length === 0) return [];
  if (protocol.kind === "hysteresis") {
    const { from, steps } = protocol;
    const length = Math.hypot(...from) || 1;
    const x = Float64Array.from(
      { length: steps + 1 },
      (_, at) => 1e3 * length * ((2 * at) / steps - 1),
    );
    const branch = (row: (at: number) => number) =>
      x.map((_, at) =>
        readings[row(at)] ? dot(readings[row(at)].mean_m, from) / length : Number.NaN,
      );
    const series = [
      { ...AXIS_CURVES[0], dash: [], label: "Falling", values: branch((at) => steps - at) },
      { ...AXIS_CURVES[1], dash: [8, 5], label: "Rising", values: branch((at) => steps + at) },
    ];
    return [{ x, titles: { x: "Applied field (mT)", y: "m along it", at: "At" }, series }];
  }
  const column = (of: (reading: SimulationReading, at: number) => number) =>
    Float64Array.from(readings, of);
  const isTimed = protocol.kind === "evolve";
  const x = column(({ time }, at) => (isTimed ? 1e12 * time : at));
  const titles = { x: isTimed ? "Time (ps)" : "Iteration", at: "At" };
  const m = AXIS_CURVES.map((look, axis) => ({
    ...look,
    label: `m${"xyz"[axis]}`,
    values: column(({ mean_m }) => mean_m[axis]),
  }));
  const largest = readings.reduce(
    (most, { energies }) => Math.max(most, ...Object.values(energies).map(Math.abs)),
    1e-24,
  );
  const power = 1000 ** Math.floor(Math.log10(largest) / 3);
  const energies = ENERGIES.map(([key, label, colour, dash]) => ({
    label,
    colour,
    dash,
    values: column(({ energies }) => energies[key] / power),
  }));
  return [
    { x, titles: { ...titles, y: "Mean m" }, series: m },
    {
      x,
      titles: { ...titles, y: `Energy (${format.si(power, "J").unit})` },
      series: energies.filter(({ values }, at) => at === 0 || values.some((value) => value !== 0)),
    },
  ];
}
