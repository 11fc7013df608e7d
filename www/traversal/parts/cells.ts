// Finding one's way in a tree's flat arrays.

import { vectorAt as at } from "../../explore/vectors";
import { KIND, type Octree, type Tree, type Vec3, type Verdict } from "../../model";
import { type Color, farColor } from "../../view";

export { at };

export const mix = (from: Vec3, to: Vec3, share: number): Vec3 => [
  from[0] + share * (to[0] - from[0]),
  from[1] + share * (to[1] - from[1]),
  from[2] + share * (to[2] - from[2]),
];

export const distance = (a: Vec3, b: Vec3) => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);

/** The index of the first of `points` that is nearest to `place`. */
export function nearestOf(points: Float64Array, place: Vec3): number {
  let [nearest, least] = [0, Number.POSITIVE_INFINITY];
  for (let index = 0; 3 * index < points.length; index++) {
    const away = distance(at(points, index), place);
    if (away < least) [nearest, least] = [index, away];
  }
  return nearest;
}

/** The least and the greatest corner. */
export function boxAround(points: Float64Array): [Vec3, Vec3] {
  const [low, high] = [points.slice(0, 3), points.slice(0, 3)];
  for (let index = 3; index < points.length; index++) {
    low[index % 3] = Math.min(low[index % 3], points[index]);
    high[index % 3] = Math.max(high[index % 3], points[index]);
  }
  return [at(low, 0), at(high, 0)];
}

/** What the tree's author calls a cell. */
export const cellName = (tree: Octree & Partial<Pick<Tree, "names">>, cell: number) =>
  tree.names?.[cell] ?? String(cell);

export const verticesOf = ({ order, start, count }: Octree, cell: number) =>
  order.subarray(start[cell], start[cell] + count[cell]);

/** Whether a cell holds the point at `position` in tree order. */
export const holds = ({ start, count }: Octree, cell: number, position: number) =>
  start[cell] <= position && position < start[cell] + count[cell];

export const cellsWhere = ({ parent }: Octree, keep: (cell: number) => boolean) =>
  [...parent.keys()].filter(keep);

/** In tree order. With -1, the roots. */
export const childrenOf = (tree: Octree, cell: number) =>
  cellsWhere(tree, (other) => tree.parent[other] === cell).sort(
    (a, b) => tree.start[a] - tree.start[b],
  );

/** The cells that hold a vertex, from the root down. */
export function cellsAround(tree: Octree, vertex: number): number[] {
  const position = tree.order.indexOf(vertex);
  const around = cellsWhere(tree, (cell) => holds(tree, cell, position));
  return around.sort((a, b) => tree.level[a] - tree.level[b]);
}

export const depthOf = ({ level }: Octree) => [...level].reduce((a, b) => Math.max(a, b), 0);

/** A sphere around the cells and their radii. */
export function sphereAround(tree: Octree, cells: readonly number[]): [Vec3, number] {
  const centers = cells.map((cell) => at(tree.center, cell));
  const center = mix(centers[0], centers[centers.length - 1], 0.5);
  const reach = (cell: number, i: number) => distance(center, centers[i]) + tree.sourceRadius[cell];
  return [center, Math.max(...cells.map(reach))];
}

export const verdictColor = (verdict: Verdict): Color =>
  verdict === "far" || verdict === "near" ? verdict : "split";

export const VERDICT_NAMES: Record<Verdict, string> = {
  far: "Far (M2L)",
  near: "Near (P2P)",
  "split-target": "Split the target",
  "split-source": "Split the source",
  split: "Split",
};

/** The colour of each `KIND`. The far ramp spans the levels that have far pairs. */
export function kindPalette(farByLevel: readonly number[]): Color[] {
  const [coarsest, finest] = [farByLevel.findIndex(Boolean), farByLevel.findLastIndex(Boolean)];
  const far = Array.from({ length: KIND.apart - KIND.far }, (_, level) =>
    farColor(level, coarsest, finest),
  );
  return ["alert", "ink", "near", "split", ...far, "background"];
}
