import { client } from "../../app";
import type { Frame, Octree, Pair } from "../../model";
import {
  boxes,
  css,
  Pseudocode,
  pairLayers,
  VERDICT_NAMES,
  verdictColor,
} from "../../traversal/parts";
import { Swatch } from "../../ui";
import { frameAt, GHOST, inspect, unitOf } from "./common";
import { oneOf, scene, whole } from "./scene";

/** The table draws a block for each decision. */
const MOST_STEPS = 20_000;

interface TableProps {
  tree: Octree;
  settled: Record<"far" | "near", readonly Pair[]>;
  frame: Frame;
}

/** All pairs of vertices in tree order, where a pair of cells is a block. */
function PairTable({ tree: { start, count }, settled, frame }: TableProps) {
  const blocks = (pairs: readonly Pair[]) =>
    pairs.map(([t, s]) => `M${start[s]} ${start[t]}h${count[s]}v${count[t]}H${start[s]}z`).join("");
  return (
    <figure class="pair-table">
      <svg viewBox={`0 0 ${count[0]} ${count[0]}`} role="img" aria-label="The pairs settled so far">
        <path d={blocks(settled.far)} fill={css("far")} />
        <path d={blocks(settled.near)} fill={css("near")} />
        <path class="current" d={blocks([[frame.step.target, frame.step.source]])} />
      </svg>
      <figcaption>
        <p>A row for each target, a column for each source.</p>
        <p>
          <Swatch colour={css("far")} /> Far (M2L)
        </p>
        <p>
          <Swatch colour={css("near")} /> Near (P2P)
        </p>
        <p>
          <Swatch colour="var(--edge)" /> Still open
        </p>
      </figcaption>
    </figure>
  );
}

/** The solver's own traversal, stopped after one of its decisions. */
export const traversal = scene({
  settings: { position: whole(1, 1, 1e9), figure: oneOf("code", "table") },
  values: {
    decisions: "count",
    position: "count",
    far: "count",
    near: "count",
    splits: "count",
    stack: "count",
    settled: "count",
    settled_share: "share",
  },
  async show(result, { position, figure }) {
    const tree = await inspect(result);
    const { steps } = await client.request("timeline", 1);
    if (steps > MOST_STEPS) {
      throw new Error(
        `This scene shows at most ${MOST_STEPS} decisions, and the step has ${steps}: lower its resolution, or raise its leaf.`,
      );
    }
    const frame = await frameAt(Math.min(position, steps) - 1);
    const settled = await client.request("settled", frame.index + 1);
    const { step, tally } = frame;
    const look = { color: verdictColor(step.verdict), unit: unitOf(result), isLabelled: false };
    const leaves = new Set(tree.parent.keys());
    for (const parent of tree.parent) leaves.delete(parent);
    return {
      values: {
        ...tally,
        decisions: steps,
        position: frame.index + 1,
        stack: frame.stack.length,
        settled_share: tally.settled / tree.count[0] ** 2,
      },
      style: GHOST,
      layers: {
        leaves: boxes(tree, [...leaves], { paint: "muted", opacity: 0.3, width: 1 }),
        ...pairLayers(tree, result.body.points, [step.target, step.source], look),
      },
      key: [
        { label: "Target cell T", color: "target", mark: "box" },
        { label: `Source cell S · ${VERDICT_NAMES[step.verdict]}`, color: look.color, mark: "box" },
      ],
      figure:
        figure === "code" ? (
          <Pseudocode frame={frame} rule={result.summary.rule} />
        ) : (
          <PairTable tree={tree} settled={settled} frame={frame} />
        ),
    };
  },
});
