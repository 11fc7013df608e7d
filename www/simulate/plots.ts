// A run's readings as plots.

import type { Energies, SimulationReading, Vec3 } from "../model";
import { COMPONENT_PENS, type Pen, type Plot, prefixed } from "../plot";
import type { RunRecord } from "./record";

type Readings = readonly SimulationReading[];

const ENERGIES: readonly (readonly [keyof Energies, Pen])[] = [
  ["total", { label: "Total", color: "ink", width: 3 }],
  ["demag", { label: "Stray", color: "#1a9483", dash: [8, 5] }],
  ["exchange", { label: "Exchange", color: "#b5482a", dash: [2, 4] }],
  ["anisotropy", { label: "Anisotropy", color: "#8470d6", dash: [8, 3, 2, 3] }],
  ["dmi", { label: "DMI", color: "#8a8a1e", dash: [4, 4] }],
  ["zeeman", { label: "Applied", color: "split", dash: [12, 4] }],
];

/** The loop falls from the field `from` to its opposite in `steps`, and then rises again. */
function loop(readings: Readings, from: Vec3, steps: number): Plot {
  const length = Math.hypot(...from);
  const along = ([x, y, z]: Vec3) => (x * from[0] + y * from[1] + z * from[2]) / (length || 1);
  const branch = (rows: Readings) => ({
    x: rows.map(({ field }) => 1e3 * along(field)),
    y: rows.map(({ mean_m }) => along(mean_m)),
  });
  const [falling, rising] = COMPONENT_PENS.map(({ color }) => color);
  return {
    x: { title: "Applied field (mT)", range: [-1050 * length, 1050 * length] },
    y: { title: "m along it" },
    curves: [
      { label: "Falling", color: falling, width: 3, ...branch(readings.slice(0, steps + 1)) },
      { label: "Rising", color: rising, dash: [8, 5], ...branch(readings.slice(steps)) },
    ],
  };
}

/** The loop, or else the mean m and the energies. */
export function plotsOf({ protocol, readings }: RunRecord): Plot[] {
  if (readings.length === 0) return [];
  if (protocol.kind === "hysteresis") return [loop(readings, protocol.from, protocol.steps)];
  const isTimed = protocol.kind === "evolve";
  const x = readings.map(({ time }, at) => (isTimed ? 1e12 * time : at));
  const axis = { title: isTimed ? "Time (ps)" : "Iteration", whole: !isTimed };
  const m = COMPONENT_PENS.map((pen, part) => ({
    ...pen,
    label: `m${"xyz"[part]}`,
    x,
    y: readings.map(({ mean_m }) => mean_m[part]),
  }));
  const joules = ENERGIES.map(([key, pen]) => ({
    ...pen,
    y: readings.map(({ energies }) => energies[key]),
  })).filter(({ y }, at) => at === 0 || y.some((value) => value !== 0));
  const { unit, factor } = prefixed("J", ...joules.map(({ y }) => y));
  const energies = joules.map((curve) => ({ ...curve, x, y: curve.y.map((y) => factor * y) }));
  return [
    { x: axis, y: { title: "Mean m" }, curves: m },
    { x: axis, y: { title: `Energy (${unit})` }, curves: energies },
  ];
}
