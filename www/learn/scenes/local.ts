import { client } from "../../app";
import type { Vec3 } from "../../model";
import { at, boxes } from "../../traversal/parts";
import type { Layer, ScalarPaint } from "../../view";
import { cellNear, GHOST, pointOf, treeOf } from "./common";
import { grid, largest } from "./plane";
import { point, scene, whole } from "./scene";

const SAMPLES = 25;

/** A cell among its far cells. Beside them it is enlarged twice: the true far potential, and the polynomial. */
export const local = scene({
  settings: { target: point(), level: whole(40, 0, 40), added: whole(1000, 1, 1000) },
  values: {
    far_cells: "count",
    added: "count",
    far_sources: "count",
    degree: "count",
    terms: "count",
    centre_u: "potential",
    local_error: "share",
  },
  async show(result, settings) {
    const [tree, { order }] = [treeOf(result), result.summary];
    const cell = cellNear(result, settings.target, settings.level);
    const [low, high] = [at(tree.bounds, 2 * cell), at(tree.bounds, 2 * cell + 1)];
    const sides = [high[0] - low[0], high[1] - low[1]] as const;
    const points = grid([low[0], low[1], at(tree.center, cell)[2]], sides, SAMPLES);
    const found = await client.request("local_expansion", { cell, added: settings.added, points });
    const added = found.far.slice(0, settings.added);

    const { min, max } = result.info.bounds;
    const [size, z] = [0.4 * (max[1] - min[1]), max[2]];
    const [width, height] = sides.map((side) => (size * side) / (Math.max(...sides) || 1));
    const left = max[0] + 0.12 * size;
    const corners: Vec3[] = [max[1] - 1.2 * size, min[1]].map((y) => [left, y, z]);
    const range = [Math.min(...found.exact), Math.max(...found.exact)] as const;
    const panel = (origin: Vec3, paint: ScalarPaint): Layer => ({
      kind: "image",
      ...{ origin, u: [width, 0, 0], v: [0, height, 0], columns: SAMPLES, rows: SAMPLES },
      paint: { ...paint, range, map: "sequential", contours: true },
    });
    const captions = ["True", "Polynomial"];
    const misses = found.exact.map((exact, index) => exact - found.polynomial[index]);
    return {
      values: {
        far_cells: found.far.length,
        added: added.length,
        far_sources: added.reduce((sum, source) => sum + tree.count[source], 0),
        // Each multipole starts at order 1, which uses up one of the orders.
        degree: order - 1,
        terms: (order * (order + 1) * (order + 2)) / 6,
        centre_u: found.leading[0],
        local_error: largest(misses) / (largest(found.exact) || 1),
      },
      style: GHOST,
      frame: { min, max: [left + size, max[1], max[2]] },
      camera: { azimuth: -90, elevation: 90, zoom: 1.3 },
      layers: {
        waiting: boxes(tree, found.far.slice(added.length), { paint: "muted", opacity: 0.4 }),
        added: boxes(tree, added, { paint: "far", width: 1.5, fill: 0.2 }),
        cell: boxes(tree, [cell], { paint: "target", width: 3, fill: 0.3 }),
        exact: panel(corners[0], {
          values: found.exact,
          title: "Far potential in the target",
          unit: "A",
        }),
        polynomial: panel(corners[1], { values: found.polynomial }),
        captions: {
          kind: "labels",
          labels: corners.map(([x, y], index) => ({
            at: [x + width / 2, y + height, z],
            text: captions[index],
            offset: [0, -11],
          })),
        },
      },
      key: [
        { label: "Target cell", color: "target", mark: "box" },
        { label: "Far, added", color: "far", mark: "box" },
      ],
      tap: (vertex) => ({ target: pointOf(result, vertex) }),
    };
  },
});
