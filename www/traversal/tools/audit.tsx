// What is wrong with the traversal on show.

import { computed, signal } from "@preact/signals";
import type { Finding } from "../../model";
import { Button, format, Icon, Note, Readout, Section } from "../../ui";
import { ofLists } from "../answer";
import { flyTo } from "../camera";
import { openExample } from "../files";
import { at, boxes, css, dot, dots, pairKey, pairLayers, type Scene, sphere } from "../parts";
import { inspector, isForeign, noun, type Shown, unit } from "../shown";
import { inspectPair, isTool, state } from "../state";
import type { Tool } from "../tool";

const FAULT_NAMES: Record<Finding["fault"], string> = {
  missed: "Missed",
  doubled: "Counted twice",
  theta: "Breaks theta",
  radius: "Outside the radius",
  nesting: "Outside the parent",
};

const audited = ofLists(() => (isTool("audit") ? () => inspector.request("audit", null) : null));

/** By its message, which names its cells, so that it outlives another run of the audit. */
const picked = signal<string | null>(null);
const finding = computed(() => audited.value?.findings.find((f) => f.message === picked.value));

const cellsOf = ({ target, source }: Finding) => [target, source].filter((cell) => cell !== null);

function pick(found: Finding): void {
  picked.value = found.message;
  flyTo(cellsOf(found));
}

function scene({ tree }: Shown): Scene {
  const found = finding.value;
  if (!found) {
    const cells = audited.value?.findings.flatMap(cellsOf) ?? [];
    const faulty = boxes(tree, cells, { paint: "alert", width: 2.5, fill: 0.15 });
    const label = "Cells that a finding names";
    const key = cells.length > 0 ? [{ label, color: "alert", mark: "box" } as const] : [];
    return { opacity: cells.length > 0 ? 0.3 : state.get("opacity"), layers: { faulty }, key };
  }
  const { target, source, point, fault } = found;
  if (target !== null && source !== null) {
    const look = { color: "alert", unit: unit.value } as const;
    return {
      layers: pairLayers(tree, tree.points, [target, source], look),
      key: pairKey(tree, [target, source], look, FAULT_NAMES[fault]),
    };
  }
  const [cell] = cellsOf(found);
  const layers = {
    cell: boxes(tree, cellsOf(found), { paint: "ink", width: 2 }),
    own: cell !== undefined && dots(tree, tree.points, cell, "ink"),
  };
  const key = cellsOf(found).map(
    (at) => ({ label: `Cell ${at}, with its points`, color: "ink", mark: "box" }) as const,
  );
  if (point === null) return { layers, key };
  const radius = Math.min(tree.sourceRadius[cell], tree.targetRadius[cell]);
  return {
    layers: {
      ...layers,
      radius: sphere(at(tree.center, cell), radius, "split"),
      point: dot(at(tree.points, tree.order[point]), "alert"),
    },
    key: [
      ...key,
      { label: "Its stated radius", color: "split", mark: "ring" },
      { label: `Point ${point}, the furthest outside`, color: "alert", mark: "dot" },
    ],
  };
}

function Verdict() {
  const [audit, found] = [audited.value, finding.value];
  if (!audit || !audited.isFresh) return <Note>Auditing…</Note>;
  const count = format.counted(audit.findings.length, "fault");
  const [target, source] = found ? cellsOf(found) : [];
  return (
    <div class="stack">
      <p class={audit.sound ? "outcome" : "outcome flagged"}>
        <Icon name={audit.sound ? "check" : "warning"} />{" "}
        <output name="audit" data-value={audit.findings.length}>
          {audit.sound ? "Sound" : audit.listed_all ? count : `More than ${count}`}
        </output>
      </p>
      {audit.sound ? (
        <p>Every target meets every source exactly once, within theta and the radii.</p>
      ) : (
        <p>{found?.message ?? "Click a finding to fly to it."}</p>
      )}
      <div class="row">
        {source !== undefined && (
          <Button label="Inspect this pair" onClick={() => inspectPair([target, source])} />
        )}
        {!isForeign.value && <Button label="Try a faulty trace" onClick={openExample} />}
      </div>
    </div>
  );
}

function Dock() {
  const audit = audited.value;
  const total = (label: string, count: number, thing: string, isBound = false) => (
    <Readout
      label={label}
      colour={count > 0 ? css("alert") : "var(--edge)"}
      value={{
        text: (isBound ? "≥ " : "") + format.count(count),
        unit: count === 1 ? thing : `${thing}s`,
      }}
    />
  );
  const pair = `${noun.value.one} pair`;
  return (
    <div class="panes">
      <Verdict />
      {audit && (
        <div class="stack sum">
          {total(FAULT_NAMES.missed, audit.missed_pairs, pair, !audit.counted_all)}
          {total(FAULT_NAMES.doubled, audit.doubled_pairs, pair, !audit.counted_all)}
          {total(FAULT_NAMES.theta, audit.theta_pairs, "far pair")}
          {total(FAULT_NAMES.radius, audit.radius_cells, "cell")}
          {total(FAULT_NAMES.nesting, audit.nesting_cells, "cell")}
        </div>
      )}
    </div>
  );
}

function Panel() {
  const findings = audited.value?.findings ?? [];
  return (
    <Section title="Findings">
      {findings.length === 0 && <Note>{audited.isFresh ? "None." : "Auditing…"}</Note>}
      <ol class="findings">
        {findings.map((found) => (
          <li key={found.message}>
            <button
              type="button"
              aria-pressed={found === finding.value}
              onClick={() => pick(found)}
            >
              <strong>{FAULT_NAMES[found.fault]}</strong>
              <span class="note">{found.message}</span>
            </button>
          </li>
        ))}
      </ol>
    </Section>
  );
}

export const audit: Tool = {
  label: "Audit",
  question: "Does every target meet every source exactly once?",
  Dock,
  Panel,
  scene,
};
