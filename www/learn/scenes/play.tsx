import { client } from "../../app";
import { childrenOf, Inequality, pairLayers, verdictColor } from "../../traversal/parts";
import { frameAt, GHOST, inspect, unitOf } from "./common";
import { oneOf, scene, whole } from "./scene";

const CHOICES = { far: "Far", near: "Near", split: "Split" } as const;
const REASONS = {
  far: "the MAC passes",
  near: "the MAC fails, and both cells are leaves",
  split: "the MAC fails, and a cell has children",
} as const;

/** The student gives the verdict on a pair of the solver's traversal, and only then sees the solver's. */
export const play = scene({
  settings: {
    position: whole(1, 1, 1e9),
    every: whole(1, 1, 1e9),
    guess: oneOf("none", "far", "near", "split"),
    right: whole(0, 0, 1e9),
    played: whole(0, 0, 1e9),
  },
  values: {
    decisions: "count",
    radii: "length",
    allowed: "length",
    leaves: "count",
    right: "count",
    played: "count",
  },
  async show(result, { position, every, guess, right, played }) {
    const [tree, unit] = [await inspect(result), unitOf(result)];
    const { steps } = await client.request("timeline", 1);
    const { step, test } = await frameAt((position - 1) % steps);
    const pair = [step.target, step.source] as const;
    const verdict = step.verdict === "far" || step.verdict === "near" ? step.verdict : "split";
    const isOpen = guess === "none";
    const color = isOpen ? "ink" : verdictColor(step.verdict);
    const score = { right: right + Number(guess === verdict), played: played + Number(!isOpen) };
    const isLeaf = pair.map((cell) => childrenOf(tree, cell).length === 0);
    const [target, source] = isLeaf.map((is) => (is ? "a leaf" : "has children"));
    return {
      values: {
        ...score,
        decisions: steps,
        radii: test.target_radius + test.source_radius,
        allowed: test.theta * test.distance,
        leaves: isLeaf.filter(Boolean).length,
      },
      style: GHOST,
      layers: pairLayers(tree, result.body.points, pair, { color, unit, test, isLabelled: false }),
      key: [
        { label: `Target: ${target}`, color: "target", mark: "box" },
        { label: `Source: ${source}`, color, mark: "box" },
      ],
      remark: isOpen
        ? "Your verdict?"
        : `${guess === verdict ? "Right" : "No"}: ${verdict}, since ${REASONS[verdict]}.`,
      actions: isOpen
        ? Object.entries(CHOICES).map(([guess, label]) => ({ label, set: { guess } }))
        : [{ label: "Another pair", set: { ...score, position: position + every, guess: "none" } }],
      figure: !isOpen && <Inequality test={test} unit={unit} color={color} />,
    };
  },
});
