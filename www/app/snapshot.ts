// The camera travels in links and files as `view.camera`. On the page it lives in the view alone,
// since turning the body is no edit to undo.

import { type Experiment, inputsOf, type Json } from "../model";
import { type Camera, DEFAULT_CAMERA } from "../view";
import { runTask } from "./activity";
import { view } from "./drawing";
import { client } from "./solver";
import { experiment, show, version } from "./store";
import { asRecord, numbers, within } from "./view-state";

const CHECKS = {
  azimuth: within(-1e6, 1e6),
  elevation: within(-90, 90),
  zoom: within(1e-3, 1e6),
  target: numbers(3),
};

function stored({ azimuth, elevation, zoom, target }: Camera): Json {
  const short = (value: number) => Number(value.toFixed(4));
  return {
    azimuth: short(azimuth),
    elevation: short(elevation),
    zoom: short(zoom),
    target: target.map(short),
  };
}

/** The experiment as it is on screen, with the camera: what a link or a saved file holds. */
export function snapshot(): Experiment {
  const now = experiment.peek();
  const camera = stored(view.camera);
  const isHome = JSON.stringify(camera) === JSON.stringify(stored(DEFAULT_CAMERA));
  return isHome ? now : { ...now, view: { ...now.view, camera } };
}

/** Moves the camera to where `saved` has it, and returns the rest. */
export function takeCamera(saved: Experiment): Experiment {
  const { camera, ...others } = saved.view;
  const given = asRecord(camera);
  const valid = Object.entries(CHECKS).filter(([key, check]) => check(given[key] ?? null));
  view.setCamera({
    ...DEFAULT_CAMERA,
    ...Object.fromEntries(valid.map(([key]) => [key, given[key]])),
  });
  return { ...saved, view: others };
}

/**
 * Replaces the whole experiment and the camera. The mode stays, unless `next` names one. Without an
 * `id` to save it under, the user only looks at it.
 */
export function openExperiment(next: Experiment, id: string | null = null): void {
  show({ experiment: { ...takeCamera(next), mode: next.mode ?? experiment.peek().mode }, id });
}

/** The same from the address's words, such as "shape=disk&m=vortex", and settings for the view. */
export async function openWords(address: string, settings: Experiment["view"] = {}): Promise<void> {
  await runTask("Opening", async (task) => {
    const next = await client.fromAddress(address, task);
    const { threads } = experiment.peek();
    const merged = { ...next.view, ...settings };
    openExperiment({ ...next, threads: next.threads ?? threads, view: merged });
  });
}

/** Shows a lesson's experiment. On entering the lesson, what was on the page is remembered. */
export function showLessonExperiment(next: Experiment, isEntering: boolean): void {
  const now = version.peek();
  const { threads, mode, view } = now.experiment;
  const isReplaced = isEntering && inputsOf(next) !== inputsOf(now.experiment);
  const own = isReplaced ? { experiment: { ...snapshot(), mode: null }, id: now.id } : undefined;
  const beforeLesson = now.beforeLesson ?? own;
  show(
    { experiment: { ...next, threads, mode, view }, id: null, beforeLesson },
    { undoable: isEntering },
  );
}

/** Brings back what was on the page before a lesson, if one is on show. */
export function returnFromLesson(): void {
  const { beforeLesson } = version.peek();
  if (beforeLesson) openExperiment(beforeLesson.experiment, beforeLesson.id);
}

/** Lets the lesson's experiment stay on the page when the lesson is left. */
export function stayWithLessonExperiment(): void {
  show({ ...version.peek(), beforeLesson: undefined });
}
