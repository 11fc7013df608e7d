// The trace's own lists: their colours, their switches, and their rules with a pair's numbers.

import { computed } from "@preact/signals";
import { KIND, type ListKind, type RuleTest } from "../model";
import { format, Note, Swatch } from "../ui";
import type { Color } from "../view";
import { css, kindPalette } from "./parts";
import { shown } from "./shown";
import { set, state } from "./state";

/** Near lists are warm and far ones cool. A second list of a kind takes the next. */
const COLOURS: Record<ListKind, readonly Color[]> = {
  p2p: ["near", "#b5651d", "#d9c24a"],
  m2l: ["far", "far:0", "far:1"],
  m2p: ["#1a9483", "#6fbf73"],
  p2l: ["#8470d6", "#c39be0"],
};
const KIND_NAMES = ["Missed", "Counted twice", "Near (P2P)", "Decided further down"];
const SIGNS: Record<string, readonly [holds: string, fails: string]> = {
  "<": ["<", "≥"],
  "<=": ["≤", ">"],
  ">": [">", "≤"],
  ">=": ["≥", "<"],
};

export const lists = computed(() => shown.value?.overview.lists ?? []);
/** Whether the trace names its own lists and rules. If not, it has a far and a near list, and a theta. */
export const hasOwnRules = computed(() => shown.value?.overview.theta === null);

export function listColour(index: number): Color {
  const { kind } = lists.value[index];
  const earlier = lists.value.slice(0, index).filter((other) => other.kind === kind).length;
  return COLOURS[kind][earlier % COLOURS[kind].length];
}

export function listName(index: number): string {
  const { name, kind } = lists.value[index] ?? { name: "", kind: "" };
  return name.toLowerCase().includes(kind) ? name : `${name} (${kind.toUpperCase()})`;
}

export const isListOn = (name: string | null | undefined) =>
  !shown.value?.file || !state.get("hiddenLists").includes(name ?? "");

function listOfKind(kind: number): number | undefined {
  if (kind < KIND.far) return kind === KIND.near ? 1 : undefined;
  return hasOwnRules.value ? kind - KIND.far : 0;
}

export const isKindOn = (kind: number) =>
  kind === KIND.apart || isListOn(lists.value[listOfKind(kind) ?? -1]?.name);

export function kindName(kind: number): string {
  if (kind === KIND.apart) return "In the same tree";
  return (
    KIND_NAMES[kind] ??
    (hasOwnRules.value ? listName(kind - KIND.far) : `Far (M2L), level ${kind - KIND.far}`)
  );
}

/** The colour of each `KIND`. A list that is switched off is grey. */
export const palette = computed((): Color[] =>
  kindPalette(shown.value?.overview.far_by_level ?? []).map((colour, kind) => {
    if (!isKindOn(kind)) return "body";
    return hasOwnRules.value && lists.value[kind - KIND.far] && kind < KIND.apart
      ? listColour(kind - KIND.far)
      : colour;
  }),
);

export function ListSwitches() {
  const toggle = (name: string) => {
    const others = state.get("hiddenLists").filter((other) => other !== name);
    set({ hiddenLists: isListOn(name) ? [...others, name] : others });
  };
  return (
    <fieldset class="list-switches" aria-label="Lists">
      {lists.value.map(({ name, pairs, accept }, index) => (
        <label key={index} title={accept.join("\n")}>
          <input type="checkbox" checked={isListOn(name)} onChange={() => toggle(name)} />
          <Swatch colour={css(listColour(index))} />
          <span class="name">{listName(index)}</span>
          <span class="value">{format.count(pairs)}</span>
        </label>
      ))}
    </fieldset>
  );
}

function Rule({ test: { list, text, values, left, right, sign, holds } }: { test: RuleTest }) {
  // A near miss needs more digits to show which side is the larger.
  const digits =
    [4, 5, 6, 7].find((count) => left.toPrecision(count) !== right.toPrecision(count)) ?? 4;
  const write = (value: number) => format.compact(value, digits);
  const width = (value: number) =>
    `${(100 * Math.abs(value)) / (Math.max(Math.abs(left), Math.abs(right)) || 1)}%`;
  return (
    <div class="inequality" data-passes={holds}>
      <p>
        <code>{text}</code>
        <span class="label">{lists.value[list]?.name}</span>
      </p>
      <div class="bar">
        <span style={{ width: width(left), background: css(holds ? listColour(list) : "alert") }} />
      </div>
      <div class="bar">
        <span style={{ width: width(right), background: css("ink") }} />
      </div>
      <p>
        <output
          name="inequality"
          class="value"
        >{`${write(left)} ${SIGNS[sign][holds ? 0 : 1]} ${write(right)}`}</output>
        <strong class={holds ? undefined : "flagged"}>{holds ? "holds" : "fails"}</strong>
      </p>
      <Note>{values.map(([name, value]) => `${name}\u00a0=\u00a0${write(value)}`).join(", ")}</Note>
    </div>
  );
}

export function Rules({ tests }: { tests: readonly RuleTest[] }) {
  if (tests.length === 0) return <Note>The trace states no rule to try on this pair.</Note>;
  return (
    <div class="rules">
      {tests.slice(0, 12).map((test, index) => (
        <Rule key={index} test={test} />
      ))}
    </div>
  );
}
