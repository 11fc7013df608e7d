import { Icon } from "../../ui";
import { active } from "../active-mode";
import { Dialogs } from "../dialogs/dialogs";
import { isBare, isEmbedded, isPresenting, sheet } from "../display";
import { HiddenOutputs } from "../outputs";
import { DropZone } from "./drop-zone";
import { Header } from "./header";
import { Slot } from "./slot";
import { StatusLine } from "./status-line";
import { ViewArea } from "./view-area";
import { Welcome } from "./welcome";

const PANELS = [
  { side: "left", place: "Left", label: "Controls" },
  { side: "right", place: "Right", label: "Results" },
] as const;

/** A phone shows one panel at a time, in a sheet under the view. */
function SheetTabs({ panels }: { panels: readonly (typeof PANELS)[number][] }) {
  return (
    <nav class="sheet-tabs" aria-label="Panels">
      {panels.map(({ side, label }) => (
        <button
          key={side}
          type="button"
          aria-expanded={sheet.value === side}
          aria-controls={`panel-${side}`}
          onClick={() => {
            sheet.value = sheet.value === side ? null : side;
          }}
        >
          {label}
          <Icon name="down" />
        </button>
      ))}
    </nav>
  );
}

export function Shell() {
  const parts = active.value?.parts;
  // Until the mode is there, empty panels hold its place.
  const panels = PANELS.filter(({ place }) => parts?.some((part) => part[place]) ?? true);
  const classes = [
    "shell",
    isBare.value && "bare",
    (isEmbedded || isPresenting.value) && "headless",
  ];
  return (
    <div class={classes.filter(Boolean).join(" ")} data-mode={active.value?.id}>
      <Header />
      <main>
        <Welcome />
        <ViewArea hasPanels={panels.length > 0} />
        <section class="dock" aria-label="Under the view">
          <Slot place="Dock" />
        </section>
      </main>
      {panels.length > 0 && <SheetTabs panels={panels} />}
      {panels.map(({ side, place, label }) => (
        <aside
          key={side}
          id={`panel-${side}`}
          class={`panel ${side} ${sheet.value === side ? "raised" : ""}`}
          aria-label={label}
        >
          <Slot place={place} />
        </aside>
      ))}
      <StatusLine />
      <HiddenOutputs />
      <Dialogs />
      <DropZone />
    </div>
  );
}
