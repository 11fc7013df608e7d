// Who acts on the selected vertex or cell, or whom it acts on.

import { computed } from "@preact/signals";
import { type Stop, view } from "../../app";
import { KIND, type Octree, type Pair } from "../../model";
import { format } from "../../ui";
import type { Color, KeyEntry, Layer, Pick } from "../../view";
import { ofLists } from "../answer";
import { hasOwnRules, isKindOn, kindName, palette } from "../lists";
import {
  at,
  boxAround,
  boxes,
  cellsAround,
  distance,
  dot,
  holds,
  type Scene,
  verticesOf,
} from "../parts";
import { inspector, type Shown, shown, tree } from "../shown";
import {
  direction,
  hovered,
  inspectPair,
  isTool,
  selectCell,
  selectVertex,
  state,
  subject,
} from "../state";
import { nameOf, pointName, points } from "../widgets";

export const reach = ofLists(() => {
  if (!isTool("sources", "pair", "matrix")) return null;
  const args = { subject: subject.value, direction: direction.value };
  return async () => ({
    ...args,
    ...(await inspector.request("reach", [args.subject, args.direction])),
  });
});

/** The pairs that take in the subject, each as target and source. */
export const reachPairs = computed(() => {
  const turn = ([own, partner]: Pair): Pair =>
    reach.value?.direction === "targets" ? [partner, own] : [own, partner];
  return { near: reach.value?.near.map(turn) ?? [], far: reach.value?.far.map(turn) ?? [] };
});

/** A trace may have cells with no points. Nothing reaches them, and nothing is missed. */
const isEmpty = computed(
  () => subject.value.kind === "cell" && tree.value?.count[subject.value.index] === 0,
);

export interface Group {
  readonly kind: number;
  readonly name: string;
  readonly color: Color;
  readonly points: number;
  readonly cells: readonly number[];
  /** Whether the level filter lets it through. */
  readonly isShown: boolean;
}

/** The points by how they are reached, nearest first. */
export const groups = computed((): Group[] => {
  const [now, found, level] = [shown.value, reach.value, state.get("level")];
  if (!now || !found || isEmpty.value) return [];
  const partners = [...found.near, ...found.far].map(([, partner]) => partner);
  const isAtLevel = (kind: number) =>
    hasOwnRules.value || kind < KIND.far || level === null || kind === KIND.far + level;
  const all = found.counts.map((count, kind) => ({
    kind,
    name: kindName(kind),
    color: palette.value[kind],
    points: count,
    cells: partners.filter(
      (cell, at) =>
        found.pair_kinds[at] === kind &&
        (!hasOwnRules.value || level === null || now.tree.level[cell] === level),
    ),
    isShown: isAtLevel(kind) && isKindOn(kind),
  }));
  return [...all.slice(0, KIND.far), ...all.slice(KIND.far).reverse()].filter((g) => g.points > 0);
});

export const describeGroup = ({ cells, points: count }: Group) =>
  cells.length > 0 ? `${points(count)} in ${format.counted(cells.length, "cell")}` : points(count);

/** The subject in the target's colour, or in ink where it is the source. */
export function subjectMark({ tree }: Shown, color: Color = "target"): Layer {
  const { kind, index } = subject.value;
  if (kind === "vertex") return dot(at(tree.points, index), color, 17);
  return boxes(tree, [index], { paint: color, width: 3.5, fill: 0.3, behind: "top" });
}

export function subjectKey(role: string, color: Color = "target"): KeyEntry {
  const { kind, index } = subject.value;
  const label = `${role}: ${kind === "cell" ? `cell ${nameOf(index)}` : pointName(index)}`;
  return { label, color, mark: kind === "cell" ? "box" : "dot" };
}

/** The cells that are drawn, and the `KIND` of each. */
const drawn = computed(() => {
  const visible = groups.value.filter((group) => group.isShown && state.get("cells") !== "off");
  return {
    cells: visible.flatMap((group) => group.cells),
    categories: visible.flatMap((group) => group.cells.map(() => group.kind)),
  };
});

/** The paper's cubes reach far outside a flat body, and would hide it. */
const trimmed = computed((): Octree | null => {
  if (!tree.value) return null;
  const [low, high] = boxAround(tree.value.points);
  const trim = (x: number, at: number) => Math.min(high[at % 3], Math.max(low[at % 3], x));
  return { ...tree.value, bounds: tree.value.bounds.map(trim) };
});

