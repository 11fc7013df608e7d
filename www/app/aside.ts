// The user's own experiment, kept while a lesson puts others on the page.

import type { Experiment } from "../model";
import { openExperiment, snapshot } from "./snapshot";

let aside: Experiment | undefined;

export const keptAside = () => aside;

export function keepAside(own: Experiment | undefined): void {
  aside = own;
}

/** Keeps what is on the page, unless something is kept already. */
export function setAside(): void {
  aside ??= { ...snapshot(), mode: null };
}

/** Puts it on the page again, if there is any. */
export function bringBack(): void {
  const own = aside;
  aside = undefined;
  if (own) openExperiment(own);
}
