import "temml/dist/Temml-Local.css";
import "./learn.css";
import "./parts/figures.css";
import { client, type Mode, stopAll, watchKeys, words } from "../app";
import { drawStep } from "./drawing";
import { addressOf } from "./format/lesson";
import { OPENED, openLesson } from "./library";
import { keepLive, reading } from "./live";
import { Dock } from "./parts/dock";
import { arrive, goBy, goToNamed, settings } from "./visit";

const ARROWS: Partial<Record<string, 1 | -1>> = { ArrowRight: 1, ArrowLeft: -1 };
/** What a presenter's remote sends. */
const PAGES: Partial<Record<string, 1 | -1>> = { PageDown: 1, PageUp: -1 };

/** A focused slider, choice or 3D view keeps the arrows for itself. */
function commandFor(event: KeyboardEvent): (() => void) | undefined {
  if (event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const usesArrows = event.target instanceof HTMLInputElement;
  const by = PAGES[event.key] ?? (usesArrows ? undefined : ARROWS[event.key]);
  return by && (() => goBy(by));
}

export const mode: Mode = {
  Dock,
  Cover: () => reading.value?.picture.cover ?? null,
  enter: () => stopAll(keepLive(), drawStep(), watchKeys(commandFor)),
  async firstExperiment() {
    await arrive();
    const { threads } = words.peek();
    const own = threads ? `&threads=${encodeURIComponent(threads)}` : "";
    return client.fromAddress(addressOf(settings.peek()) + own);
  },
  missingFromLinks: () => (words.value.lesson === OPENED ? ["the lesson's file"] : []),
  async open(opened) {
    if (opened.kind !== "lesson") return;
    await openLesson(opened.name, opened.file);
    await goToNamed(OPENED);
  },
};
