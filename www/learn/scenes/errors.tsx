import { client } from "../../app";
import { format } from "../../ui";
import { Bars } from "../parts/bars";
import { arrowsOfM, M_KEY } from "./common";
import { number, oneOf, scene } from "./scene";

const PRECISIONS = { "16 bits": "half", "32 bits": "single", "64 bits": "double" } as const;
/** A bar's length counts the powers of ten above 10 to the minus this. */
const DIGITS = 10;

/** The energy's way from the true shape to the solver's number, and what each stage loses. */
export const errors = scene({
  settings: {
    exact: number(1 / 6, 1e-9, 1),
    numbers: oneOf("16 bits", "32 bits", "64 bits"),
    bars: oneOf("beside", "alone", "off"),
  },
  values: {
    mesh_error: "error",
    lumping_error: "error",
    truncation_error: "error",
    rounding_error: "error",
    total_error: "error",
    truncation_share: "share",
  },
  async show(result, { exact, numbers, bars: where }) {
    const budget = await client.request("error_budget", PRECISIONS[numbers]);
    // The budget's energies are per volume of the mesh, and `exact` per volume of the shape.
    const truth = exact / (1 + (result.info.volume_error ?? 0));
    const stages = [truth, budget.integrated, budget.lumped, budget.truncated, budget.rounded];
    const lost = stages.slice(1).map((energy, at) => Math.abs(energy - stages[at]) / truth);
    const total = Math.abs(budget.rounded / truth - 1);
    const bars = (
      <Bars
        title="Relative error of the energy, on a log scale"
        legend={[
          ["Any method", "split"],
          ["The FMM", "far"],
        ]}
        bars={["Mesh", "Lumping", "Truncation", "Rounding"].map((label, at) => ({
          label,
          parts: [[1 + Math.log10(lost[at]) / DIGITS, at < 2 ? "split" : "far"]],
          text: format.scientific(lost[at]),
        }))}
      />
    );
    return {
      values: {
        mesh_error: lost[0],
        lumping_error: lost[1],
        truncation_error: lost[2],
        rounding_error: lost[3],
        total_error: total,
        truncation_share: lost[2] / total,
      },
      style: { meshEdges: true },
      arrows: arrowsOfM(result, 80),
      key: [M_KEY],
      camera: { zoom: 0.8 },
      figure: where === "beside" && bars,
      ...(where === "alone" && { cover: bars }),
    };
  },
});
