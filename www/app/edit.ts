// The user's edits. Rust applies them, by the same rules as the command line's flags.

import type { Edit, Settings } from "../model";
import { applied, settingEdits } from "../model/rules";
import { report } from "./activity";
import { commit, type EditOptions } from "./store";

/** Makes one undo step of one or several edits. If one does not apply, the alert says why. */
export function edit(edits: Edit | readonly Edit[], options?: EditOptions): void {
  try {
    commit((now) => applied(now, [edits].flat()), options);
  } catch (error) {
    report(error);
  }
}

export const editSolver = (settings: Partial<Settings>) => edit(settingEdits(settings));
