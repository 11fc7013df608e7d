// The traversal on show beside one that was pinned: another setting, or another trace.

import { computed, effect, signal } from "@preact/signals";
import { editSolver, METHOD_NAMES, report, type Stop, sampledError } from "../../app";
import type { Settings, Summary, TraceComparison, Transition } from "../../model";
import { physicsOf } from "../../model";
import { Button, Fold, format, Note, Readout, Section, Table, Value } from "../../ui";
import type { Paint } from "../../view";
import { ofLists } from "../answer";
import type { Scene } from "../parts";
import { inspector, isChanging, noun, result, type Shown, shown } from "../shown";
import { inspectPair, isTool, set, state } from "../state";
import type { Tool } from "../tool";
import { PairTable } from "../widgets";
import { MatrixView, marked } from "./matrix-view";

type Named = Pick<Shown, "settings" | "file">;

export const pinned = signal<(Named & Pick<Shown["tree"], "names">) | null>(null);

/** What the solver made of the pinned settings, and for which body and state. */
const measured = signal<{ inputs: string; summary: Summary; error: number } | null>(null);

function pin(now: Shown | null): void {
  if (isChanging()) return;
  inspector.request("pin", now !== null).catch(report);
  measured.value = null;
  pinned.value = now && { settings: now.settings, file: now.file, names: now.tree.names };
}

export function measurePinned(): Stop {
  return effect(() => {
    const [solved, error] = [result.value, sampledError.value?.error];
    const isPinned =
      JSON.stringify(solved?.experiment.solver) === JSON.stringify(pinned.value?.settings);
    if (!solved || !isPinned || error === undefined) return;
    measured.value = { inputs: physicsOf(solved.experiment), summary: solved.summary, error };
  });
}

const compared = ofLists(() => {
  if (!pinned.value || !isTool("compare")) return null;
  return async (): Promise<
    { found: TraceComparison; values: Float64Array } | { refusal: string }
  > => {
    const asked = [
      inspector.request("compare_with_pin", null),
      inspector.request("per_vertex", "changed"),
    ] as const;
    marked.value = { shown: shown.peek() };
    return Promise.all(asked).then(
      ([found, values]) => ({ found, values }),
      (error: Error) => ({ refusal: error.message }),
    );
  };
});

const changes = computed(() =>
  compared.value && "found" in compared.value ? compared.value : null,
);

function scene(): Scene {
  const values = changes.value?.values;
  const most = values?.reduce((a, b) => Math.max(a, b), 1) ?? 1;
  const [title, unit] = ["Sources in changed pairs", `per ${noun.value.one}`];
  const paint: Paint | undefined = values && {
    values,
    title,
    unit,
    map: "sequential",
    range: [0, most],
  };
  return { paint, opacity: state.get("opacity"), layers: {}, key: [] };
}

/** Theta, and whatever else sets it apart from `other`. */
function nameOf({ file, settings }: Named, other: Named): string {
  if (!settings) return file ?? "";
  const words = ({ method, rule, order, leaf }: Settings) => [
    `order ${order}`,
    `leaf ${leaf}`,
    `${rule} rule`,
    METHOD_NAMES[method],
  ];
  const shared = words(other.settings ?? settings);
  return [`θ ${settings.theta}`, ...words(settings).filter((word) => !shared.includes(word))].join(
    ", ",
  );
}

function change(before: number | undefined, after: number | undefined): string {
  if (!before || after === undefined) return "";
  if (before === after) return "same";
  const share = after / before;
  if (share >= 2) return `× ${format.decimal(share, 2)}`;
  return `${share > 1 ? "+" : ""}${format.compact(100 * (share - 1), 2)}%`;
}

