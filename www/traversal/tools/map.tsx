// The body, coloured by error or by work.

import { computed, effect, signal, untracked } from "@preact/signals";
import { client, runTask, solved } from "../../app";
import { type Experiment, physicsOf, type Reference, settingsKey } from "../../model";
import { Button, format, Note, type Option, Readout, Segmented, Term } from "../../ui";
import type { ScalarPaint } from "../../view";
import { ofLists } from "../answer";
import { isListOn } from "../lists";
import { boxes, type Scene } from "../parts";
import { inspector, isForeign, noun, result, type Shown, shown, tree } from "../shown";
import { isTool, type State, selectVertex, set, state, vertex } from "../state";
import type { Tool } from "../tool";
import { WALK_KEYS } from "../walk";
import { amperes, NoValues, PairTable, pointName, ratio } from "../widgets";
import { subjectKey, subjectMark } from "./reach";
import { VertexPanels, WorstPairs } from "./selection";

const MAPS: readonly Option<State["map"]>[] = [
  ["error", "Error"],
  ["near", "Near pairs"],
  ["m2l", "Far pairs"],
  ["diverging", "Convergence"],
];

const TITLES = {
  near: [
    "Near sources",
    "How many sources each target sums directly. Most of the set-up goes here.",
  ],
  m2l: ["Far pairs", "How many far pairs reach each target, through all the cells that hold it."],
  diverging: ["Pairs that may diverge", "How many accepted pairs have spheres that overlap."],
  error: [
    "Value less the exact one",
    "From the values that the trace holds. It is 0 where there is no exact one.",
  ],
} as const;

const SOURCES = { label: "Sources", color: "body", mark: "dot" } as const;

const hasValues = computed(() => typeof shown.value?.overview.error === "number");

const counted = ofLists(() => {
  const measure = state.get("map");
  if (!isTool("map") || (measure === "error" && !hasValues.value)) return null;
  return async () => {
    const values = await inspector.request("per_vertex", measure);
    // The points of a separate source tree have no values.
    return { measure, values: values.fill(Number.NaN, tree.peek()?.firstSource || values.length) };
  };
});

/** The exact potential outlives any change of theta, order, leaf size or rule. */
const inputsOf = (of: Experiment) => physicsOf(of) + settingsKey(of.solver, "everything");

const kept = signal<{ inputs: string; reference: Reference } | null>(null);
const isFetching = signal(false);

const reference = computed(() => {
  const [now, found] = [solved.value?.experiment, kept.value];
  if (!now || found?.inputs !== inputsOf(now)) return null;
  const { theta, order } = now.solver;
  const isOutdone = theta ** (order + 1) < (found.reference.standIn?.serves_from ?? 0);
  return isOutdone ? null : found.reference;
});

async function fetchReference(): Promise<void> {
  const experiment = result.peek()?.experiment;
  if (!experiment || isFetching.peek()) return;
  isFetching.value = true;
  const found = await runTask("Summing exactly", (controls) =>
    client.request("exact_potential", null, { ...controls, experiment }),
  );
  if (found) kept.value = { inputs: inputsOf(experiment), reference: found };
  isFetching.value = false;
}

const errorPaint = computed((): ScalarPaint | undefined => {
  const [u, exact] = [solved.value?.u, reference.value?.u];
  if (!u || !exact || isForeign.value) return undefined;
  return { values: u.map((value, at) => value - exact[at]), title: "Error of u", unit: "A" };
});

const countPaint = computed((): ScalarPaint | undefined => {
  if (!counted.value) return undefined;
  const { measure, values } = counted.value;
  if (measure === "error") return { values, title: TITLES.error[0], map: "diverging" };
  const most = values.reduce((a, b) => Math.max(a, b || 0), 1);
  return {
    values,
    title: TITLES[measure][0],
    unit: `per ${noun.value.one}`,
    map: "sequential",
    range: [0, most],
  };
});

const shownPaint = computed(
  () => (state.get("map") === "error" && !hasValues.value ? errorPaint : countPaint).value,
);

const slowest = ({ overview }: Shown) =>
  overview.worst.filter(([{ list }]) => isListOn(overview.lists[list].name));

