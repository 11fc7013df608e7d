import { Note, NumberInput, Section, Segmented, Select } from "../../ui";
import { depthOf } from "../parts";
import type { Shown } from "../shown";
import { cell, set, state, validCell } from "../state";
import { clampIndex } from "../widgets";
import { breakpoints, frame } from "./timeline";

interface ConditionProps {
  label: string;
  /** Null while it is off. */
  value: number | null;
  /** The value that it starts with. */
  first: number;
  unit?: string;
  onChange(value: number | null): void;
}

function Condition({ label, value, first, unit, onChange }: ConditionProps) {
  return (
    <div class="field condition">
      <label>
        <input
          type="checkbox"
          checked={value !== null}
          onChange={() => onChange(value === null ? first : null)}
        />
        {label}
      </label>
      <NumberInput
        label={`${label} to stop at`}
        value={value ?? first}
        unit={unit}
        step={1}
        onChange={onChange}
      />
    </div>
  );
}

export function BreakpointPanel({ now: { tree } }: { now: Shown }) {
  const held = (value: number | null, count: number) =>
    value === null ? null : clampIndex(value, count);
  const levels = depthOf(tree) + 1;
  return (
    <Section title="Breakpoints">
      <Select
        label="Decision"
        value={state.get("stopDecision") ?? "off"}
        options={[
          ["off", "Off"],
          ["far", "Far (M2L)"],
          ["near", "Near (P2P)"],
          ["split", "Split"],
        ]}
        onChange={(choice) => set({ stopDecision: choice === "off" ? null : choice })}
      />
      <Condition
        label="Cell"
        value={validCell(state.get("stopCell"))}
        first={cell.value ?? frame.value?.step.target ?? 0}
        onChange={(value) => set({ stopCell: held(value, tree.level.length) })}
      />
      <Condition
        label="Level"
        value={state.get("stopLevel")}
        first={levels - 1}
        onChange={(value) => set({ stopLevel: held(value, levels) })}
      />
      <Condition
        label="Near miss"
        value={state.get("stopMiss")}
        first={1}
        unit="% of θ"
        onChange={(value) => set({ stopMiss: value && Math.min(100, Math.abs(value)) })}
      />
      {breakpoints.value.list.length > 1 && (
        <Segmented
          label="Stop on"
          value={state.get("stopOnAll") ? "all" : "any"}
          options={[
            ["any", "Any"],
            ["all", "All at once"],
          ]}
          onChange={(choice) => set({ stopOnAll: choice === "all" })}
        />
      )}
      <Note>The level is the finer cell's. A near miss flips within that share of θ.</Note>
    </Section>
  );
}