function Figures({ found: { before, after } }: { found: TraceComparison }) {
  const solved = result.value;
  const old =
    solved && measured.value?.inputs !== physicsOf(solved.experiment) ? null : measured.value;
  const error = solved ? sampledError.value?.error : undefined;
  const megabytes = (value: number) => format.spoken(format.bytes(value));
  const rows: [string, number | undefined, number | undefined, (value: number) => string][] = [
    ["Cells", before.cells, after.cells, format.count],
    [`Near pairs of ${noun.value.many}`, before.near_pairs, after.near_pairs, format.count],
    ["M2L pairs of cells", before.m2l_pairs, after.m2l_pairs, format.count],
    ["Memory", old?.summary.bytes, solved?.summary.bytes, megabytes],
    ["Relative error of u", old?.error, error, format.scientific],
  ];
  const known = rows.filter(([, was, is]) => was !== undefined || is !== undefined);
  return (
    <Table class="figures" label="Work and error" head={[null, "Pinned", "Now", "Change"]}>
      {known.map(([name, was, is, write]) => (
        <tr key={name}>
          <th scope="row">{name}</th>
          <td>
            <Value value={was === undefined ? "–" : write(was)} />
          </td>
          <td>
            <Value value={is === undefined ? "–" : write(is)} />
          </td>
          <td class="value">{change(was, is)}</td>
        </tr>
      ))}
    </Table>
  );
}

function Dock({ now }: { now: Shown }) {
  const [held, answer] = [pinned.value, compared.value];
  const settings = now.settings && held?.settings;
  return (
    <div class="panes">
      <div class="stack narrow">
        {held ? (
          <>
            <Readout label="Pinned" value={nameOf(held, now)} />
            <Readout label="Now" value={nameOf(now, held)} />
          </>
        ) : (
          <p>
            Pin this traversal, then move theta or the leaf size, or open a trace of the same
            points.
          </p>
        )}
        <div class="row tight">
          <Button label="Pin this" kind={held ? "plain" : "primary"} onClick={() => pin(now)} />
          {settings && <Button label="Go back to it" onClick={() => editSolver(settings)} />}
          {held && <Button label="Unpin" onClick={() => pin(null)} />}
        </div>
      </div>
      {changes.value && <Figures found={changes.value.found} />}
      {answer && "refusal" in answer && <p class="flagged sentence">{answer.refusal}.</p>}
    </div>
  );
}

function transitionName({ from, to }: Transition): string {
  if (from && to) return `${from.replace(/^(far|near)$/, format.capitalised)}, now ${to}`;
  return from ? `No longer ${from}` : `Newly ${to}`;
}

function Panel() {
  const found = changes.value?.found;
  if (!found) return null;
  return (
    <Section title="Pairs that changed">
      {found.parting && (
        <>
          <h3>Where they part</h3>
          <Note>{found.parting.message}</Note>
          {found.parting.after !== null && (
            <Button
              label="Go to that step"
              onClick={() => set({ tool: "steps", step: found.parting?.after ?? 0 })}
            />
          )}
        </>
      )}
      {found.transitions.map((transition) => (
        <Fold
          key={transitionName(transition)}
          title={transitionName(transition)}
          summary={format.count(transition.count)}
        >
          <PairTable
            label={transitionName(transition)}
            columns={[`Pairs of ${noun.value.many}`]}
            rows={transition.largest.map(({ before, after, point_pairs }) => ({
              pair: after,
              name: before
                ? `pinned ${before.map((cell) => pinned.value?.names?.[cell] ?? cell).join(" ← ")}`
                : "",
              cells: [format.count(point_pairs)],
            }))}
          />
          <Note>The largest of {format.count(transition.count)}.</Note>
        </Fold>
      ))}
      <MatrixView
        marks={[]}
        onPick={(_, entry) => entry && inspectPair([entry.target, entry.source])}
      />
      <Note>
        The pairs now, in their lists' colours. The {format.count(found.unchanged)} that the pinned
        traversal has too are faded.
        {!found.same_tree && " The trees differ, so cells are matched by what they hold."}
      </Note>
    </Section>
  );
}

export const compare: Tool = {
  label: "Compare",
  question: "What changes if I move theta?",
  Dock,
  Panel,
  scene,
};
