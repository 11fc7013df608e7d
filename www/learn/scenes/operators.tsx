import { client } from "../../app";
import { at, chainLayers, OPERATOR_NOTES } from "../../traversal/parts";
import { GHOST, treeOf, vertexNear } from "./common";
import { point, scene, whole } from "./scene";

/** One source's way to one target. */
export const operators = scene({
  settings: { target: point(), source: point(), stage: whole(1, 1, 100) },
  values: {
    stages: "count",
    stage_u: "potential",
    exact_u: "potential",
    stage_error: "share",
    stage_shift: "error",
  },
  async show(result, settings) {
    const tree = treeOf(result);
    const ends = [
      vertexNear(result, settings.target),
      vertexNear(result, settings.source),
    ] as const;
    const chain = await client.request("operator_chain", ends);
    const [target, source] = ends.map((vertex) => at(result.body.points, vertex));
    const { links, exact } = chain;
    const stage = Math.min(settings.stage, links.length);
    const [{ operator, value }, earlier] = [links[stage - 1], links[stage - 2]?.value ?? exact];
    return {
      values: {
        stages: links.length,
        stage_u: value,
        exact_u: exact,
        stage_error: Math.abs(value / exact - 1),
        stage_shift: Math.abs(value / earlier - 1),
      },
      style: GHOST,
      layers: chainLayers(tree, chain, { target, source }, stage),
      key: [
        { label: "The source's cells", color: "far", mark: "box" },
        { label: "The target's cells", color: "target", mark: "box" },
      ],
      figure: (
        <p class="operator">
          <strong>{operator}:</strong> {OPERATOR_NOTES[operator]}
        </p>
      ),
      explore: { selection: [ends[0], result.summary.vertices], sources: true },
    };
  },
});
