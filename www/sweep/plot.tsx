import { computed, signal } from "@preact/signals";
import { AXIS_CURVES, type Curves, experiment, Figure, unitSymbol } from "../app";
import { inputsOf } from "../model";
import { Button, format, Note, Select } from "../ui";
import { record, saveCsv, stop } from "./run";

const chosen = signal<string | null>(null);

const quantities = computed(() => [
  ...new Set(record.value?.rows[0].readings.map(({ quantity }) => quantity)),
]);

/** What the user asked for in particular comes first, then a force, and then the energy. */
const shown = computed(() => {
  const all = quantities.value;
  if (chosen.value !== null && all.includes(chosen.value)) return chosen.value;
  const { key } = record.value?.sweep ?? {};
  const isVaried = (name: string) =>
    name.startsWith("Force") && key?.startsWith(`${name.slice("Force on ".length)}.`);
  const asked = all.find((name) => name === "Tensor" || name === "H at the probe");
  return asked ?? all.find(isVaried) ?? all.findLast((name) => name.startsWith("Force")) ?? all[0];
});

/** A unit that keeps the axis's numbers short, and what to multiply by. */
function scaled(unit: string, largest: number): [unit: string, factor: number] {
  const power = 1000 ** Math.floor(Math.log10(largest) / 3);
  if (!unit || !(largest > 0)) return [unit, 1];
  const prefixed = format.si(power, unit).unit;
  return prefixed === unit ? [unit, 1] : [prefixed, 1 / power];
}

const curves = computed((): Curves | null => {
  if (!record.value) return null;
  const rows = record.value.rows.toSorted((a, b) => a.value - b.value);
  const own = rows.map((row) => row.readings.filter(({ quantity }) => quantity === shown.value));
  const first = own.find((readings) => readings.length > 0) ?? [];
  const [unit, factor] = scaled(
    first[0]?.unit ?? "",
    Math.max(...own.flat().map(({ value }) => Math.abs(value))),
  );
  const withUnit = (label: string, unit: string) => (unit ? `${label} (${unit})` : label);
  const x = withUnit(record.value.sweep.key, unitSymbol(rows[0].unit));
  return {
    x: Float64Array.from(rows, ({ value }) => value),
    titles: { x, y: withUnit(shown.value, unit), at: "At" },
    hasDots: true,
    series: first.map(({ curve }, index) => ({
      ...AXIS_CURVES[first.length === 3 ? index : (index + 2) % 3],
      label: curve || "Value",
      values: Float64Array.from(own, (readings) => factor * (readings[index]?.value ?? Number.NaN)),
    })),
  };
});

export function SweepPlot() {
  const now = record.value;
  if (!now || !curves.value) return null;
  const faulty = now.rows.find(({ notices }) => notices.length > 0);
  const close = () => {
    stop();
    record.value = null;
  };
  const choose = (quantity: string) => {
    chosen.value = quantity;
  };
  return (
    <section aria-label="The sweep's plot">
      <Figure
        curves={curves.value}
        before={
          <Select
            label="Plotted in the sweep"
            bare
            value={shown.value}
            options={quantities.value.map((name) => [name, name] as const)}
            onChange={choose}
          />
        }
        after={
          <>
            <Button label="Save as CSV" onClick={() => saveCsv(now)} />
            <Button label="Close the sweep" icon="close" iconOnly kind="quiet" onClick={close} />
          </>
        }
      />
      {inputsOf(now.own) !== inputsOf(experiment.value) && (
        <Note>The experiment has changed since this sweep.</Note>
      )}
      {faulty && (
        <Note>
          At {format.compact(faulty.value)}: {faulty.notices.join(" ")}
        </Note>
      )}
    </section>
  );
}
