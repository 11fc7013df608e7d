// The conditions of a simulation.

import { computed } from "@preact/signals";
import { experiment, numbers, viewState, within } from "../app";
import type { Vec3 } from "../model";

export const micromagnetics = computed(() => experiment.value.micromagnetics);

/** A loop goes from `field`, in mT, to its opposite and back. */
export const loop = viewState<{ field: Vec3; steps: number; relaxFirst: boolean }>(
  "simulate",
  { field: [200, 0, 0], steps: 50, relaxFirst: false },
  { field: numbers(3), steps: (steps) => Number.isInteger(steps) && within(1, 1000)(steps) },
);
