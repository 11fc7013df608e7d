// What Explore draws: the result, or a simulation's moving state in its place.

import { computed, signal } from "@preact/signals";
import { solved } from "../app";
import type { SimulationFrame, Solved } from "../model";

export const live = signal<Pick<SimulationFrame, "m" | "u" | "h"> | null>(null);

export const shown = computed((): Solved | null => {
  const [result, frame] = [solved.value, live.value];
  if (!result || frame?.u.length !== result.u.length) return result;
  const [vertices, nodes] = [result.m.length, result.m.length + result.m_at_jumps.length];
  const [m, m_at_jumps] = [frame.m.subarray(0, vertices), frame.m.subarray(vertices, nodes)];
  return { ...result, u: frame.u, h: frame.h, m, m_at_jumps };
});
