import type { ComponentType } from "preact";
import type { Experiment } from "../model";
import type { MenuItem } from "../ui";
import type { Attachment } from "./attachments";

/** Ends whatever was started. */
export type Stop = () => void;

/** An opened file that is no experiment, such as a trace. */
export type OpenedFile =
  Attachment | { readonly kind: "lesson"; readonly name: string; readonly file: File };

/** What a mode puts on the page. A place that no mode fills takes no room. */
export interface Mode {
  /** The controls: a column of `Section`s. */
  Left?: ComponentType;
  /** The results: a column of `Section`s. */
  Right?: ComponentType;
  /** Under the view, as tall as its content. It stays in the presentation and embed views. */
  Dock?: ComponentType;
  /** Covers the 3D view, for as long as it renders anything. */
  Cover?: ComponentType;
  /** Buttons in the view's top right corner. */
  Tools?: ComponentType;
  /** What a visit to one of the mode's own words starts from, in place of the example. */
  firstExperiment?(): Promise<Experiment>;
  /** Starts drawing. What it returns is called on leaving, and must undo it all. */
  enter?(): Stop;
  /** More entries for the Export menu. It may read signals. */
  exports?(): readonly MenuItem[];
  /** Takes a file of the kind that the mode's entry `opens`. What it throws becomes the alert. */
  open?(file: OpenedFile): void | Promise<void>;
  /** After a reload, takes back a file that it had passed to `attach`. */
  reopen?(file: Attachment): void | Promise<void>;
  /** What is on show but not in a link, such as "the trace run.json". It may read signals. */
  missingFromLinks?(): readonly string[];
}

/** What the page knows of a mode before its code is loaded. */
export interface ModeEntry {
  /** As in `?mode=`. Entries with the same id are shown together, in order. */
  id: string;
  /** The tab's text. An entry that only adds to another has none. */
  label?: string;
  load(): Promise<{ mode: Mode }>;
  opens?: OpenedFile["kind"];
  /** The mode's own words in the address. See `words` and `setWords`. */
  words?: readonly string[];
}
