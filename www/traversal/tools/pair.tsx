// Why one pair of cells is near, far or split, and what it costs in error.

import { computed, effect } from "@preact/signals";
import { client, editSolver, experiment } from "../../app";
import type { Pair, PairReport } from "../../model";
import { Button, format, Note, Readout, Section, Swatch, Term } from "../../ui";
import type { Color } from "../../view";
import { ofLists, ofResult } from "../answer";
import { flyTo } from "../camera";
import { hasOwnRules, listColour, listName, lists, Rules } from "../lists";
import {
  css,
  ErrorPlot,
  Inequality,
  length,
  pairKey,
  pairLayers,
  type Scene,
  verdictColor,
  verticesOf,
} from "../parts";
import { inspector, isForeign, noun, type Shown, tree, unit } from "../shown";
import { chosenPair, isTool, set, vertex } from "../state";
import type { Tool } from "../tool";
import { amperes, CellField, NoValues, PairTable, pairName, points, ratio } from "../widgets";
import { pairWith, reach, reachPairs } from "./reach";
import { goToPair } from "./timeline";

const MAX_THETA = 2;

const report = ofLists(() => {
  const pair = chosenPair.value;
  if (!pair || !isTool("pair", "matrix")) return null;
  return () => inspector.request("pair", pair);
});

const sourceCell = computed(() => (isTool("pair") ? chosenPair.value?.[1] : undefined));

const overhang = ofLists(() => {
  const cell = sourceCell.value;
  if (cell === undefined) return null;
  return async () => ({
    cell,
    found: await inspector.request("overhang", cell),
  });
});

const convergence = ofResult(() => {
  const pair = chosenPair.value;
  if (!pair || !isTool("pair") || isForeign.value) return null;
  return () => client.request("convergence", pair);
});

/** What became of the pair, in a few words and in a sentence. */
function outcome(found: PairReport): { name: string; color: Color; why: string } {
  const { fate, test, covering, splits, target, source } = found;
  const last = splits.at(-1)?.[0];
  const isMet = !last || (last.target === target && last.source === source);
  if (covering.length > 1) {
    const entries = covering
      .map(({ list, index }) => `${lists.value[list]?.name}[${index}]`)
      .join(" and ");
    return { name: "Counted twice", color: "alert", why: `It is covered by ${entries}.` };
  }
  if (hasOwnRules.value && (fate === "far" || fate === "near")) {
    const [{ list, index }] = covering;
    const own = found.rules.filter((rule) => rule.list === list);
    const entry = `It is entry ${index} of that list`;
    if (own.some(({ holds }) => !holds))
      return { name: `${listName(list)}, against its rule`, color: "alert", why: `${entry}.` };
    return {
      name: listName(list),
      color: listColour(list),
      why: `${entry}, ${own.length > 0 ? "and keeps its rule" : "which states no rule"}.`,
    };
  }
  if (fate === "far") {
    return test.passes
      ? { name: "Far (M2L)", color: "far", why: "The MAC passes, so one expansion serves." }
      : { name: "Far, but too close", color: "alert", why: "It is listed, yet fails the MAC." };
  }
  if (fate === "near") {
    const failed = test.passes ? "It is listed as near" : "The MAC fails, and neither can split";
    const why = test.is_asked ? failed : "The paper's rule never asks the MAC about two leaves";
    return { name: "Near (P2P)", color: "near", why: `${why}, so it is summed directly.` };
  }
  if (fate === "missed")
    return { name: "Missed", color: "alert", why: "No pair covers any of it." };
  if (fate === "inside") {
    const { list, ...outer } = covering[0];
    const why = `It lies inside the ${lists.value[list]?.name} pair ${pairName([outer.target, outer.source])}.`;
    return { name: "Never met", color: "split", why };
  }
  if (!isMet) {
    return { name: "Never met", color: "split", why: "The traversal splits its way past it." };
  }
  const side = last?.verdict === "split-target" ? "target" : "source";
  const why = last ? `The MAC fails, so the ${side} opens.` : "Smaller pairs cover it.";
  return { name: "Split", color: "split", why };
}

