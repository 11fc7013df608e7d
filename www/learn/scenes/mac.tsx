import { client } from "../../app";
import { inputsOf } from "../../model";
import { CaptionedPlot, DOT, through } from "../../plot";
import { at, boxes, dot, Inequality, pairLayers, verticesOf } from "../../traversal/parts";
import { format } from "../../ui";
import { cellNear, GHOST, inspect, pointOf, treeOf, unitOf, vertexNear } from "./common";
import { flag, point, scene, whole } from "./scene";

/** The MAC on one pair of cells, whether or not the traversal meets that pair. */
export const mac = scene({
  settings: { target: point(), source: point(), level: whole(2, 0, 40) },
  values: { radii: "length", distance: "length", ratio: "number" },
  async show(result, { target, source, level }) {
    const [tree, unit] = [await inspect(result), unitOf(result)];
    const pair = [cellNear(result, target, level), cellNear(result, source, level)] as const;
    const { test } = await client.request("pair", pair);
    const color = test.passes ? "far" : "near";
    return {
      values: {
        radii: test.target_radius + test.source_radius,
        distance: test.distance,
        ratio: test.flip,
      },
      style: { opacity: 0.3, outline: false },
      layers: pairLayers(tree, result.body.points, pair, { color, unit }),
      key: [
        { label: "Target cell", color: "target", mark: "box" },
        { label: `Source cell: ${test.passes ? "far enough" : "too close"}`, color, mark: "box" },
      ],
      figure: <Inequality test={test} unit={unit} color={color} />,
      tap: (vertex) => ({ source: pointOf(result, vertex) }),
      explore: { octree: true, level },
    };
  },
});

/** The runs so far that differ in theta alone, by theta. */
let trail = { of: "", runs: new Map<number, readonly [pairs: number, error: number]>() };

/** Who acts on one vertex: near vertices one by one, and far cells as a whole. */
export const sources = scene({
  settings: { target: point(), plot: flag(false) },
  values: { near_sources: "count", far_sources: "count", far_cells: "count" },
  async show(result, { target, plot }) {
    const [tree, { points }] = [treeOf(result), result.body];
    const { vertices, theta, near_pairs } = result.summary;
    const vertex = vertexNear(result, target);
    const found = await client.request("sources", vertex);
    const near = (found?.near ?? []).flatMap((cell) => [...verticesOf(tree, cell)]);
    const far = found?.far.map(([, source]) => source) ?? [];

    const { experiment } = result;
    const of = inputsOf({ ...experiment, solver: { ...experiment.solver, theta: 0 } });
    if (trail.of !== of) trail = { of, runs: new Map() };
    if (plot)
      trail.runs.set(theta, [near_pairs, (await client.request("sampled_error", null)).error]);
    const runs = [...trail.runs].sort(([a], [b]) => a - b).map(([, run]) => run);
    const most = runs.reduce((most, [pairs]) => Math.max(most, pairs), 0.4 * vertices ** 2);
    return {
      values: {
        near_sources: near.length,
        far_sources: vertices - near.length,
        far_cells: far.length,
      },
      style: GHOST,
      layers: {
        far: boxes(tree, far, { paint: "far", width: 1.5, fill: 0.12 }),
        near: { kind: "points", positions: near.flatMap((v) => at(points, v)), paint: "near" },
        target: dot(at(points, vertex), "target", 17),
      },
      key: [
        { label: "Target", color: "target", mark: "dot" },
        { label: `Near: ${format.count(near.length)} vertices`, color: "near", mark: "dot" },
        { label: `Far: ${format.counted(far.length, "cell")}`, color: "far", mark: "box" },
      ],
      figure: plot && (
        <CaptionedPlot
          x={{ title: "Near pairs", range: [0, 1.05 * most] }}
          y={{ title: "Error, a dot for each θ that you try", range: [1e-7, 1], log: true }}
          curves={[
            {
              label: "Runs",
              color: "ink",
              marker: DOT,
              ...through(runs),
              marked: trail.runs.get(theta),
            },
          ]}
        />
      ),
      tap: (other) => ({ target: pointOf(result, other) }),
      explore: { selection: [vertex, vertices], sources: true },
    };
  },
});
