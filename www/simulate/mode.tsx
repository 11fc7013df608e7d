// Relax, Play and Loop, under Explore's view.

import { computed, signal } from "@preact/signals";
import {
  client,
  drawKey,
  drawLayer,
  experiment,
  fileStem,
  isEmbedded,
  isPhone,
  type Mode,
  runTask,
  solved,
  stopAll,
} from "../app";
import { live, micromagnetics, Notices, sidesOf } from "../explore";
import { simulatedId } from "../model";
import { DockPlot } from "../plot";
import { Button, download, format, Note, Segmented, Term, Value } from "../ui";
import type { Layer } from "../view";
import { plotsOf } from "./plots";
import { isKeptCurrent, type Moment, type RunRecord, record, setRecord } from "./record";
import { type Kind, keepMoment, pause, running, start } from "./run";

const APPLIED = "#b5482a";
const ACTIONS = [
  ["relax", "Relax"],
  ["evolve", "Play"],
  ["hysteresis", "Loop"],
] as const;
const PLOTS = [
  [0, "m"],
  [1, "Energy"],
] as const;

const plots = computed(() => (record.value ? plotsOf(record.value) : []));
const plotOnPhone = signal(0);

/** The run's verdict and notices hold only for the inputs that they were reached with. */
const isCurrent = computed(() =>
  record.value?.ranOn ? running.value !== null : isKeptCurrent.value,
);

/** The moment in the view, else the moment that was kept. */
const moment = computed(() => {
  const now = record.value;
  return (
    now?.moments.find(({ m }) => m === live.value?.m) ?? now?.kept?.moment ?? now?.moments.at(-1)
  );
});

const appliedField = computed(() =>
  live.value && record.value?.protocol.kind === "hysteresis" && moment.value
    ? moment.value.now.field
    : micromagnetics.value.field,
);

function fieldArrow(): Layer | null {
  const [bounds, field] = [solved.value?.info.bounds, appliedField.value];
  const strength = Math.hypot(...field);
  if (!bounds || strength === 0) return null;
  const length = 0.22 * Math.max(...sidesOf(bounds));
  const vectors = field.map((part) => (length * part) / strength);
  const middle = [0, 1].map((axis) => (bounds.min[axis] + bounds.max[axis]) / 2);
  const positions = [...middle, bounds.max[2] + 0.8 * length].map(
    (at, axis) => at - vectors[axis] / 2,
  );
  return { kind: "arrows", positions, vectors, paint: APPLIED, width: 6, behind: "top" };
}

function fieldKey() {
  const millitesla = 1e3 * Math.hypot(...appliedField.value);
  return millitesla > 0
    ? [
        {
          label: `Applied field, ${format.compact(millitesla)} mT`,
          color: APPLIED,
          mark: "arrow",
        } as const,
      ]
    : null;
}

function Action({ kind, label }: { kind: Kind; label: string }) {
  if (running.value?.name === kind)
    return <Button label="Pause" icon="pause" kind="primary" onClick={pause} />;
  return (
    <Button
      label={label}
      {...(kind === "evolve" && { icon: "play" })}
      onClick={() => start(kind)}
    />
  );
}

function Status({ of: { protocol }, at: { now, outcome } }: { of: RunRecord; at: Moment }) {
  if (protocol.kind === "evolve")
    return <Value value={format.si(now.time, "s")} output={["time", now.time]} />;
  if (protocol.kind === "hysteresis")
    return <Value value={{ text: format.compact(1e3 * Math.hypot(...now.field)), unit: "mT" }} />;
  if (!isCurrent.value) return null;
  return (
    <span>
      {outcome.converged ? "Relaxed" : `Iteration ${outcome.iterations}`},{" "}
      <Term of="torque">torque</Term>{" "}
      <Value value={format.si(now.torque, "T", 2)} output={["torque", now.torque]} />
    </span>
  );
}

function Moments({ of, at }: { of: RunRecord; at: Moment }) {
  const { moments, kept } = of;
  const [index, last] = [moments.indexOf(at), moments.length - 1];
  const isState = at === kept?.moment && kept.id === simulatedId(experiment.value);
  const close = () => {
    setRecord(null);
    live.value = null;
  };
  return (
    <>
      <input
        type="range"
        aria-label="Moment"
        style={{ "--filled": index / (last || 1) }}
        max={last}
        value={index}
        onInput={(event) => {
          live.value = moments[event.currentTarget.valueAsNumber];
        }}
      />
      {!isState && (
        <Button label="Use this moment" kind="primary" onClick={() => keepMoment(of, at)} />
      )}
      <Button label="Close the plots" icon="close" iconOnly kind="quiet" onClick={close} />
    </>
  );
}

function Plots() {
  const all = plots.value;
  const isCrowded = isPhone.value && all.length > 1;
  const choose = (index: number) => {
    plotOnPhone.value = index;
  };
  const choice = isCrowded && (
    <Segmented label="Plotted" bare value={plotOnPhone.value} options={PLOTS} onChange={choose} />
  );
  return (
    <div class="simulation-plots">
      {(isCrowded ? [all[plotOnPhone.value]] : all).map((shown, index) => (
        <DockPlot key={index} plot={shown} before={choice} />
      ))}
    </div>
  );
}

function Dock() {
  const [now, at] = [record.value, moment.value];
  if (solved.value?.info.tets === 0 || (isEmbedded && !experiment.value.micromagnetics))
    return null;
  return (
    <section class="simulation" aria-label="Simulation">
      <div class="row">
        {ACTIONS.map(([kind, label]) => (
          <Action key={kind} kind={kind} label={label} />
        ))}
        {now && at ? (
          <Status of={now} at={at} />
        ) : (
          !isPhone.value && <span class="note">Let m move under its own field</span>
        )}
        {now && at && !running.value && <Moments of={now} at={at} />}
      </div>
      <Plots />
      {isCurrent.value && <Notices of={at?.outcome.notices} />}
      {now && !isCurrent.value && <Note>The experiment has changed since this run.</Note>}
    </section>
  );
}

async function saveTable({ protocol, readings }: RunRecord): Promise<void> {
  await runTask("Exporting", async (task) => {
    const text = await client.request("simulation_csv", [protocol, readings], task);
    download(`${fileStem(experiment.peek())}-${protocol.kind}.csv`, text, "text/csv");
  });
}

export const mode: Mode = {
  Dock,
  enter: () =>
    stopAll(drawLayer("simulate/field", fieldArrow), drawKey("simulate/field", fieldKey), pause),
  exports() {
    const now = record.value;
    return now
      ? [
          {
            label: "Simulation as CSV",
            hint: "The numbers of its plots, in SI units",
            run: () => saveTable(now),
          },
        ]
      : [];
  },
};
