// What is wrong with the traversal on show.

import { computed, signal } from "@preact/signals";
import type { FaultGroup, Finding } from "../../model";
import { Button, format, Icon, Note, Readout, Section } from "../../ui";
import { ofLists } from "../answer";
import { flyTo } from "../camera";
import { openExample } from "../files";
import { isListOn } from "../lists";
import { at, boxes, css, dot, dots, pairKey, pairLayers, type Scene, sphere } from "../parts";
import { inspector, isForeign, noun, type Shown, tree, unit } from "../shown";
import { inspectPair, isTool, state } from "../state";
import type { Tool } from "../tool";
import { nameOf } from "../widgets";
import { WorkPanel } from "./work";

const FAULT_NAMES: Record<Finding["fault"], string> = {
  missed: "Missed",
  doubled: "Counted twice",
  theta: "Breaks its rule",
  radius: "Outside the radius",
  nesting: "Outside the parent",
};

const audited = ofLists(() => (isTool("audit") ? () => inspector.request("audit", null) : null));

/** By its message, which names its cells, so that it outlives another run of the audit. */
const picked = signal<string | null>(null);
const finding = computed(() => {
  const { findings = [], groups = [] } = audited.value ?? {};
  return [...findings, ...groups.map(({ worst }) => worst)].find(
    ({ message }) => message === picked.value,
  );
});

/** A finding counts a source within the sources' own tree. */
const cellsOf = ({ target, source }: Finding) =>
  [target, source === null ? null : source + (tree.value?.firstSourceCell ?? 0)].filter(
    (cell) => cell !== null,
  );

function pick(found: Finding): void {
  picked.value = found.message;
  flyTo(cellsOf(found));
}

/** A pair that breaks its rule is best seen beside that rule. */
function pickWorst({ worst }: FaultGroup): void {
  const [target, source] = cellsOf(worst);
  if (worst.fault === "theta") inspectPair([target, source]);
  else pick(worst);
}

function scene({ tree }: Shown): Scene {
  const found = finding.value;
  if (!found) {
    const cells = [
      ...new Set(audited.value?.findings.filter(({ list }) => isListOn(list)).flatMap(cellsOf)),
    ];
    const faulty = boxes(tree, cells, { paint: "alert", width: 2.5, fill: 0.15 });
    const label = "Cells that a finding names";
    const key = cells.length > 0 ? [{ label, color: "alert", mark: "box" } as const] : [];
    return { opacity: cells.length > 0 ? 0.3 : state.get("opacity"), layers: { faulty }, key };
  }
  const [{ point, fault }, [target, source]] = [found, cellsOf(found)];
  if (source !== undefined) {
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
    (at) => ({ label: `Cell ${nameOf(at)}, with its points`, color: "ink", mark: "box" }) as const,
  );
  if (point === null) return { layers, key };
  const radius = Math.min(tree.sourceRadius[cell], tree.targetRadius[cell]);
  return {
    layers: {
      ...layers,
      radius: sphere(at(tree.center, cell), radius, "split"),
      point: dot(at(tree.points, point + (found.source === null ? 0 : tree.firstSource)), "alert"),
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
  const all = audit.groups.reduce((sum, group) => sum + group.count, 0);
  const count = format.counted(audit.listed_all ? audit.findings.length : all, "fault");
  const [target, source] = found ? cellsOf(found) : [];
  return (
    <div class="stack">
      <p class={audit.sound ? "outcome" : "outcome flagged"}>
        <Icon name={audit.sound ? "check" : "warning"} />{" "}
        <output name="audit" data-value={audit.findings.length}>
          {audit.sound ? "Sound" : audit.counted_all ? count : `More than ${count}`}
        </output>
      </p>
      {audit.sound ? (
        <p>Every target meets every source exactly once, within the rules and the radii.</p>
      ) : (
        <p>{found?.message ?? "Each finding leads to its cells."}</p>
      )}
      <div class="row">
        {source !== undefined && (
          <Button label="Inspect this pair" onClick={() => inspectPair([target, source])} />
        )}
        {!found && audit.groups.length > 0 && (
          <Button
            label="Go to the worst"
            kind="primary"
            onClick={() => pickWorst(audit.groups[0])}
          />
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
          {total(FAULT_NAMES.theta, audit.theta_pairs, "cell pair")}
          {total(FAULT_NAMES.radius, audit.radius_cells, "cell")}
          {total(FAULT_NAMES.nesting, audit.nesting_cells, "cell")}
        </div>
      )}
    </div>
  );
}

function placeOf({ list, target_level, source_level }: FaultGroup): string {
  const levels = [target_level, source_level].filter((level) => level !== null);
  return [list, levels.length > 0 && `level ${levels.join(" ← ")}`].filter(Boolean).join(", ");
}

function Panel() {
  const FEW = 12;
  const { findings = [], groups = [], profile } = audited.value ?? {};
  const isOn = ({ list }: { list: string | null }) => isListOn(list);
  return (
    <>
      {findings.length > FEW && (
        <Section title="Faults by list and level">
          <ol class="findings">
            {groups
              .filter(isOn)
              .slice(0, 40)
              .map((group) => (
                <li key={group.worst.message}>
                  <button
                    type="button"
                    aria-pressed={group.worst === finding.value}
                    onClick={() => pickWorst(group)}
                  >
                    <strong>
                      {FAULT_NAMES[group.fault]}: {format.count(group.count)}
                    </strong>
                    <span class="note">{placeOf(group)}. Show the worst.</span>
                  </button>
                </li>
              ))}
          </ol>
        </Section>
      )}
      <Section
        key={findings.length > FEW}
        title={findings.length > FEW ? "The first findings" : "Findings"}
        open={findings.length <= FEW}
      >
        {findings.length === 0 && <Note>{audited.isFresh ? "None." : "Auditing…"}</Note>}
        <ol class="findings">
          {findings.filter(isOn).map((found) => (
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
      {profile && <WorkPanel profile={profile} />}
    </>
  );
}

export const audit: Tool = {
  label: "Audit",
  question: "Does every target meet every source exactly once?",
  Dock,
  Panel,
  scene,
};
