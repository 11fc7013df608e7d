import { Note, NumberInput, Section, Segmented, Select, Toggle } from "../../ui";
import { depthOf } from "../parts";
import { isForeign, type Shown } from "../shown";
import { cell, set, state, validCell } from "../state";
import { CellField, clampIndex } from "../widgets";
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
  const [stopCell, someCell] = [
    validCell(state.get("stopCell")),
    cell.value ?? frame.value?.step.target ?? 0,
  ];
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
          ...(isForeign.value ? [["broken", "Breaks its rule"] as const] : []),
        ]}
        onChange={(choice) => set({ stopDecision: choice === "off" ? null : choice })}
      />
      {tree.names ? (
        <>
          <Toggle
            label="At a cell"
            value={stopCell !== null}
            onChange={(isOn) => set({ stopCell: isOn ? someCell : null })}
          />
          {stopCell !== null && (
            <CellField
              label="Cell to stop at"
              value={stopCell}
              anyTree
              onChange={(to) => set({ stopCell: to })}
            />
          )}
        </>
      ) : (
        <Condition
          label="Cell"
          value={stopCell}
          first={someCell}
          onChange={(value) => set({ stopCell: held(value, tree.level.length) })}
        />
      )}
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
        unit={isForeign.value ? "%" : "% of θ"}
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
      <Note>
        The level is the finer cell's. In a near miss, the rule's two sides are within that share.
      </Note>
    </Section>
  );
}
