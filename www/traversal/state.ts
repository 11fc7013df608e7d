// What is selected and how it is drawn. It lives in the experiment's view, and so in links.

import { computed, signal } from "@preact/signals";
import { numbers, oneOf, viewState, within } from "../app";
import type { Direction, Pair, Subject, Vec3 } from "../model";
import { flyTo } from "./camera";
import { boxAround, nearestOf } from "./parts";
import { tree } from "./shown";

export const TOOL_IDS = [
  "sources",
  "pair",
  "matrix",
  "map",
  "steps",
  "operators",
  "compare",
  "audit",
] as const;
export type ToolId = (typeof TOOL_IDS)[number];

export interface State {
  tool: ToolId;
  /** The tree that `cell`, `pair` and `stopCell` belong to, by its counts of points and cells. */
  among: Pair | null;
  /** With null, one that is in plain sight. */
  vertex: number | null;
  /** If there is one, it is the subject, rather than the vertex. */
  cell: number | null;
  pair: Pair | null;
  /** Where the operator chain starts. */
  source: number | null;
  direction: Direction;
  picks: "vertex" | "cell" | "pair";
  /** With null, every level. */
  level: number | null;
  opacity: number;
  /** How the Sources view draws its cells. */
  cells: "blocks" | "outlines" | "off";
  /** The names of a trace's lists that are switched off. */
  hiddenLists: readonly string[];
  map: "error" | "near" | "m2l" | "diverging";
  step: number;
  stopDecision: "far" | "near" | "split" | "broken" | null;
  stopCell: number | null;
  stopLevel: number | null;
  /** In per cent of theta. */
  stopMiss: number | null;
  stopOnAll: boolean;
}

const isIndex = (value: unknown) =>
  typeof value === "number" && Number.isInteger(value) && value >= 0 && value < 2 ** 31;

export const state = viewState<State>(
  "traversal",
  {
    tool: "sources",
    among: null,
    vertex: null,
    cell: null,
    pair: null,
    source: null,
    direction: "sources",
    picks: "vertex",
    level: null,
    opacity: 1,
    cells: "blocks",
    hiddenLists: [],
    map: "near",
    step: 0,
    stopDecision: null,
    stopCell: null,
    stopLevel: null,
    stopMiss: null,
    stopOnAll: false,
  },
  {
    tool: oneOf(...TOOL_IDS),
    among: numbers(2),
    vertex: isIndex,
    cell: isIndex,
    pair: (pair) => Array.isArray(pair) && pair.length === 2 && pair.every(isIndex),
    source: isIndex,
    direction: oneOf("sources", "targets"),
    picks: oneOf("vertex", "cell", "pair"),
    level: isIndex,
    opacity: within(0, 1),
    cells: oneOf("blocks", "outlines", "off"),
    map: oneOf("error", "near", "m2l", "diverging"),
    step: isIndex,
    stopDecision: oneOf("far", "near", "split", "broken"),
    stopCell: isIndex,
    stopLevel: isIndex,
    stopMiss: within(0, 100),
  },
);

const counts = computed((): Pair => [tree.value?.order.length ?? 0, tree.value?.level.length ?? 0]);
const isSameTree = computed(() => String(state.get("among")) === String(counts.value));

/** Looking around is no edit to undo. Cells that were chosen in another tree lapse. */
export function set(change: Partial<State>): void {
  const lapsed = isSameTree.peek() ? {} : { cell: null, pair: null, stopCell: null };
  state.set({ ...lapsed, ...change, among: counts.peek() }, { undoable: false });
}

export const isTool = (...ids: ToolId[]) => ids.includes(state.get("tool"));

/** A stored number, if the tree on show has such a vertex or cell. */
export const validVertex = (index: number | null) =>
  index !== null && index < counts.value[0] ? index : null;
export const validCell = (index: number | null) =>
  index !== null && isSameTree.value && index < counts.value[1] ? index : null;

/** The vertex nearest to a place that is given in shares of the points' box. */
export function vertexNear(shares: Vec3): number {
  const points =
    tree.value?.points.subarray(0, 3 * tree.value.firstSource || undefined) ?? new Float64Array(3);
  const [low, high] = boxAround(points);
  const along = (axis: number) => low[axis] + shares[axis] * (high[axis] - low[axis]);
  return nearestOf(points, [along(0), along(1), along(2)]);
}

const inSight = computed(() => vertexNear([0.72, 0.25, 1]));
export const vertex = computed(() => validVertex(state.get("vertex")) ?? inSight.value);
export const cell = computed(() => validCell(state.get("cell")));

export const subject = computed(
  (): Subject =>
    cell.value === null
      ? { kind: "vertex", index: vertex.value }
      : { kind: "cell", index: cell.value },
);

/** Where there are two trees, a point or a cell is only a target or only a source. */
export const direction = computed((): Direction => {
  const [now, { kind, index }] = [tree.value, subject.value];
  if (!now?.firstSource) return state.get("direction");
  return index < (kind === "cell" ? now.firstSourceCell : now.firstSource) ? "sources" : "targets";
});

export const chosenPair = computed(() => {
  const pair = state.get("pair");
  return pair && validCell(Math.max(...pair)) !== null ? pair : null;
});

/** What the pointer is over, in the view, the matrix or a list. */
export const hovered = signal<{ pair: Pair | null; vertex?: number; text?: string } | null>(null);

export function selectVertex(index: number): void {
  set({ vertex: index, cell: null, pair: null });
}

export function selectCell(index: number): void {
  set({ cell: index, pair: null });
}

export function inspectPair(pair: Pair): void {
  hovered.value = null;
  set({ pair, tool: "pair" });
  flyTo(pair);
}
