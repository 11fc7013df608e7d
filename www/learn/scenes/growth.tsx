import { client } from "../../app";
import type { Experiment, PairCounts } from "../../model";
import { applied } from "../../model/rules";
import { CaptionedPlot, type Curve, DASHED, DOT, through } from "../../plot";
import { products, remembering } from "./common";
import { flag, oneOf, scene, whole } from "./scene";

const RESOLUTIONS = [4, 6, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40, 48, 56, 64, 96, 128, 192];

const counted = remembering<PairCounts>();

/** For ever finer meshes of the experiment's shape. */
async function countWork(base: Experiment, finest: number, withBarnesHut: boolean) {
  const rows: PairCounts[] = [];
  for (const resolution of [...RESOLUTIONS.filter((other) => other < finest), finest]) {
    const experiment = applied(base, [{ kind: "resolution", resolution }]);
    const key = JSON.stringify([experiment.body, experiment.solver, withBarnesHut]);
    rows.push(
      await counted(key, () => client.request("count_work", withBarnesHut, { experiment })),
    );
  }
  return rows;
}

const curveOf = (rows: readonly PairCounts[], of: (work: PairCounts) => number) => {
  const points = rows.map((row) => [row.vertices, of(row)] as const);
  return { ...through(points), marked: points.at(-1), marker: DOT };
};

const allPairs = ({ vertices }: PairCounts) => vertices ** 2;
const interactions = ({ near_pairs, m2l_pairs }: PairCounts) => near_pairs + m2l_pairs;

/** The work against the number of vertices, from real traversals of ever finer meshes. */
export const growth = scene({
  settings: { finest: whole(16, 5, 64), axes: oneOf("linear", "log"), fmm: flag(true) },
  values: {
    size: "count",
    direct_work: "count",
    fmm_work: "count",
    fmm_per_vertex: "count",
    per_leaf: "number",
    saving: "number",
    million_s: "time",
  },
  async show({ experiment, summary }, { finest, axes, fmm }) {
    const rows = await countWork(experiment, finest, false);
    const [first, last] = [rows[0], rows[rows.length - 1]];
    const curve = (of: (work: PairCounts) => number) => curveOf(rows, of);
    const log = axes === "log";
    const proportional = (vertices: number) =>
      [vertices, (interactions(last) * vertices) / last.vertices] as const;
    const curves: Curve[] = [{ label: "All pairs", color: "near", ...curve(allPairs) }];
    if (fmm) curves.push({ label: "FMM: near pairs + M2L", color: "far", ...curve(interactions) });
    if (fmm && log) {
      const points = [first.vertices, last.vertices].map(proportional);
      curves.push({ label: "Proportional to N", color: "muted", dash: DASHED, ...through(points) });
    }
    const range = (least: number, most: number) =>
      log ? ([least / 1.5, most * 1.5] as const) : ([0, 1.04 * most] as const);
    return {
      values: {
        size: last.vertices,
        direct_work: allPairs(last),
        fmm_work: interactions(last),
        fmm_per_vertex: interactions(last) / last.vertices,
        per_leaf: last.vertices / last.leaves,
        saving: allPairs(last) / interactions(last),
        million_s: summary.solve_s * (1e6 / summary.vertices) ** 2,
      },
      cover: (
        <CaptionedPlot
          x={{ title: "Vertices N", range: range(first.vertices, last.vertices), log }}
          y={{
            title: "Interactions",
            range: range(interactions(first), allPairs(last)),
            ...(log ? { log } : { unit: "" }),
          }}
          curves={curves}
        />
      ),
    };
  },
});

/** The far field's work per vertex against N, for Barnes-Hut and the FMM on the same trees. */
export const race = scene({
  settings: { finest: whole(32, 8, 256), count: oneOf("series", "products") },
  values: { size: "count", barnes_hut_work: "number", fmm_work: "number", saving: "number" },
  async show({ experiment, summary }, { finest, count }) {
    const rows = (await countWork(experiment, finest, true)).filter((row) => row.m2l_pairs > 0);
    if (rows.length === 0) throw new Error("No pair of cells is far yet: raise finest, or theta.");
    const [first, last, { m2p, m2l }] = [rows[0], rows[rows.length - 1], products(summary.order)];
    const isSeries = count === "series";
    const treeCode = ({ barnes_hut, vertices }: PairCounts) =>
      ((barnes_hut?.[1] ?? 0) * (isSeries ? 1 : m2p)) / vertices;
    // An L2L costs as much as an M2L, and an L2P as an M2P.
    const fmm = ({ m2l_pairs, cells, vertices }: PairCounts) =>
      isSeries ? m2l_pairs / vertices : ((m2l_pairs + cells) * m2l) / vertices + m2p;
    const most = Math.max(...rows.flatMap((row) => [treeCode(row), fmm(row)]));
    return {
      values: {
        size: last.vertices,
        barnes_hut_work: treeCode(last),
        fmm_work: fmm(last),
        saving: treeCode(last) / fmm(last),
      },
      cover: (
        <CaptionedPlot
          x={{ title: "Vertices N", range: [first.vertices / 1.5, 1.5 * last.vertices], log: true }}
          y={{
            title: `${isSeries ? "Series carried" : "Far multiplications"}, per vertex`,
            range: [0, 1.08 * most],
          }}
          curves={[
            { label: "Barnes-Hut", color: "near", ...curveOf(rows, treeCode) },
            { label: "FMM", color: "far", ...curveOf(rows, fmm) },
          ]}
        />
      ),
    };
  },
});
