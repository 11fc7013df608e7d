// Octree, pairs and the operator chain as layers of the 3D view. These read no state.

import { rowsOf } from "../../explore/vectors";
import type { Chain, MacTest, Octree, Overhang, Pair, Vec3 } from "../../model";
import { format } from "../../ui";
import type { BoxesLayer, Color, KeyEntry, Label, Layer, Layers, Paint } from "../../view";
import { at, cellName, distance, mix, verticesOf } from "./cells";

/** All that a tool puts in the view. */
export interface Scene {
  readonly paint?: Paint | undefined;
  /** The body's; by default it is a ghost. */
  readonly opacity?: number;
  readonly layers: Layers;
  readonly key: readonly KeyEntry[];
}

/** More dots than this would hide the cell that they are in. */
const MOST_DOTS = 600;

export const length = (value: number, unit: string) =>
  format.spoken({ text: format.decimal(value), unit });

export function boxes(tree: Octree, cells: readonly number[], look: Partial<BoxesLayer>): Layer {
  return { kind: "boxes", bounds: rowsOf(tree.bounds, 6, cells), behind: "xray", ...look };
}

export function dot(position: Vec3, paint: Color, size = 15): Layer {
  return { kind: "points", positions: position, paint, size, behind: "top" };
}

export function dots(tree: Octree, points: Float64Array, cell: number, paint: Color): Layer | null {
  if (tree.count[cell] > MOST_DOTS) return null;
  const positions = [...verticesOf(tree, cell)].flatMap((vertex) => at(points, vertex));
  return { kind: "points", positions, paint, size: tree.count[cell] > 40 ? 3 : 5 };
}

export function sphere(center: Vec3, radius: number, paint: Color): Layer {
  return { kind: "spheres", centers: center, radii: radius, paint, behind: "xray" };
}

export function line(from: Vec3, to: Vec3, paint: Color, width = 3): Layer {
  return { kind: "lines", positions: [...from, ...to], paint, width, behind: "top" };
}

export interface PairLook {
  /** The source's colour, which says what became of the pair. */
  readonly color: Color;
  readonly unit: string;
  readonly overhang?: Overhang | null;
  /** Its radii are drawn, where they are not just the cells' own. */
  readonly test?: MacTest;
  /** Whether to write the three lengths, which takes a close view. True by default. */
  readonly isLabelled?: boolean;
}

/** Both cells with their points and spheres, and the three lengths that the MAC compares. */
export function pairLayers(tree: Octree, points: Float64Array, pair: Pair, look: PairLook): Layers {
  const [[target, source], { color, unit, overhang }] = [pair, look];
  const [to, from] = pair.map((cell) => at(tree.center, cell));
  const targetRadius = look.test?.target_radius ?? tree.targetRadius[target];
  const sourceRadius = tree.sourceRadius[source];
  const apart = distance(to, from);
  const above = ([x, y, z]: Vec3, by: number): Vec3 => [x, y, z + by];
  const targetEnd = above(to, targetRadius);
  const underSource = above(from, -sourceRadius);
  const sourceEnd = overhang && !look.test?.adapted ? overhang.furthest : underSource;
  const labels: Label[] = [
    {
      at: targetEnd,
      text: `target radius ${length(targetRadius, unit)}`,
      color: "target",
      offset: [0, -22],
    },
    {
      at: underSource,
      text: `source radius ${length(sourceRadius, unit)}`,
      color,
      offset: [0, 22],
    },
    { at: mix(to, from, 0.5), text: `distance ${length(apart, unit)}` },
  ];
  const tets = overhang?.tets.map((tet) => tet.flat()) ?? [];
  const setting = overhang?.setting ?? 0;
  const faint = { paint: color, fill: 0.02, opacity: 0.3 } as const;
  return {
    overhang: { kind: "tets", positions: tets.slice(setting).flat(), ...faint },
    setting: { kind: "tets", positions: tets.slice(0, setting).flat(), paint: "ink", fill: 0.25 },
    sourceBox: boxes(tree, [source], { paint: color, width: 2.5, fill: 0.14 }),
    targetBox: boxes(tree, [target], { paint: "target", width: 2.5, fill: 0.14 }),
    sourceDots: target !== source && dots(tree, points, source, color),
    targetDots: dots(tree, points, target, "target"),
    sourceSphere: sphere(from, sourceRadius, color),
    targetSphere: sphere(to, targetRadius, "target"),
    distance: { kind: "lines", positions: [...to, ...from], dashed: true, behind: "top" },
    targetRadius: line(to, targetEnd, "target"),
    sourceRadius: line(from, sourceEnd, color),
    centers: { kind: "points", positions: [...to, ...from], size: 8, behind: "top" },
    labels: look.isLabelled !== false && { kind: "labels", labels },
  };
}

