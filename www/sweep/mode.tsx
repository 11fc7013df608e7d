// Adds sweeps to Explore: one number is varied, and what it changes is plotted.

import { signal } from "@preact/signals";
import { client, follow, lengthUnit, type Mode, numbers, sheet, solved, viewState } from "../app";
import type { Sweep, SweepVariable, Vec3 } from "../model";
import { Button, Note, NumberField, Section, Select, Toggle, VectorField } from "../ui";
import { SweepPlot } from "./plot";
import { record, running, saveCsv, start, stop } from "./run";

interface Settings {
  key: string;
  /** With null, the usual range for the variable. */
  range: readonly [from: number, to: number] | null;
  steps: number;
  tensor: boolean;
  probe: Vec3 | null;
}

const settings = viewState<Settings>(
  "sweep",
  { key: "", range: null, steps: 10, tensor: false, probe: null },
  {
    range: numbers(2),
    steps: (steps) => Number.isInteger(steps) && Number(steps) > 0,
    probe: numbers(3),
  },
);

const variables = signal<readonly SweepVariable[]>([]);

function usualRange({ key, kind, value }: SweepVariable): readonly [number, number] {
  const round = (x: number) => Number(x.toPrecision(2));
  const { min, max } = solved.value?.info.bounds ?? { min: [0], max: [1] };
  const size = round(Math.max(...max.map((end, axis) => end - min[axis])));
  if (kind === "angle") return [0, 180];
  if (kind === "integer")
    return key === "resolution" ? [3, Math.max(value, 12)] : [value, value + 9];
  if (key.endsWith("gap")) return value > 0 ? [round(value / 5), round(2 * value)] : [0, size / 2];
  if (/\.move\.[xyz]$/.test(key)) return [value, value + size];
  return value === 0 ? [-1, 1] : [round(value / 2), round(2 * value)];
}

/** The sweep that the settings describe for a variable. */
function sweepOf(variable: SweepVariable): Sweep {
  const { key } = variable;
  const [from, to] = (settings.get("key") === key && settings.get("range")) || usualRange(variable);
  return {
    key,
    from,
    to,
    steps: settings.get("steps"),
    tensor: settings.get("tensor"),
    probe: settings.get("probe"),
  };
}

const chosenAmong = (all: readonly SweepVariable[]): SweepVariable | undefined =>
  all.find(({ key }) => key === settings.get("key")) ??
  all.find(({ key }) => key.endsWith("gap")) ??
  all[0];

export function sweepOver(key: string): void {
  if (settings.get("key") !== key) settings.set({ key, range: null }, { undoable: false });
  // On a phone the panel would hide the plot.
  sheet.value = null;
  void start((all) => {
    const variable = chosenAmong(all);
    return variable && sweepOf(variable);
  });
}

function Controls({ variable }: { variable: SweepVariable }) {
  const { key, from, to, steps, tensor, probe } = sweepOf(variable);
  return (
    <>
      <Select
        label="Vary"
        value={key}
        options={variables.value.map((one) => [one.key, one.key] as const)}
        onChange={(chosen) => settings.set({ key: chosen, range: null })}
      />
      <VectorField
        label="Range"
        unit={{ length: lengthUnit.value, angle: "°", integer: "", number: "" }[variable.kind]}
        parts={["from", "to"]}
        value={[from, to] as const}
        onChange={(chosen) => settings.set({ key, range: chosen })}
      />
      <NumberField
        label="Steps"
        step={1}
        value={steps}
        onChange={(to) => settings.set({ steps: Math.round(to) })}
      />
      <Toggle
        label="With the tensor"
        value={tensor}
        onChange={(isOn) => settings.set({ tensor: isOn })}
      />
      <Toggle
        label="With H at a point"
        value={probe !== null}
        onChange={(isOn) => settings.set({ probe: isOn ? [0, 0, 0] : null })}
      />
      {probe && (
        <VectorField
          label="H at"
          unit={lengthUnit.value}
          step={1}
          value={probe}
          onChange={(to) => settings.set({ probe: to })}
        />
      )}
      {running.value ? (
        <Button label="Stop the sweep" onClick={stop} />
      ) : (
        <Button label="Run the sweep" kind="primary" onClick={() => sweepOver(key)} />
      )}
      {key === "resolution" && <Note>Where the curve levels off, the mesh is fine enough.</Note>}
    </>
  );
}

function Panel() {
  const variable = chosenAmong(variables.value);
  const isAssembly = solved.value?.experiment.body.kind === "assembly";
  return (
    <Section
      key={isAssembly}
      title="Sweep"
      summary={variable && `Vary ${variable.key}`}
      open={isAssembly}
    >
      {variable ? (
        <Controls variable={variable} />
      ) : (
        <Note>To move or turn this file, choose Several parts under Mesh.</Note>
      )}
    </Section>
  );
}

export const mode: Mode = {
  Right: Panel,
  Dock: SweepPlot,
  enter: () =>
    follow(
      () => solved.value?.experiment ?? null,
      async (experiment, { isNewest }) => {
        const found = await client
          .request("sweep_variables", null, { experiment })
          .catch(() => null);
        if (found && isNewest()) variables.value = found;
      },
    ),
  exports() {
    const now = record.value;
    return now
      ? [{ label: "Sweep as CSV", hint: "A row per step, in SI units", run: () => saveCsv(now) }]
      : [];
  },
};
