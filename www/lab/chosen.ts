// Which study is on show, which of its charts, and which of that one's curves.

import { computed, signal } from "@preact/signals";
import { isPhone, METHOD_NAMES, setWords, sheet } from "../app";
import { hasTree, type Settings, type StudyName } from "../model";
import { records, running, start, stop } from "./runner";
import { type Choice, shown } from "./studies";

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

/** One click runs a study. One that has points already only shows them. */
export function choose(name: Choice): void {
  setWords({ study: name });
  if (isPhone.value) sheet.value = null;
  if (name === "compare") stop();
  else if (!records.value[name] && running.value?.name !== name) void start(name);
}

export function showChart(name: string): void {
  tabs.value = { ...tabs.value, [shown.value]: name };
}

export function solverName(settings: Settings): string {
  const { method, rule, theta, order } = settings;
  const name = METHOD_NAMES[method];
  return hasTree(method) ? `${name}, ${rule} rule, θ ${theta}, order ${order}` : name;
}
