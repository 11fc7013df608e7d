// A lesson, once it is read and checked. docs/lessons.md describes the file.

import { PROBLEM_WORDS } from "../../model";
import type { TermKey } from "../../ui";
import type { Camera } from "../../view";
import type { Scene, Setting, Settings } from "../scenes/scene";

export const FORMAT = "tetrapole-lesson";
export const VERSION = 1;

export const addressOf = (settings: Settings): string =>
  PROBLEM_WORDS.filter((word) => word in settings)
    .map((word) => `${word}=${encodeURIComponent(settings[word])}`)
    .join("&");

export interface Lesson {
  readonly title: string;
  /** For the overview. */
  readonly teaches: string | undefined;
  readonly minutes: number | undefined;
  readonly steps: readonly Step[];
  /** Every experiment that the file names, for the solver to check, and where it does so. */
  readonly experiments: readonly { readonly address: string; readonly place: string }[];
}

export interface Step {
  readonly title: string;
  readonly scene: Scene;
  /** With the scene's defaults and the lesson's own settings filled in. */
  readonly set: Settings;
  readonly camera: Partial<Camera>;
  readonly text: Prose;
  readonly question: Question | null;
  readonly task: Prose;
  readonly controls: readonly Control[];
  readonly readouts: readonly (readonly [label: Line, value: Reference])[];
  /** The names of the values that it refers to. */
  readonly uses: ReadonlySet<string>;
}

export interface Question {
  readonly ask: Prose;
  /** The first choice whose `below` the judge stays under is the right one. */
  readonly choices: readonly { readonly text: Line; readonly below: number }[];
  readonly judge: Reference;
  /** What changes once the student has chosen. */
  readonly set: Settings;
  readonly answer: Prose;
}

interface ControlBase {
  readonly setting: string;
  readonly label: string;
  readonly term: TermKey | undefined;
}

export interface SliderControl extends ControlBase {
  readonly min: number;
  readonly max: number | Reference;
  readonly step: number;
  readonly unit: string | undefined;
  /** Steps per second, if it has buttons to step and play. */
  readonly play: number | undefined;
}

export interface ChoiceControl extends ControlBase {
  readonly options: readonly (readonly [text: string, value: Setting])[];
}

export type Control = SliderControl | ChoiceControl;

/** A live value: as it is now, as it was when the step began, or the first over the second. */
export interface Reference {
  readonly name: string;
  readonly time: "now" | "before" | "change";
  readonly asPercent: boolean;
}

export type Span =
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "math"; readonly tex: string; readonly isDisplayed: boolean }
  | { readonly kind: "value"; readonly value: Reference }
  | { readonly kind: "strong" | "em"; readonly line: Line }
  | { readonly kind: "term"; readonly term: TermKey; readonly text: string };

export type Line = readonly Span[];
/** Paragraphs. */
export type Prose = readonly Line[];
