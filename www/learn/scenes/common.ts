// What several scenes need.

import { client, unitSymbol } from "../../app";
import type { Octree, Solved, Vec3 } from "../../model";
import { at, cellsAround, nearestOf } from "../../traversal/parts";
import { type KeyEntry, SLATE, type VectorArrows } from "../../view";
import { coordinates, type Kind } from "./scene";

/** Every scene offers these. */
export const COMMON_VALUES: Readonly<Record<string, Kind>> = {
  vertices: "count",
  tets: "count",
  energy: "energy",
  energy_reduced: "number",
  all_pairs: "count",
  near_pairs: "count",
  m2l_pairs: "count",
  theta: "number",
  order: "count",
  leaf: "count",
  solve_s: "time",
  error: "error",
};

export async function commonValues({ summary }: Solved, uses: ReadonlySet<string>) {
  const { vertices, tets, energy, near_pairs, m2l_pairs, theta, order, leaf, solve_s } = summary;
  return {
    ...{ vertices, tets, energy, near_pairs, m2l_pairs, theta, order, leaf, solve_s },
    energy_reduced: summary.energy_reduced ?? Number.NaN,
    all_pairs: vertices ** 2,
    error: uses.has("error") ? (await client.request("sampled_error", null)).error : Number.NaN,
  };
}

export const GHOST = { opacity: 0.1 };
export const HIDDEN = { opacity: 0, outline: false };

export const unitOf = ({ info }: Solved) => unitSymbol(info.unit);

export const arrowsOfM = ({ m }: Solved, count: number): VectorArrows => ({
  vectors: m,
  color: SLATE,
  count,
  on: "surface",
});
export const M_KEY: KeyEntry = { label: "Magnetization M", color: "muted", mark: "arrow" };

export function vertexNear({ body: { points } }: Solved, point: string): number {
  const [x, y, z] = coordinates(point);
  return nearestOf(points, [x, y, z]);
}

export const pointOf = ({ body }: Solved, vertex: number) => at(body.points, vertex).join();

export function treeOf({ octree }: Solved): Octree {
  if (octree) return octree;
  throw new Error("This scene shows the octree, so the step's method has to be tet or dipole.");
}

/** The cell at `level` around a point, or its leaf if that comes first. */
export function cellNear(result: Solved, point: string, level: number): number {
  const around = cellsAround(treeOf(result), vertexNear(result, point));
  return around[Math.min(level, around.length - 1)];
}

/** Readies the worker for the Traversal mode's questions about this result. */
export async function inspect(result: Solved): Promise<Octree> {
  const body = [result.body, result.ms] as const;
  await client.request("decide", { settings: result.experiment.solver, body });
  return treeOf(result);
}

/** One decision of the traversal that `inspect` readied, counted from 0. */
export const frameAt = (from: number) =>
  client.request("frame", { from, how: { move: "stay" }, stops: { list: [], all: false } });

/** The box that reaches `half` from `center` along each axis. */
export function boxAround([x, y, z]: Vec3, [a, b, c]: Vec3) {
  return { min: [x - a, y - b, z - c], max: [x + a, y + b, z + c] } as const;
}

/** Keeps the last answer, for as long as the question stays the same. */
export function keepingLast<T>(): (question: unknown, ask: () => Promise<T>) => Promise<T> {
  let last: { key: string; answer: T } | undefined;
  return async (question, ask) => {
    const key = JSON.stringify(question);
    if (last?.key !== key) last = { key, answer: await ask() };
    return last.answer;
  };
}

/** Keeps every answer. They have to be small. */
export function remembering<T>(): (key: string, ask: () => Promise<T>) => Promise<T> {
  const known = new Map<string, T>();
  return async (key, ask) => {
    const answer = known.get(key) ?? (await ask());
    known.set(key, answer);
    return answer;
  };
}

/** The multiplications that each operator takes, in the plain form that the paper gives. */
export function products(order: number) {
  const terms = (dimensions: number) =>
    Array.from({ length: dimensions }, (_, at) => at + 1).reduce(
      (n, k) => (n * (order + k)) / k,
      1,
    );
  return { near: 3, m2p: terms(3), m2l: terms(6) };
}
