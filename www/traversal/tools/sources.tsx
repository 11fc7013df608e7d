import { format, Note, Segmented } from "../../ui";
import { hasOwnRules, isKindOn, kindName } from "../lists";
import { css } from "../parts";
import { isForeign, noun, type Shown } from "../shown";
import { cell, direction, selectVertex, set, state } from "../state";
import type { Tool } from "../tool";
import { WALK_KEYS } from "../walk";
import { PairTable } from "../widgets";
import { groups, pickInView, reach, reachPairs, reachScene, watchHover } from "./reach";
import { VertexPanels, WorstPairs } from "./selection";

/** Where there are no errors to rank by, the pairs go by size. */
function LargestPairs({ now: { tree } }: { now: Shown }) {
  const side = reach.value?.direction === "targets" ? 0 : 1;
  const { near, far } = reachPairs.value;
  const kinds = reach.value?.pair_kinds ?? [];
  const nameAt = (at: number) =>
    hasOwnRules.value ? kindName(kinds[at]) : at < near.length ? "Near" : "Far";
  const all = [...near, ...far]
    .map((pair, at) => ({ pair, name: nameAt(at), count: tree.count[pair[side]] }))
    .filter((_, at) => isKindOn(kinds[at]))
    .sort((a, b) => b.count - a.count);
  const rows = all.slice(0, 40).map(({ pair, name, count }) => ({
    pair,
    cells: [name, tree.level[pair[side]], format.count(count)],
  }));
  if (all.length === 0) return <Note>No pair takes in all of it. Walk down to a child.</Note>;
  return (
    <div class="listing">
      <h3>
        Largest partners <span class="note">of {format.counted(all.length, "pair")}</span>
      </h3>
      <PairTable label="Largest partners" columns={["List", "Level", "Holds"]} rows={rows} />
    </div>
  );
}

function Shares() {
  const cells = groups.value.reduce((sum, group) => sum + group.cells.length, 0);
  const all = groups.value.reduce((sum, group) => sum + group.points, 0);
  const bar = (name: string, size: (group: (typeof groups.value)[number]) => number) => (
    <div class="field">
      <span class="label">{name}</span>
      <div class="shares">
        {groups.value.map((group) => (
          <span
            key={group.kind}
            title={`${group.name}: ${format.count(size(group))}`}
            style={{ flexGrow: size(group), background: css(group.color) }}
          />
        ))}
      </div>
    </div>
  );
  return (
    <>
      {bar(format.counted(all, noun.value.one, noun.value.many), (group) => group.points)}
      {bar(`in ${format.counted(cells, "cell")}`, (group) => group.cells.length)}
    </>
  );
}

function Dock({ now }: { now: Shown }) {
  const answered = reach.value?.subject;
  const hasErrors = direction.value === "sources" && cell.value === null && !isForeign.value;
  return (
    <div class="panes" data-subject={answered && `${answered.kind} ${answered.index}`}>
      <div class="stack narrow">
        <Segmented
          label="Direction"
          bare
          value={direction.value}
          options={[
            ["sources", "Who acts on it"],
            ["targets", "Whom it acts on"],
          ]}
          onChange={(next) =>
            now.tree.firstSource
              ? selectVertex(next === "sources" ? 0 : now.tree.firstSource)
              : set({ direction: next })
          }
        />
        <Segmented
          label="A click picks"
          value={state.get("picks")}
          options={[
            ["vertex", noun.value.title],
            ["cell", "Cell"],
            ["pair", "Pair"],
          ]}
          onChange={(picks) => set({ picks })}
        />
        <Shares />
        <p class="note with-keys">Shift-click any part of the body for the pair that carries it.</p>
      </div>
      {hasErrors ? <WorstPairs now={now} /> : <LargestPairs now={now} />}
    </div>
  );
}

export const sources: Tool = {
  label: "Sources",
  question: "Who acts on this vertex, and how?",
  Dock,
  Panel: VertexPanels,
  scene: reachScene,
  click: pickInView,
  keys: WALK_KEYS,
  enter: watchHover,
};
