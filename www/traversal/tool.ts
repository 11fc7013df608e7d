import type { ComponentType } from "preact";
import type { Stop } from "../app";
import type { Scene } from "./parts";
import type { Shown } from "./shown";

/** One tab of the mode: a question, and how the view and the panels answer it. */
export interface Tool {
  readonly label: string;
  /** Shown as the tab's tooltip. */
  readonly question: string;
  readonly Dock: ComponentType<{ now: Shown }>;
  readonly Panel: ComponentType<{ now: Shown }>;
  /** Runs again whenever a signal that it reads changes. */
  scene(now: Shown): Scene | null;
  /** A click on the body. `isOther` is a click with Shift. */
  click?(vertex: number, isOther: boolean): void;
  readonly keys?: Readonly<Record<string, () => void>>;
  /** Runs for as long as the tab is open. */
  enter?(): Stop;
}
