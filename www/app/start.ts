// From an address to a running page.

import { computed, effect } from "@preact/signals";
import type { Experiment } from "../model";
import { takeRulesFrom } from "../model/rules";
import { loadViewer } from "../runtime/viewer";
import { active, entriesOf, keepMode } from "./active-mode";
import { problem, report, runTask, tasks } from "./activity";
import {
  beforeReloadedLesson,
  beforeReloadedSolve,
  firstMode,
  firstVersion,
  keepAddress,
  openingExample,
} from "./address";
import { namesExperiment } from "./address-words";
import { autosave } from "./autosave";
import { viewStatus } from "./drawing";
import { reopenAttachments } from "./files";
import { recents } from "./recent";
import { takeCamera } from "./snapshot";
import { isGivenUp, isSolving, keepSolved, loadCatalog, solved } from "./solver";
import { pendingWrites } from "./storage";
import { claimId, DEFAULT_MODE, modeId, type Version } from "./store";
import { isReload } from "./tab";
import { words } from "./words";

/** What `<html data-state>` says. "solved" waits for the picture as well as for the numbers. */
const state = computed(() => {
  if (problem.value !== null || isGivenUp.value) return "failed";
  const isShown = active.value?.id === modeId.value && viewStatus.value !== "loading";
  const isBusy = isSolving.value || tasks.value.length > 0 || pendingWrites.value > 0;
  return solved.value && isShown && !isBusy ? "solved" : "solving";
});

const addressedMode = firstMode();

/** A mode that brings its own experiment starts with it, and need not wait for another's solve. */
async function modesOwnVersion(): Promise<Version | undefined> {
  const entry = entriesOf(addressedMode ?? DEFAULT_MODE).find(({ words }) => words);
  // If this fails, so does entering the mode, which says why.
  const own = entry?.load().then(({ mode }) => mode.firstExperiment?.());
  const experiment = await own?.catch(() => undefined);
  return experiment && { experiment, id: null, beforeLesson: await beforeReloadedLesson() };
}

export async function start(): Promise<void> {
  effect(() => document.documentElement.setAttribute("data-state", state.value));
  autosave();
  // The mode's code downloads beside the solver's. If it fails, entering the mode says so.
  for (const entry of entriesOf(addressedMode ?? DEFAULT_MODE)) entry.load().catch(() => null);
  try {
    const [, example, found, previous] = await Promise.all([
      loadCatalog(),
      openingExample(),
      modesOwnVersion().then((own) => own ?? firstVersion()),
      beforeReloadedSolve(),
      loadViewer().then(takeRulesFrom),
    ]);
    // On a first visit the example becomes the user's own, since it replaces nothing.
    const isFirstVisit = recents().length === 0 && !namesExperiment(words.peek(), location.hash);
    const first = found ?? { experiment: example, id: isFirstVisit ? claimId() : null };
    const mode = addressedMode === DEFAULT_MODE ? null : (addressedMode ?? first.experiment.mode);
    // The camera stays where the first experiment puts it.
    const withoutCamera = ({ view: { camera: _camera, ...view }, ...rest }: Experiment) => ({
      ...rest,
      view,
    });
    const back = first.beforeLesson ?? previous;
    keepSolved(
      { ...first, experiment: { ...takeCamera(first.experiment), mode } },
      back && { ...back, experiment: withoutCamera(back.experiment) },
      withoutCamera(example),
    );
  } catch (error) {
    report(error);
    return;
  }
  await runTask("Opening", () => reopenAttachments(isReload));
  keepMode();
  keepAddress();
}