/** The key to `pairLayers`. `outcome` says what became of the pair. */
export function pairKey(tree: Octree, pair: Pair, look: PairLook, outcome: string): KeyEntry[] {
  const [target, source] = pair.map(
    (cell) => `cell ${cellName(tree, cell)}, level ${tree.level[cell]}`,
  );
  const key: KeyEntry[] = [
    { label: `Target: ${target}`, color: "target", mark: "box" },
    { label: `Source: ${source} · ${outcome}`, color: look.color, mark: "box" },
    {
      label:
        look.test?.theta === 0
          ? "Spheres: the cells' radii"
          : "Spheres: the radii that the MAC adds up",
      color: "muted",
      mark: "ring",
    },
  ];
  if (look.overhang?.count) {
    const label = `${format.counted(look.overhang.count, "tetrahedron", "tetrahedra")} stick out`;
    key.push({ label: `${label} of the source`, color: look.color, mark: "line" });
  }
  if (look.overhang?.setting) {
    key.push({
      label: `Those that set its ${look.test?.adapted ? "reach" : "radius"}`,
      color: "ink",
      mark: "fill",
    });
  }
  return key;
}

/**
 * One source's way to one target. `ends` are their positions, and `progress` runs from 0, at the
 * source, to the number of links, at the target.
 */
export function chainLayers(
  tree: Octree,
  { links }: Chain,
  ends: { target: Vec3; source: Vec3 },
  progress: number,
): Layers {
  const centers = links.slice(0, -1).map(({ cell }) => at(tree.center, cell));
  const stops = [ends.source, ...centers, ends.target];
  const now = Math.min(links.length - 1, Math.max(0, Math.ceil(progress) - 1));
  const head = mix(stops[now], stops[now + 1], progress - now);
  const isUpward = (index: number) => links[index].operator.endsWith("M");
  const cells = (upward: boolean) =>
    links.filter((_, index) => isUpward(index) === upward).map(({ cell }) => cell);
  const isNear = links[0].operator === "P2P";
  const sourceColor = isNear ? "near" : "far";
  const tails = stops.slice(0, now + 1);
  const tips = [...stops.slice(1, now + 1), head];
  const labels: Label[] = [
    { at: mix(stops[now], stops[now + 1], 0.5), text: links[now].operator, offset: [0, 24] },
    { at: ends.source, text: "source", color: sourceColor, offset: [0, -22] },
    { at: ends.target, text: "target", color: "target", offset: [0, -22] },
  ];
  const holder = { paint: isUpward(now) ? "far" : "target", width: 3, fill: 0.14 } as const;
  return {
    upward: boxes(tree, cells(true), { paint: "far", opacity: 0.7 }),
    downward: boxes(tree, cells(false), { paint: "target", opacity: 0.7 }),
    holder: boxes(tree, [links[now].cell], holder),
    way: { kind: "lines", positions: stops.flat(), starts: [0], paint: "muted", dashed: true },
    hops: {
      kind: "arrows",
      positions: tails.flat(),
      vectors: tails.flatMap((tail, hop) => tail.map((x, axis) => tips[hop][axis] - x)),
      width: 2,
      behind: "top",
    },
    source: dot(ends.source, sourceColor, 13),
    target: dot(ends.target, "target", 13),
    labels: { kind: "labels", labels },
  };
}
