import { computed, signal } from "@preact/signals";
import { experiment, solved, unitSymbol } from "../app";
import { inputsOf } from "../model";
import { COMPONENT_PENS, DOT, DockPlot, type Plot, prefixed } from "../plot";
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

const withUnit = (label: string, unit: string) => (unit ? `${label} (${unit})` : label);

const plot = computed((): Plot | null => {
  if (!record.value) return null;
  const rows = record.value.rows.toSorted((a, b) => a.value - b.value);
  const own = rows.map((row) => row.readings.filter(({ quantity }) => quantity === shown.value));
  const first = own.find((readings) => readings.length > 0) ?? [];
  const columns = first.map(({ curve }) =>
    own.map((readings) => readings.find((one) => one.curve === curve)?.value ?? Number.NaN),
  );
  const { unit, factor } = prefixed(first[0]?.unit ?? "", ...columns);
  const x = rows.map(({ value }) => value);
  return {
    x: {
      title: withUnit(record.value.sweep.key, unitSymbol(rows[0].unit)),
      whole: x.every(Number.isInteger),
    },
    y: { title: withUnit(shown.value, unit) },
    curves: first.map(({ curve }, index) => ({
      ...COMPONENT_PENS[first.length === 3 ? index : (index + 2) % 3],
      label: curve || "Value",
      marker: DOT,
      x,
      y: columns[index].map((value) => factor * value),
    })),
  };
});

export function SweepPlot() {
  const now = record.value;
  if (!now || !plot.value) return null;
  // The panels already show the notices that a step shares with the experiment itself.
  const isNew = (notice: string) => !solved.value?.summary.notices.includes(notice);
  const faulty = now.rows.find(({ notices }) => notices.some(isNew));
  const close = () => {
    stop();
    record.value = null;
  };
  const choose = (quantity: string) => {
    chosen.value = quantity;
  };
  return (
    <section aria-label="The sweep's plot">
      <DockPlot
        plot={plot.value}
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
          At {format.compact(faulty.value)}: {faulty.notices.filter(isNew).join(" ")}
        </Note>
      )}
    </section>
  );
}
