// Moves the selection through the tree.

import { cellsAround, childrenOf, holds } from "./parts";
import { tree } from "./shown";
import { cell, selectCell, selectVertex, vertex } from "./state";

export function toParent(): void {
  const [now, from] = [tree.peek(), cell.peek()];
  if (!now) return;
  const parent = from === null ? cellsAround(now, vertex.peek()).at(-1) : now.parent[from];
  if (parent !== undefined && parent >= 0) selectCell(parent);
}

/** Goes back towards the vertex that the walk came from, if it is below. */
export function toChild(): void {
  const [now, from] = [tree.peek(), cell.peek()];
  if (!now || from === null || now.count[from] === 0) return;
  const last = now.order.indexOf(vertex.peek());
  const position = holds(now, from, last) ? last : now.start[from];
  const child = childrenOf(now, from).find((other) => holds(now, other, position));
  if (child === undefined) selectVertex(now.order[position]);
  else selectCell(child);
}

/** The next cell with the same parent, or the next vertex in tree order. Both wrap round. */
export function toSibling(by: 1 | -1): void {
  const [now, from] = [tree.peek(), cell.peek()];
  if (!now) return;
  const row = from === null ? now.order : childrenOf(now, now.parent[from]);
  const next = row[(row.indexOf(from ?? vertex.peek()) + by + row.length) % row.length];
  (from === null ? selectVertex : selectCell)(next);
}

export const WALK_KEYS = {
  u: toParent,
  d: toChild,
  "[": () => toSibling(-1),
  "]": () => toSibling(1),
};
