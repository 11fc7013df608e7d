import { client } from "../../app";
import { at, boxes, verticesOf } from "../../traversal/parts";
import { format } from "../../ui";
import { cellNear, GHOST, pointOf, treeOf, vertexNear } from "./common";
import { oneOf, point, scene } from "./scene";

/** A line for each series that is carried to one leaf's targets, by Barnes-Hut or by the FMM. */
export const treeCode = scene({
  settings: { target: point(), code: oneOf("barnes-hut", "fmm") },
  values: { targets: "count", lines: "count", all_lines: "count" },
  async show(result, { target, code }) {
    const [tree, leaf] = [treeOf(result), cellNear(result, target, Infinity)];
    const targets = [...verticesOf(tree, leaf)].map((vertex) => at(result.body.points, vertex));
    const isFmm = code === "fmm";
    const byFmm = async () => {
      const own = await client.request("sources", vertexNear(result, target));
      return (own?.far ?? []).map(([cell, source]) => [at(tree.center, cell), source] as const);
    };
    const byBarnesHut = async () => {
      const each = await client.request("barnes_hut", new Float64Array(targets.flat()));
      return each.flatMap((far, index) => far.map((source) => [targets[index], source] as const));
    };
    const lines = await (isFmm ? byFmm() : byBarnesHut());
    const counts = await client.request("count_work", !isFmm);
    const sources = [...new Set(lines.map(([, source]) => source))];
    return {
      values: {
        targets: targets.length,
        lines: lines.length,
        all_lines: isFmm ? counts.m2l_pairs : (counts.barnes_hut?.[1] ?? 0),
      },
      style: GHOST,
      camera: { azimuth: -90, elevation: 90, zoom: 1.1 },
      layers: {
        far: boxes(tree, sources, { paint: "far", fill: 0.06, opacity: 0.7 }),
        lines: {
          kind: "lines",
          positions: lines.flatMap(([to, source]) => [...to, ...at(tree.center, source)]),
          paint: "ink",
          width: 1,
          opacity: isFmm ? 0.7 : 0.25,
          behind: "top",
        },
        targets: { kind: "points", positions: targets.flat(), paint: "target", behind: "top" },
      },
      key: [
        { label: "One leaf's targets", color: "target", mark: "dot" },
        { label: "Far cells", color: "far", mark: "box" },
        {
          label: `${format.count(lines.length)} ${isFmm ? "M2L" : "M2P"}`,
          color: "ink",
          mark: "line",
        },
      ],
      tap: (vertex) => ({ target: pointOf(result, vertex) }),
    };
  },
});
