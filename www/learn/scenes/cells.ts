import { client } from "../../app";
import {
  at,
  boxes,
  cellsWhere,
  depthOf,
  distance,
  dot,
  length,
  line,
  sphere,
  verticesOf,
} from "../../traversal/parts";
import { format } from "../../ui";
import { farColor, type KeyEntry } from "../../view";
import { boxAround, cellNear, HIDDEN, inspect, treeOf, unitOf } from "./common";
import { oneOf, point, scene, whole } from "./scene";

/** The cells down to one level, among the vertices that they sort. */
export const octree = scene({
  settings: { level: whole(1, 0, 40) },
  values: { level: "count", depth: "count", cells: "count", fullest: "count" },
  async show(result, settings) {
    const tree = treeOf(result);
    const [depth, parents] = [depthOf(tree), new Set(tree.parent)];
    const level = Math.min(settings.level, depth);
    const cells = cellsWhere(
      tree,
      (cell) => tree.level[cell] === level || (tree.level[cell] < level && !parents.has(cell)),
    );
    const categories = cells.map((cell) => tree.level[cell]);
    const palette = Array.from({ length: depth + 1 }, (_, at) => farColor(at, 0, depth));
    const key = [...new Set(categories)]
      .sort((a, b) => a - b)
      .map((at): KeyEntry => {
        const count = format.counted(categories.filter((other) => other === at).length, "cell");
        return { label: `Level ${at}: ${count}`, color: palette[at], mark: "box" };
      });
    const fullest = cells.reduce((most, cell) => Math.max(most, tree.count[cell]), 0);
    return {
      values: { level, depth, cells: cells.length, fullest },
      style: HIDDEN,
      frame: { min: at(tree.bounds, 0), max: at(tree.bounds, 1) },
      layers: {
        vertices: { kind: "points", positions: result.body.points, size: 3.5, opacity: 0.75 },
        cells: boxes(tree, cells, {
          paint: { categories, palette },
          width: cells.length > 100 ? 1.25 : 2,
          fill: 0.03,
        }),
      },
      key: [{ label: "Vertices", color: "ink", mark: "dot" }, ...key],
      explore: { octree: true, level },
    };
  },
});

/** One cell, the tetrahedra that stick out of it, and the sphere that holds them. */
export const radius = scene({
  settings: { source: point(), level: whole(2, 0, 40), show: oneOf("box", "tets", "sphere") },
  values: {
    cell_vertices: "count",
    sticking_out: "count",
    box_radius: "length",
    radius: "length",
    radius_ratio: "number",
  },
  async show(result, { source, level, show }) {
    const tree = await inspect(result);
    const cell = cellNear(result, source, level);
    const overhang = await client.request("overhang", cell);
    const [center, corner] = [at(tree.center, cell), at(tree.bounds, 2 * cell + 1)];
    const [reach, boxRadius] = [tree.sourceRadius[cell], distance(center, corner)];
    const own = [...verticesOf(tree, cell)].flatMap((vertex) => at(result.body.points, vertex));
    const [hasTets, hasSphere] = [show !== "box", show === "sphere"];
    const key: KeyEntry[] = [
      { label: "The cell and its vertices", color: "far", mark: "box" },
      {
        label: `Round the box: ${length(boxRadius, unitOf(result))}`,
        color: "muted",
        mark: "ring",
      },
    ];
    if (hasTets) key.push({ label: "Tetrahedra that stick out", color: "near", mark: "line" });
    if (hasSphere) {
      key.push({
        label: `Cell radius: ${length(reach, unitOf(result))}`,
        color: "far",
        mark: "ring",
      });
    }
    const half = 1.25 * boxRadius;
    return {
      values: {
        cell_vertices: tree.count[cell],
        sticking_out: overhang?.count ?? 0,
        box_radius: boxRadius,
        radius: reach,
        radius_ratio: reach / boxRadius,
      },
      style: HIDDEN,
      frame: boxAround(center, [half, half, half]),
      layers: {
        tets: hasTets && {
          kind: "tets",
          positions: overhang?.tets.flat(2) ?? [],
          paint: "near",
          fill: 0.015,
          opacity: 0.45,
        },
        box: boxes(tree, [cell], { paint: "far", width: 3, fill: 0.14 }),
        vertices: { kind: "points", positions: own, paint: "far", size: 9, behind: "top" },
        roundBox: sphere(center, boxRadius, "muted"),
        roundAll: hasSphere && sphere(center, reach, "far"),
        radius: hasSphere && overhang && line(center, overhang.furthest, "ink"),
        furthest: hasSphere && overhang && dot(overhang.furthest, "ink", 11),
      },
      key,
      explore: { octree: true, level: tree.level[cell] },
    };
  },
});
