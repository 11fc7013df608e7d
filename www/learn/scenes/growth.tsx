import { client } from "../../app";
import type { Experiment, PairCounts } from "../../model";
import { type Curve, Plot } from "../parts/plot";
import { flag, oneOf, scene, whole } from "./scene";

const RESOLUTIONS = [4, 6, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40, 48, 56, 64];

const counted = new Map<string, PairCounts>();

async function countWork(experiment: Experiment, resolution: number): Promise<PairCounts> {
  const resized = { ...experiment, body: { ...experiment.body, resolution } };
  const key = JSON.stringify([resized.body, resized.solver]);
  const work =
    counted.get(key) ?? (await client.request("count_work", null, { experiment: resized }));
  counted.set(key, work);
  return work;
}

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
    saving: "number",
    million_s: "time",
  },
  async show({ experiment, summary }, { finest, axes, fmm }) {
    const rows: PairCounts[] = [];
    for (const resolution of [...RESOLUTIONS.filter((other) => other < finest), finest]) {
      rows.push(await countWork(experiment, resolution));
    }
    const [first, last] = [rows[0], rows[rows.length - 1]];
    const curve = (of: (work: PairCounts) => number) =>
      ({
        points: rows.map((row) => [row.vertices, of(row)] as const),
        marked: [last.vertices, of(last)],
        look: "dotted",
      }) as const;
    const log = axes === "log";
    const proportional = (vertices: number) =>
      [vertices, (interactions(last) * vertices) / last.vertices] as const;
    const curves: Curve[] = [{ label: "All pairs", color: "near", ...curve(allPairs) }];
    if (fmm) curves.push({ label: "FMM: near pairs + M2L", color: "far", ...curve(interactions) });
    if (fmm && log) {
      const points = [first.vertices, last.vertices].map(proportional);
      curves.push({ label: "Proportional to N", color: "muted", look: "dashed", points });
    }
    const range = (least: number, most: number) =>
      log ? ([least / 1.5, most * 1.5] as const) : ([0, 1.04 * most] as const);
    return {
      values: {
        size: last.vertices,
        direct_work: allPairs(last),
        fmm_work: interactions(last),
        fmm_per_vertex: interactions(last) / last.vertices,
        saving: allPairs(last) / interactions(last),
        million_s: summary.solve_s * (1e6 / summary.vertices) ** 2,
      },
      cover: (
        <Plot
          x={{ title: "Vertices N", range: range(first.vertices, last.vertices), log }}
          y={{ title: "Interactions", range: range(interactions(first), allPairs(last)), log }}
          curves={curves}
        />
      ),
    };
  },
});