export function pairScene({ tree }: Shown, isLabelled = true): Scene | null {
  if (!report.value) return null;
  const pair: Pair = [report.value.target, report.value.source];
  const { name, color } = outcome(report.value);
  const found = overhang.value?.cell === pair[1] ? overhang.value.found : null;
  const look = { color, unit: unit.value, overhang: found, isLabelled, test: report.value.test };
  return {
    layers: pairLayers(tree, tree.points, pair, look),
    key: pairKey(tree, pair, look, name),
  };
}

export function Outcome() {
  if (!report.value) return null;
  const { name, color, why } = outcome(report.value);
  return (
    <p class="outcome">
      <Swatch colour={css(color)} /> <output name="decision">{name}</output>{" "}
      <span class="note">{why}</span>
    </p>
  );
}

function Flip({ found: { test } }: { found: PairReport }) {
  const { flip, passes } = test;
  if (flip === Infinity) return <Note>The centres coincide, so no theta accepts this pair.</Note>;
  const past = (passes ? Math.ceil(flip * 1000) - 1 : Math.floor(flip * 1000) + 1) / 1000;
  const canFlip = test.is_asked && !isForeign.value && past >= 0.1 && past <= MAX_THETA;
  return (
    <>
      <div class="row spread">
        <Readout
          label="Flips at θ ="
          term="flip"
          value={format.decimal(flip, 4)}
          output={["flip_theta", flip]}
        />
        {canFlip && (
          <Button label={`Set θ to ${past}`} onClick={() => editSolver({ theta: past })} />
        )}
      </div>
      {flip >= 1 && passes && <p class="flagged">The spheres overlap: it need not converge.</p>}
    </>
  );
}

/** How the adaptive rule came to the two radii. */
function Adapted({ found: { test } }: { found: PairReport }) {
  if (!test.adapted) return null;
  const { source_reach, source_margin, target_margin, is_target_raised } = test.adapted;
  const times = (margin: number) => `× ${format.decimal(margin, 3)}`;
  return (
    <Section title="Adaptive radii">
      <Readout label="Source's reach" term="reach" value={length(source_reach, unit.value)} />
      <Readout label="Source's margin" term="margin" value={times(source_margin)} />
      <Readout label="Target's margin" term="margin" value={times(target_margin)} />
      {is_target_raised && <Note>The target is so small that it counts as half the source.</Note>}
    </Section>
  );
}

function Errors({ found }: { found: PairReport }) {
  const [errors, { order }] = [convergence.value, experiment.value.solver];
  if (!errors) return <NoValues />;
  if (errors.errors.length === 0) return <Note>With one centre for both, there is no series.</Note>;
  if (errors.exact === 0) return <Note>This source adds nothing here, so it adds no error.</Note>;
  return (
    <div class={convergence.isFresh ? undefined : "stale"}>
      <h3>
        <Term of="pairError">Relative error by order</Term>{" "}
        {found.fate !== "far" && <span class="note">if it were accepted</span>}
      </h3>
      <ErrorPlot convergence={errors} order={order} ratio={found.test.flip} />
    </div>
  );
}

function Dock() {
  const found = report.value;
  if (!found) return <Note>Click the body, or a block of the matrix, to choose a pair.</Note>;
  if (hasOwnRules.value) {
    return (
      <div class="stack">
        <Outcome />
        <Rules tests={found.rules} />
        <Readout label="The series' ratio" term="ratio" value={ratio(found.ratio)} />
      </div>
    );
  }
  return (
    <div class="panes">
      <div class="stack">
        <Outcome />
        <Inequality test={found.test} unit={unit.value} color={outcome(found).color} />
        <Flip found={found} />
      </div>
      <Errors found={found} />
    </div>
  );
}

