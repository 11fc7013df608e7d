import { KIND, type ListEntry, type Pair } from "../../model";
import { Button, format, Note, Readout, Section } from "../../ui";
import { hasOwnRules, kindName, palette } from "../lists";
import { css } from "../parts";
import { isForeign, noun, type Shown } from "../shown";
import { chosenPair, direction, hovered, inspectPair, selectVertex, set, subject } from "../state";
import type { Tool } from "../tool";
import { WALK_KEYS } from "../walk";
import { pairName } from "../widgets";
import { blockOf, type Mark, MatrixView, moveWindow, zoom } from "./matrix-view";
import { Outcome, pairScene } from "./pair";
import { pairWith, reachScene, watchHover } from "./reach";
import { SelectionPanel } from "./selection";

/** The subject's rows, or its columns if it is the source, and the chosen pair's block. */
function marksOf({ tree }: Shown): Mark[] {
  if (chosenPair.value) return [blockOf(tree, chosenPair.value, "target")];
  const { kind, index } = subject.value;
  const allTargets = [0, tree.firstSource || tree.order.length] as const;
  const allSources = [tree.firstSource, tree.order.length - tree.firstSource] as const;
  const own: Mark["targets"] =
    kind === "cell" ? [tree.start[index], tree.count[index]] : [tree.order.indexOf(index), 1];
  return direction.value === "sources"
    ? [{ targets: own, sources: allSources, color: "target" }]
    : [{ targets: allTargets, sources: own, color: "ink" }];
}

function zoomTo({ targets, sources }: Mark, { firstSource, order }: Shown["tree"]): void {
  const middle = ([start, count]: Mark["targets"]) => start + count / 2;
  const [isRow, isColumn] = [
    sources[1] === order.length - firstSource,
    targets[1] === (firstSource || order.length),
  ];
  // A whole row or column is best seen where it crosses the diagonal.
  const own = [sources[0] - firstSource, sources[1]] as const;
  const [rows, columns] = [isColumn ? own : targets, isRow ? targets : own];
  moveWindow([middle(rows), middle(columns)], Math.max(160, 6 * Math.max(rows[1], columns[1])));
}

function pickBlock([target]: Pair, entry: ListEntry | null): void {
  set({ vertex: target, cell: null, pair: entry && [entry.target, entry.source] });
}

function Legend({ now: { overview } }: { now: Shown }) {
  const counts = hasOwnRules.value
    ? [0, 0, 0, 0, ...overview.lists.map(({ pairs }) => pairs)]
    : [0, 0, overview.work.p2p_pairs, 0, ...overview.far_by_level];
  const kinds = [...palette.value.keys()].filter((kind) => counts[kind] > 0);
  const row = (kind: number, value: string) => (
    <Readout key={kind} label={kindName(kind)} colour={css(palette.value[kind])} value={value} />
  );
  const stripes = `repeating-linear-gradient(135deg, ${css("alert")} 0 2px, ${css("far")} 0 4px)`;
  return (
    <div class="stack sum">
      {kinds.map((kind) => row(kind, format.counted(counts[kind], "block")))}
      {isForeign.value && [KIND.missed, KIND.doubled].map((kind) => row(kind, ""))}
      {(isForeign.value || overview.diverging > 0) && (
        <Readout label="Far, but too close" term="diverging" colour={stripes} value="" />
      )}
      <Readout
        label={chosenPair.value ? "Selected pair" : "Selection"}
        colour={css("target")}
        value=""
      />
    </div>
  );
}

function Dock({ now }: { now: Shown }) {
  const [marks, pointed] = [marksOf(now), hovered.value?.pair];
  return (
    <div class="panes">
      <MatrixView marks={marks} onPick={pickBlock} />
      <div class="stack">
        <Note>
          A row is a target {noun.value.one} and a column a source, both in tree order. A block is a
          pair of cells; its level is the source's. Drag, scroll and click.
        </Note>
        <Legend now={now} />
        <div class="row tight">
          <Button label="Zoom in" icon="plus" iconOnly onClick={() => zoom(2)} />
          <Button label="Zoom out" icon="minus" iconOnly onClick={() => zoom(0.5)} />
          <Button label="Whole" onClick={() => zoom(0)} />
          <Button label="To the selection" onClick={() => zoomTo(marks[0], now.tree)} />
        </div>
        {pointed && <Note>Under the pointer: {pairName(pointed)}</Note>}
      </div>
    </div>
  );
}

function Panel({ now }: { now: Shown }) {
  const pair = chosenPair.value;
  return (
    <>
      <SelectionPanel now={now} />
      {pair && (
        <Section title={`Pair ${pairName(pair)}`}>
          <Outcome />
          <Button label="Inspect this pair" onClick={() => inspectPair(pair)} />
        </Section>
      )}
    </>
  );
}

export const matrix: Tool = {
  label: "Matrix",
  question: "How do the pairs tile all targets and sources?",
  Dock,
  Panel,
  scene: (now) => (chosenPair.value && pairScene(now, false)) || reachScene(now),
  click: (vertex, isOther) => (isOther ? set({ pair: pairWith(vertex) }) : selectVertex(vertex)),
  keys: WALK_KEYS,
  enter: watchHover,
};
