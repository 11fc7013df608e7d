// From an address to a running page.

import { computed, effect } from "@preact/signals";
import type { Experiment } from "../model";
import { active, entriesOf, keepMode } from "./active-mode";
import { problem, report, tasks } from "./activity";
import {
  addressedMode,
  firstExperiment,
  keepAddress,
  openingExample,
  recallAside,
} from "./address";
import { takeCamera } from "./snapshot";
import { isSolving, keepSolved, loadCatalog, solved } from "./solver";
import { viewStatus } from "./stage";
import { DEFAULT_MODE, isStarted, modeId } from "./store";

/** What `<html data-state>` says. "solved" waits for the picture as well as for the numbers. */
const state = computed(() => {
  if (problem.value !== null) return "failed";
  const isShown = active.value?.id === modeId.value && viewStatus.value !== "loading";
  const isBusy = isSolving.value || tasks.value.length > 0;
  return solved.value && isShown && !isBusy ? "solved" : "solving";
});

export const whenStarted = new Promise<void>((resolve) => {
  isStarted.subscribe((isTrue) => isTrue && resolve());
});

/** Spares a mode that brings its own experiment the wait for another one's solve. */
async function modesOwnExperiment(): Promise<Experiment | undefined> {
  const entry = entriesOf(addressedMode() ?? DEFAULT_MODE).find(({ words }) => words);
  // If this fails, so does entering the mode, which says why.
  const own = entry?.load().then(({ mode }) => mode.firstExperiment?.());
  return own?.catch(() => undefined);
}

export async function start(): Promise<void> {
  effect(() => document.documentElement.setAttribute("data-state", state.value));
  // The mode's code downloads beside the solver's. If it fails, entering the mode says so.
  for (const entry of entriesOf(addressedMode() ?? DEFAULT_MODE)) entry.load().catch(() => null);
  try {
    const [, example, found] = await Promise.all([
      loadCatalog(),
      openingExample(),
      modesOwnExperiment().then((own) => own ?? firstExperiment()),
      recallAside(),
    ]);
    const first = takeCamera(found ?? example);
    const { camera: _camera, ...view } = example.view;
    keepSolved({ ...first, mode: addressedMode() ?? first.mode }, { ...example, view });
  } catch (error) {
    report(error);
    return;
  }
  keepMode();
  keepAddress();
}
