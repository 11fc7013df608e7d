// The selected vertex, with the sources that act on it.

import { computed, signal } from "@preact/signals";
import {
  body,
  client,
  drawKey,
  drawLayer,
  follow,
  isPresenting,
  octree,
  type Stop,
  solved,
  stopAll,
  view,
} from "../app";
import type { Octree, Sources } from "../model";
import { format } from "../ui";
import type { KeyEntry, Layer } from "../view";
import { isPainting } from "./brush";
import { look } from "./look";
import { rowsOf, vectorAt } from "./vectors";

export const selectedVertex = computed(() => {
  const [vertex, among] = look.get("selection") ?? [-1, 0];
  const isOnBody = Number.isInteger(vertex) && vertex >= 0 && vertex < among;
  return isOnBody && among === solved.value?.u.length ? vertex : null;
});

export function select(vertex: number | null): void {
  const among = solved.peek()?.u.length ?? 0;
  const cleared = { selection: null, sources: true };
  look.set(vertex === null ? cleared : { selection: [vertex, among] }, { undoable: false });
}

const fetched = signal<{ tree: Octree; lists: Sources } | null>(null);

/** The solver's own lists for the selected vertex, or null without a tree. */
export const sources = computed(() => {
  if (selectedVertex.value === null || fetched.value?.tree !== octree.value) return null;
  const { tree, lists } = fetched.value;
  const verticesOf = (cell: number) => [
    ...tree.order.subarray(tree.start[cell], tree.start[cell] + tree.count[cell]),
  ];
  const farCells = lists.far.map(([, source]) => source);
  const farVertices = farCells.reduce((sum, cell) => sum + tree.count[cell], 0);
  return { tree, near: lists.near.flatMap(verticesOf), farCells, farVertices };
});

export const isShowingSources = () =>
  sources.value !== null && look.get("sources") && !isPainting.value;

function fetchSources(): Stop {
  return follow(
    () => {
      const [vertex, tree] = [selectedVertex.value, octree.value];
      if (vertex !== null && tree) return { vertex, tree };
      fetched.value = null;
      return null;
    },
    async ({ vertex, tree }, { isNewest }) => {
      const lists = await client.request("sources", vertex);
      if (isNewest()) fetched.value = lists && { tree, lists };
    },
  );
}

function targetLayer(): Layer | null {
  if (selectedVertex.value === null || !body.value) return null;
  const positions = vectorAt(body.value.points, selectedVertex.value);
  return { kind: "points", positions, paint: "target", size: 15, behind: "top" };
}

function nearLayer(): Layer | null {
  if (!sources.value || !body.value || !isShowingSources()) return null;
  const positions = rowsOf(body.value.points, 3, sources.value.near);
  return { kind: "points", positions, paint: "near", size: 9, clip: true };
}

function farLayer(): Layer | null {
  if (!sources.value || !isShowingSources()) return null;
  const bounds = rowsOf(sources.value.tree.bounds, 6, sources.value.farCells);
  return { kind: "boxes", bounds, paint: "far", fill: 0.1, opacity: 0.5, clip: true };
}

function key(): KeyEntry[] | null {
  if (selectedVertex.value === null) return null;
  const label = `Target: vertex ${selectedVertex.value}`;
  const target: KeyEntry = { label, color: "target", mark: "dot" };
  if (!sources.value || !isShowingSources()) return [target];
  const near = format.counted(sources.value.near.length, "vertex", "vertices");
  const far = format.counted(sources.value.farCells.length, "cell");
  return [
    target,
    { label: `Near (P2P): ${near}`, color: "near", mark: "dot" },
    { label: `Far (M2L): ${far}`, color: "far", mark: "box" },
  ];
}

function clearOnEscape(): Stop {
  const listener = (event: KeyboardEvent) => {
    if (event.key !== "Escape" || selectedVertex.peek() === null) return;
    // In the presentation view, only the next Escape leaves it.
    if (isPresenting.peek()) event.preventDefault();
    select(null);
  };
  view.canvas.addEventListener("keydown", listener);
  return () => view.canvas.removeEventListener("keydown", listener);
}

/** Selects on a click in the view, and draws the selection. */
export function drawSelection(): Stop {
  return stopAll(
    view.on("click", (pick) => isPainting.peek() || select(pick.body?.vertex ?? null)),
    clearOnEscape(),
    fetchSources(),
    drawLayer("explore/far", farLayer),
    drawLayer("explore/near", nearLayer),
    drawLayer("explore/target", targetLayer),
    drawKey("explore/selection", key),
  );
}
