import type { Convergence } from "../../model";
import { type Curve, DASHED, DOT, Legend, type Plot, PlotView } from "../../plot";
import { format } from "../../ui";
import "./parts.css";

/** A relative error below this is rounding. */
const ROUNDING = 1e-16;

interface Props {
  convergence: Convergence;
  /** The order in use, which is marked. */
  order: number;
  /** The sum of the radii over the distance. In theory, each order multiplies the error by this. */
  ratio: number;
}

/** One pair's error at each order, as a share of its exact potential. */
export function ErrorPlot({ convergence: { errors, exact }, order, ratio }: Props) {
  const y = errors.map((error) => Math.max(error / exact, ROUNDING));
  const x = y.map((_, at) => at + 1);
  const high = Math.ceil(Math.log10(Math.max(...y, 0.1)));
  const low = Math.floor(Math.min(Math.log10(Math.min(...y)), high - 2));
  const bound: Curve = {
    label: `slowest in theory: × ${ratio === Infinity ? "∞" : format.decimal(ratio, 2)} per order`,
    color: "muted",
    width: 1,
    dash: DASHED,
    x,
    y: ratio > 0 && ratio < Infinity ? y.map((_, at) => y[0] * ratio ** at) : [],
  };
  const plot: Plot = {
    x: { title: "Order", whole: true },
    y: { title: "Relative error", log: true, range: [10 ** low, 10 ** high] },
    curves: [
      bound,
      { label: "Error", color: "far", marker: DOT, x, y, marked: [order, y[order - 1]] },
    ],
  };
  const spoken = y.map((error, at) => `${at + 1}: ${format.scientific(error)}`);
  return (
    <div class="captioned-plot error-plot">
      <Legend pens={[bound]} />
      <PlotView plot={plot} label={`Relative error by order. ${spoken.join("; ")}`} hasCaption />
    </div>
  );
}
