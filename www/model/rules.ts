// The rules that Rust defines and the page needs at once. They run in the viewer's module, on the main
// thread, so an edit never waits for a solve. The page loads that module before it shows any control.

import type { ViewerModule } from "../runtime/viewer.ts";
import type { Accuracy, Edit, Experiment, Settings } from "./generated.ts";
import { SETTINGS } from "./generated.ts";

let rust: ViewerModule;

export function takeRulesFrom(viewer: ViewerModule): void {
  rust = viewer;
}

/** The experiment after some edits. An edit that does not apply to it throws. */
export function applied(experiment: Experiment, edits: readonly Edit[]): Experiment {
  const { view, ...inputs } = experiment;
  const next: Experiment = JSON.parse(
    rust.applyEdits(JSON.stringify(inputs), JSON.stringify(edits)),
  );
  // What has not changed stays the same object, so that nothing that depends on it runs again.
  const entries = Object.entries(next).map(([key, value]) => {
    const old = experiment[key as keyof Experiment];
    return [key, JSON.stringify(old) === JSON.stringify(value) ? old : value];
  });
  return { ...Object.fromEntries(entries), view };
}

/** The edits that set some of the solver's settings. The method and the rule come first. */
export const settingEdits = (settings: Partial<Settings>): Edit[] =>
  SETTINGS.flatMap(({ key }) => {
    const value = settings[key];
    return value === undefined ? [] : [{ kind: "setting", key, value }];
  });

/** The accuracy that theta, order and leaf size amount to, if they are a preset's. */
export const accuracyOf = ({ body, solver }: Experiment): Accuracy | undefined =>
  JSON.parse(rust.accuracyOf(JSON.stringify({ body, solver }))) ?? undefined;

/** Reads a typed number. With `isMs`, it may end in a unit of magnetization, and is given in A/m. */
export const parseQuantity = (text: string, isMs: boolean) => rust.parseQuantity(text, isMs);