/** What blocks cannot show: cells of one point, which have no size, and points with no one cell. */
function loosePoints({ tree }: Shown, kinds: Uint8Array, colours: readonly Color[]): Layer {
  const alone = drawn.value.cells.filter((cell) => tree.count[cell] === 1);
  const loose = alone.map((cell) => tree.order[tree.start[cell]]);
  for (const [vertex, kind] of kinds.entries())
    if (kind < KIND.far && kind !== KIND.near) loose.push(vertex);
  const positions = loose.flatMap((vertex) => at(tree.points, vertex));
  const paint = { categories: loose.map((vertex) => kinds[vertex]), palette: colours };
  return { kind: "points", positions, paint, size: 8, clip: true };
}

export function reachScene(now: Shown): Scene | null {
  if (!reach.value) return null;
  const { kinds, direction } = reach.value;
  const visible = groups.value.filter((group) => group.isShown);
  const colours = palette.value.map(
    (_, kind) => visible.find((group) => group.kind === kind)?.color ?? "body",
  );
  const [opacity, isBlocks] = [state.get("opacity"), state.get("cells") === "blocks"];
  const { cells, categories } = drawn.value;
  const inPlace = { clip: true, behind: "hidden" } as const;
  // Many blocks lie behind one another, so they have to fade faster than one surface does.
  const fill = {
    paint: { categories, palette: colours },
    fill: opacity ** 2,
    width: 0,
    pickable: true,
  };
  const color = direction === "sources" ? "target" : "ink";
  const key = visible.map(
    (group): KeyEntry => ({ label: `${group.name}: ${describeGroup(group)}`, color: group.color }),
  );
  return {
    paint: { categories: kinds, palette: colours },
    opacity: isBlocks ? 0.12 : opacity,
    layers: {
      blocks: isBlocks && boxes(trimmed.value ?? now.tree, cells, { ...fill, ...inPlace }),
      edges: boxes(trimmed.value ?? now.tree, cells, {
        opacity: 0.15 + 0.3 * opacity,
        width: 1,
        ...inPlace,
      }),
      loose: isBlocks && !isEmpty.value && loosePoints(now, kinds, colours),
      subject: subjectMark(now, color),
    },
    key: [subjectKey(direction === "sources" ? "Target" : "Source", color), ...key],
  };
}

/** The vertex that a pick means: on a block, the nearest of that cell's own. */
export function pickedVertex({ body, layer }: Pick): number | undefined {
  const [now, cell] = [tree.peek(), layer ? drawn.peek().cells[layer.item] : undefined];
  if (!now || !layer || cell === undefined || now.count[cell] === 0) return body?.vertex;
  const away = (vertex: number) => distance(at(now.points, vertex), layer.point);
  return verticesOf(now, cell).reduce((a, b) => (away(b) < away(a) ? b : a));
}

/** The pair through which a vertex and the subject meet. */
export function pairWith(vertex: number): Pair | null {
  const [now, found] = [tree.peek(), reach.value];
  if (!now || !found) return null;
  const [position, side] = [now.order.indexOf(vertex), found.direction === "sources" ? 1 : 0];
  const { near, far } = reachPairs.peek();
  return [...near, ...far].find((pair) => holds(now, pair[side], position)) ?? null;
}

export function pickInView(vertex: number, isOther: boolean): void {
  const [now, picks] = [tree.peek(), isOther ? "pair" : state.get("picks")];
  if (picks === "vertex") {
    selectVertex(vertex);
  } else if (picks === "pair") {
    const pair = pairWith(vertex);
    if (pair) inspectPair(pair);
  } else if (now) {
    const around = cellsAround(now, vertex);
    const cell = around.find((other) => now.level[other] === state.get("level")) ?? around.at(-1);
    if (cell !== undefined) selectCell(cell);
  }
}

/** Names the pair under the pointer. */
export function watchHover(): Stop {
  return view.on("hover", (pick) => {
    const [vertex, found] = [pick ? pickedVertex(pick) : undefined, reach.value];
    if (vertex === hovered.peek()?.vertex) return;
    if (vertex === undefined || !found) {
      hovered.value = null;
      return;
    }
    const pair = pairWith(vertex);
    const partner = pair ? ` · cell ${nameOf(pair[found.direction === "sources" ? 1 : 0])}` : "";
    hovered.value = { pair, vertex, text: kindName(found.kinds[vertex]) + partner };
  });
}