function Cost() {
  const [errors, at] = [convergence.value, experiment.value.solver.order - 1];
  if (errors?.errors[at] === undefined) return null;
  const error = errors.errors[at];
  return (
    <Section title={`As M2L at order ${at + 1}`}>
      <div class={convergence.isFresh ? "stack sum" : "stack sum stale"}>
        <Readout label="Exact u, RMS" term="exact" value={amperes(errors.exact)} />
        <Readout label="Error, RMS" value={amperes(error)} output={["pair_error", error]} />
        <Readout label="Error, largest" value={amperes(errors.worst[at])} />
        <Note>Over {points(errors.samples)} of the target.</Note>
      </div>
    </Section>
  );
}

function Splits({ found: { splits, target, source } }: { found: PairReport }) {
  if (splits.length === 0) return null;
  const NAMES = {
    far: "M2L",
    near: "P2P",
    "split-target": "open T",
    "split-source": "open S",
    split: "open",
  };
  const rows = splits.map(([step, flip]) => ({
    pair: [step.target, step.source] as const,
    isCurrent: step.target === target && step.source === source,
    cells: [
      ratio(flip),
      <span key="verdict">
        {NAMES[step.verdict]} <Swatch colour={css(verdictColor(step.verdict))} />
      </span>,
    ],
  }));
  return (
    <Section title="How it got here">
      <PairTable label="Chain of splits" columns={["Flips at", "Step"]} rows={rows} />
      <Button
        label="Show it on the timeline"
        onClick={() => goToPair(rows[rows.length - 1].pair)}
      />
    </Section>
  );
}

function Panel({ now: { tree } }: { now: Shown }) {
  const pair = chosenPair.value;
  if (!pair) return null;
  const [target, source] = pair;
  const follow = () => {
    const [to, from] = pair.map((cell) => verticesOf(tree, cell));
    const kept = to.includes(vertex.value) ? vertex.value : to[0];
    set({ tool: "operators", vertex: kept, cell: null, source: from[0] });
  };
  return (
    <>
      <Section title="Pair">
        <CellField
          label="Target cell"
          value={target}
          onChange={(cell) => set({ pair: [cell, source] })}
        />
        <CellField
          label="Source cell"
          value={source}
          onChange={(cell) => set({ pair: [target, cell] })}
        />
        <Note>
          {points(tree.count[source])} act on {format.count(tree.count[target])}. Click the body for
          another source
          <span class="with-keys">, or shift-click for another target {noun.value.one}</span>.
        </Note>
        <div class="row tight">
          <Button label="Fly to it" onClick={() => flyTo(pair)} />
          {!tree.firstSource && (
            <Button label="Swap" onClick={() => set({ pair: [source, target] })} />
          )}
          {!isForeign.value && <Button label="Follow" onClick={follow} />}
        </div>
      </Section>
      <Cost />
      {report.value && <Adapted found={report.value} />}
      {report.value && <Splits found={report.value} />}
    </>
  );
}

/** Starts on a pair worth looking at: the selection's largest far pair. */
function chooseOne(): void {
  const [now, { near, far }] = [tree.value, reachPairs.value];
  if (!now || chosenPair.value || !reach.isFresh) return;
  const size = ([target, source]: Pair) => now.count[target] * now.count[source];
  const pairs = far.length > 0 ? far : near;
  const pair = pairs.reduce(
    (a, b) => (size(b) > size(a) ? b : a),
    pairs[0] ?? [0, now.firstSourceCell],
  );
  set({ pair });
  flyTo(pair);
}

export const pair: Tool = {
  label: "Pair",
  question: "Why was this pair accepted, and what does it cost in error?",
  Dock,
  Panel,
  scene: pairScene,
  click(clicked, isOther) {
    set(isOther ? { vertex: clicked, cell: null, pair: null } : { pair: pairWith(clicked) });
  },
  enter() {
    flyTo(chosenPair.value ?? []);
    return effect(chooseOne);
  },
};