function scene(now: Shown): Scene {
  const [entry] = (state.get("map") === "diverging" && slowest(now)[0]) || [];
  const worst = entry && [entry.target, entry.source];
  const flagged = {
    label: "The pair that converges slowest",
    color: "alert",
    mark: "box",
  } as const;
  return {
    paint: shownPaint.value,
    opacity: state.get("opacity"),
    layers: {
      worst: worst && boxes(now.tree, worst, { paint: "alert", width: 2.5, behind: "top" }),
      subject: subjectMark(now),
    },
    key: [
      subjectKey("Selected"),
      ...(now.tree.firstSource > 0 ? [SOURCES] : []),
      ...(worst ? [flagged] : []),
    ],
  };
}

function ErrorNote() {
  const error = shown.value?.overview.error;
  if (typeof error === "number") {
    return (
      <>
        <Note>{TITLES.error[1]}</Note>
        <Readout
          label="Relative L2 error"
          value={format.scientific(error)}
          output={["trace_error", error]}
        />
      </>
    );
  }
  if (isForeign.value || (!result.value && !reference.value)) return <NoValues />;
  if (!reference.value) {
    if (isFetching.value) return <Note>Summing every pair exactly, once for this state…</Note>;
    return <Button label="Compute the exact potential" onClick={fetchReference} />;
  }
  const strict = reference.value.standIn?.settings;
  const against = strict
    ? `an FMM at θ ${strict.theta} and order ${strict.order}, since the body is large`
    : "the direct sum";
  return <Note>The solver's u less that of {against}. Click a spot for the pairs behind it.</Note>;
}

function Slowest({ now }: { now: Shown }) {
  const { overview, tree } = now;
  const rows = slowest(now).map(([{ list, target, source }, value]) => ({
    pair: [target, source] as const,
    cells: [
      overview.lists[list].name,
      tree.level[source],
      <span key="ratio" class={value >= 1 ? "flagged" : undefined}>
        {ratio(value)}
      </span>,
    ],
  }));
  if (rows.length === 0) return <Note>There are no far pairs to rank.</Note>;
  return (
    <div class="listing">
      <h3>
        Converging slowest{" "}
        <span class="note">{format.counted(overview.diverging, "pair")} may diverge</span>
      </h3>
      <PairTable
        label="Converging slowest"
        columns={[
          "List",
          "Level",
          <Term key="r" of="ratio">
            Ratio
          </Term>,
        ]}
        rows={rows}
      />
    </div>
  );
}

/** The value here and the largest anywhere, which may lie inside the body. */
function Extremes() {
  if (!shownPaint.value) return null;
  const { values } = shownPaint.value;
  let worst = 0;
  for (let at = 0; at < values.length; at++) {
    if (Math.abs(values[at]) > Math.abs(values[worst])) worst = at;
  }
  const write =
    state.get("map") !== "error" ? format.count : isForeign.value ? format.scientific : amperes;
  return (
    <>
      <Readout label={`At ${pointName(vertex.value)}`} value={write(values[vertex.value] ?? 0)} />
      <Readout label={`Largest, at ${pointName(worst)}`} value={write(values[worst])} />
      <div class="row">
        <Button label="Select the largest" onClick={() => selectVertex(worst)} />
      </div>
    </>
  );
}

function Dock({ now }: { now: Shown }) {
  const map = state.get("map");
  return (
    <div class="panes">
      <div class="stack">
        <Segmented
          label="Colour by"
          bare
          value={map}
          options={MAPS}
          onChange={(m) => set({ map: m })}
        />
        {map === "error" ? <ErrorNote /> : <Note>{TITLES[map][1]}</Note>}
        <Extremes />
      </div>
      {map === "diverging" || isForeign.value ? <Slowest now={now} /> : <WorstPairs now={now} />}
    </div>
  );
}

export const map: Tool = {
  label: "Map",
  question: "Where are the error and the work?",
  Dock,
  Panel: VertexPanels,
  scene,
  click: selectVertex,
  keys: WALK_KEYS,
  enter: () =>
    effect(() => {
      const isWanted = state.get("map") === "error" && result.value && !reference.value;
      if (isWanted) void untracked(fetchReference);
    }),
};
