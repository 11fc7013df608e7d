// Which chart of the shown study is on the stage, and which of its curves.

import { computed, signal } from "@preact/signals";
import { METHOD_NAMES } from "../app";
import type { Settings } from "../model";
import type { StudyName } from "../model/study";
import { records } from "./runner";
import { shown } from "./studies";

const tabs = signal<{ readonly [name in StudyName]?: string }>({});
/** The labels of the curves that the user has switched off. */
export const hidden = signal<readonly string[]>([]);

export const record = computed(() =>
  shown.value === "compare" ? undefined : records.value[shown.value],
);

export const chart = computed(() => {
  if (!record.value) return undefined;
  const { results, study } = record.value;
  return results.charts.find(({ name }) => name === tabs.value[study.name]) ?? results.charts[0];
});

/** The chart without its hidden curves. */
export const visibleChart = computed(() => {
  const curves = chart.value?.curves.filter(({ label }) => !hidden.value.includes(label));
  return chart.value && curves && { ...chart.value, curves };
});

export function showChart(name: string): void {
  tabs.value = { ...tabs.value, [shown.value]: name };
}

export function toggleCurve(label: string): void {
  const others = hidden.value.filter((other) => other !== label);
  hidden.value = others.length < hidden.value.length ? others : [...others, label];
}

export const hasTree = ({ method }: Settings) => method === "tet" || method === "dipole";

export function solverName(settings: Settings): string {
  const { method, rule, theta, order } = settings;
  const name = METHOD_NAMES[method];
  return hasTree(settings) ? `${name}, ${rule} rule, θ ${theta}, order ${order}` : name;
}
