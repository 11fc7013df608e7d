// Adds the field's tools to Explore. Only their switches are here: the rest loads on first use.

import { computed, effect, signal, untracked } from "@preact/signals";
import { type Mode, runTask, stopAll } from "../app";
import { Chips, Note, Section } from "../ui";
import { migratePlaces } from "./places";
import { setPoints, settings, type Tool, unlinkedPoints } from "./settings";

const TOOLS: readonly (readonly [Tool, string])[] = [
  ["slice", "Slice"],
  ["lines", "Field lines"],
  ["probe", "Probe"],
  ["line", "Line probe"],
  ["tensor", "Tensor"],
];

const tools = signal<typeof import("./tools") | null>(null);

const isInUse = computed(
  () =>
    TOOLS.some(([tool]) => settings.get(tool)) ||
    settings.get("points").length > 0 ||
    unlinkedPoints.value !== null,
);

/** `then` runs within the task, so that the page does not look finished in between. */
function withTools(then?: (loaded: typeof import("./tools")) => void): void {
  void runTask("Loading", async () => {
    const loaded = await import("./tools");
    tools.value = loaded;
    then?.(loaded);
  });
}

function Panel() {
  const Details = tools.value?.Details;
  const chip = ([tool, label]: (typeof TOOLS)[number]) => ({
    label,
    value: settings.get(tool),
    onChange(isOn: boolean) {
      settings.set({ [tool]: isOn });
      if (isOn && tools.peek()) tools.peek()?.introduce(tool);
      else if (isOn) withTools((loaded) => loaded.introduce(tool));
    },
  });
  return (
    <Section title="Field in space">
      <Chips label="Field tools" items={TOOLS.map(chip)} />
      {!isInUse.value && <Note>Look into the air around the body, or open a CSV of probes.</Note>}
      {Details && <Details />}
    </Section>
  );
}

function Dock() {
  const LinePlot = tools.value?.LinePlot;
  return LinePlot ? <LinePlot /> : null;
}

export const mode: Mode = {
  Right: Panel,
  Dock,
  enter: () =>
    stopAll(
      migratePlaces(),
      effect(() => {
        if (isInUse.value && !tools.value) untracked(withTools);
      }),
      effect(() => {
        const loaded = tools.value;
        return untracked(() => loaded?.start());
      }),
    ),
  exports: () => tools.value?.exports() ?? [],
  open(file) {
    if (file.kind !== "probes") return;
    setPoints(file.name, file.points);
    withTools((loaded) => loaded.showPoints());
  },
  reopen(file) {
    if (file.kind === "probes") unlinkedPoints.value = file;
  },
  missingFromLinks: () =>
    unlinkedPoints.value ? [`the probes of ${unlinkedPoints.value.name}`] : [],
};
