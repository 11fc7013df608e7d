// Long work can end after its experiment has left the page. Its result then goes after that one.

import { type Experiment, inputsOf } from "../model";
import { isEmbedded } from "./display";
import { saveRecent } from "./recent";
import { currentHistory, restore, type Version, version } from "./store";

/** Makes `edited` the step after `earlier`, where Undo, Redo or the end of a lesson will find it. */
export function editEarlier(earlier: Version, edited: Experiment): void {
  const inputs = inputsOf(earlier.experiment);
  const isEarlier = (step: Version) =>
    step.id === earlier.id && inputsOf(step.experiment) === inputs;
  const after = ({ id, experiment: { view, mode } }: Version) => ({
    id,
    experiment: { ...edited, view, mode },
  });
  const withWayBack = (step: Version) =>
    step.beforeLesson && isEarlier(step.beforeLesson)
      ? { ...step, beforeLesson: after(step.beforeLesson) }
      : step;
  const amended = (steps: readonly Version[], at: number) =>
    steps.flatMap((step, index) => (index === at ? [step, after(step)] : [withWayBack(step)]));
  const { past, present, future } = currentHistory();
  const inPast = past.findLastIndex(isEarlier);
  restore({
    past: amended(past, inPast),
    present: withWayBack(present),
    future: amended(future, inPast < 0 ? future.findIndex(isEarlier) : -1),
  });
  // An entry that the page still works on holds what is on the page.
  if (earlier.id !== null && earlier.id !== version.peek().id && !isEmbedded)
    saveRecent(earlier.id, edited, false);
}
