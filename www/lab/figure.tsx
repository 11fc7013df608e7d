import { useMemo } from "preact/hooks";
import type { Chart, StudyResults } from "../model";
import { type Hit, Legend, PlotView } from "../plot";
import { format, Term } from "../ui";
import { hidden, solverName } from "./chosen";
import { penOf, plotOf, titleOf, valueText } from "./plot";
import { openRun } from "./runner";

/** The plot, as large as its place. The Points table offers its clicks to the keyboard. */
export function Figure({ chart, rows }: { chart: Chart; rows: StudyResults["rows"] }) {
  const plot = useMemo(() => plotOf(chart), [chart]);
  const pointOf = ({ curve, index }: Hit) => chart.curves[curve].points[index];
  const tip = ([hit]: readonly Hit[]) => {
    const [curve, point] = [chart.curves[hit.curve], pointOf(hit)];
    const solver = solverName(rows[point.row].experiment.solver);
    return (
      <>
        <strong>{curve.label}</strong>
        {solver !== curve.label && curve.line !== "bound" && <span class="muted">{solver}</span>}
        {(["x", "y"] as const).map((side) => (
          <span key={side}>
            {titleOf(chart[side])}: {valueText(chart[side], point[side])}
          </span>
        ))}
        <span class="muted">Click to open this experiment</span>
      </>
    );
  };
  return (
    <PlotView
      plot={plot}
      label={`${chart.title}. The Points table has the numbers.`}
      tip={tip}
      onPick={(hit) => openRun(rows[pointOf(hit).row])}
    />
  );
}

/** Names each curve with its slope. A click hides or shows the curve. */
export function Curves({ chart: { curves } }: { chart: Chart }) {
  const slope = (index: number) =>
    curves[index].slope !== null && (
      <span class="slope">
        <Term of="slope">slope</Term>{" "}
        <span class="value" data-value={curves[index].slope}>
          {format.fixed(curves[index].slope, 2)}
        </span>
      </span>
    );
  const hide = (labels: readonly string[]) => {
    hidden.value = labels;
  };
  return <Legend pens={curves.map(penOf)} hidden={hidden.value} onHide={hide} detail={slope} />;
}
