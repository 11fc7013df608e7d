import { at, dot } from "../../traversal/parts";
import { format } from "../../ui";
import { pointOf, vertexNear } from "./common";
import { oneOf, point, scene } from "./scene";

/** Beyond this many lines, the picture shows an even sample of them. */
const MOST_LINES = 12_000;

/** A line for each pair of vertices that the direct sum works through. */
export const pairs = scene({
  settings: { target: point(), targets: oneOf("one", "all") },
  values: {},
  async show(result, settings) {
    const [{ points }, { vertices }] = [result.body, result.summary];
    const [target, isOne] = [vertexNear(result, settings.target), settings.targets === "one"];
    const count = isOne ? vertices : vertices ** 2;
    const drawn = Math.min(count, MOST_LINES);
    const positions = Array.from({ length: drawn }, (_, line) => {
      // Steps of the golden ratio fall in with no row of the grid.
      const pair = drawn === count ? line : Math.floor(((line * 0.6180339887498949) % 1) * count);
      const to = isOne ? target : Math.floor(pair / vertices);
      return [...at(points, to), ...at(points, pair % vertices)];
    }).flat();
    const sample = drawn < count ? `, ${format.count(drawn)} drawn` : "";
    return {
      values: {},
      style: { opacity: 0 },
      layers: {
        lines: {
          kind: "lines",
          positions,
          paint: "near",
          width: drawn > 1000 ? 1 : 1.5,
          opacity: Math.min(0.9, 14 / Math.sqrt(drawn)),
        },
        sources: { kind: "points", positions: points, size: vertices > 200 ? 4 : 7 },
        target: isOne && dot(at(points, target), "target", 17),
      },
      key: [
        ...(isOne ? [{ label: "Target", color: "target", mark: "dot" } as const] : []),
        { label: isOne ? "Sources" : "Vertices", color: "ink", mark: "dot" },
        { label: `${format.count(count)} pairs${sample}`, color: "near", mark: "line" },
      ],
      tap: (vertex) => ({ target: pointOf(result, vertex) }),
    };
  },
});
