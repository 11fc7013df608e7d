// Keeps the comparison in step with the experiment. Side A is the experiment's own solver.

import { computed, effect, signal, untracked } from "@preact/signals";
import {
  catalog,
  delay,
  drawBody,
  drawPaint,
  follow,
  oneOf,
  type Stop,
  solved,
  stopAll,
  type TaskControls,
  viewState,
} from "../app";
import { drawCut, fieldUnit } from "../explore";
import type { Differences, Settings, Solved } from "../model";
import type { Paint } from "../view";
import { Client } from "../worker/client";
import { Cancelled } from "../worker/scheduler";
import { shown } from "./studies";

/** A slider may rest this long before its value is compared. */
const PAUSE_MS = 250;

const isSettings = (value: unknown) => {
  const fields = Object.entries(catalog().defaults.solver);
  const given = (typeof value === "object" && value ? value : {}) as Record<string, unknown>;
  return fields.every(([key, model]) => typeof given[key] === typeof model);
};

export const choices = viewState(
  "compare",
  { against: null as Settings | null, map: "u" as "u" | "h" },
  { against: isSettings, map: oneOf("u", "h") },
);

export const hasAtoms = computed(() => solved.value?.info.tets === 0);

/** What the solver makes of these settings: atoms have no tetrahedra. */
export const forBody = (settings: Settings): Settings =>
  hasAtoms.value && settings.method !== "direct" ? { ...settings, method: "dipole" } : settings;

export function sideB(): Settings {
  const method = hasAtoms.value ? "direct" : "fem-bem";
  return forBody(choices.get("against") ?? { ...catalog().defaults.solver, method });
}

export interface Compared {
  readonly of: Solved;
  readonly settings: readonly [Settings, Settings];
  readonly found: Differences;
}

export const compared = signal<Compared | null>(null);
export const isComparing = signal(false);
/** Why the last comparison gave no result. */
export const failure = signal<string | null>(null);
const attempts = signal(0);

export function retry(): void {
  attempts.value += 1;
}

async function compare(worker: Client, of: Solved, b: Settings, task: TaskControls): Promise<void> {
  const settings: [Settings, Settings] = [forBody(of.experiment.solver), b];
  isComparing.value = true;
  failure.value = null;
  await delay(PAUSE_MS);
  try {
    worker.threads = of.experiment.threads;
    const found = await worker.request("compare", settings, {
      ...task,
      experiment: of.experiment,
    });
    compared.value = { of, settings, found };
  } catch (error) {
    if (!task.isNewest()) return;
    compared.value = null;
    failure.value = error instanceof Cancelled ? "cancelled" : (error as Error).message;
  }
  if (task.isNewest()) isComparing.value = false;
}

function keepCompared(): Stop {
  const against = computed(() => JSON.stringify(sideB()));
  const worker = new Client(solved.peek()?.experiment.threads);
  const stop = follow(
    () => solved.value && { of: solved.value, b: against.value, task: attempts.value },
    ({ of, b }, task) => compare(worker, of, JSON.parse(b), task),
    { label: "Comparing", patienceMs: 0 },
  );
  return stopAll(stop, () => worker.close());
}

function paint(): Paint {
  if (!compared.value || compared.value.of.body !== solved.value?.body) return "body";
  const { u, h } = compared.value.found;
  if (choices.get("map") === "u") return { values: u, title: "u of A minus u of B", unit: "A" };
  const { symbol, unit, factor } = fieldUnit();
  const values = h.map((length) => factor * length);
  return { values, title: `|${symbol} of A minus ${symbol} of B|`, unit, map: "sequential" };
}

/** Compares, and maps the difference, for as long as Compare is on show. */
export function whileComparing(): Stop {
  return effect(() => {
    if (shown.value !== "compare") return;
    return untracked(() => stopAll(keepCompared(), drawBody(), drawCut(), drawPaint(paint)));
  });
}
