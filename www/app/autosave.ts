// Saves the user's own work in the browser. Nothing that they only look at is ever saved.

import { effect, untracked } from "@preact/signals";
import { protectFiles } from "../worker/files";
import { entriesOf } from "./active-mode";
import { attachedIds } from "./attachments";
import { isEmbedded } from "./display";
import { view } from "./drawing";
import { recents, saveRecent } from "./recent";
import { snapshot } from "./snapshot";
import { isStale, solved } from "./solver";
import { idsNeededBy } from "./storage";
import { isStarted, modeId, reachableExperiments, version } from "./store";
import { tabSlots } from "./tab";

const CAMERA_DELAY_MS = 250;

function filesInUse(): string[] {
  const experiments = [...recents().map((entry) => entry.experiment), ...reachableExperiments()];
  return [...experiments.flatMap(idsNeededBy), ...attachedIds(), ...tabSlots];
}

/** Call this before any file is opened, even one in the page's address. */
export function autosave(): void {
  protectFiles(filesInUse);
  if (isEmbedded) return;
  let savedId: string | null | undefined;
  // Only what has been solved is saved, so a change that is refused or cancelled replaces nothing.
  const save = () => {
    if (!isStarted.peek() || !solved.peek() || isStale.peek()) return;
    const { id } = version.peek();
    const isLesson = entriesOf(modeId.peek()).some((entry) => entry.opens === "lesson");
    if (id !== null && !isLesson)
      saveRecent(id, snapshot(), savedId !== undefined && id !== savedId);
    savedId = id;
  };
  effect(() => {
    if (isStarted.value) void [version.value, solved.value];
    untracked(save);
  });
  let timer: ReturnType<typeof setTimeout> | undefined;
  view.on("camera", () => {
    clearTimeout(timer);
    timer = setTimeout(save, CAMERA_DELAY_MS);
  });
}
