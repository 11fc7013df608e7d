import type { ComponentChildren } from "preact";
import { useMemo, useState } from "preact/hooks";
import { experiment, fileStem, report } from "../app";
import { Button, format } from "../ui";
import type { Plot, Range } from "./description";
import { Legend } from "./legend";
import type { Hit } from "./pick";
import { savePlot } from "./save";
import { PlotView } from "./view";

interface Props {
  plot: Plot;
  /** Gets the index of the point under the pointer. */
  onPoint?: (index: number | null) => void;
  /** The controls on either side of the legend. */
  before?: ComponentChildren;
  after?: ComponentChildren;
}

/** A plot for the dock. A tip reads out the values under the pointer, and a drag zooms in. */
export function DockPlot({ plot, onPoint, before, after }: Props) {
  const [hidden, setHidden] = useState<readonly string[]>([]);
  const [zoom, setZoom] = useState<{ of: Plot; range: Range } | null>(null);
  // New data ends a zoom, which might otherwise hide all of that data.
  const range = zoom?.of === plot ? zoom.range : null;
  const shown = useMemo(() => {
    const curves = plot.curves.filter(({ label }) => !hidden.includes(label));
    return { ...plot, curves, x: range ? { ...plot.x, range } : plot.x };
  }, [plot, hidden, range]);
  const readings = (hits: readonly Hit[]) => {
    const at = shown.curves[hits[0].curve].x[hits[0].index];
    const pens = hits.map(({ curve, index }) => {
      const { label, y } = shown.curves[curve];
      return { ...shown.curves[curve], label: `${label}: ${format.decimal(y[index], 4)}` };
    });
    return (
      <>
        <strong>At {format.compact(at, 5)}</strong>
        <Legend pens={pens} />
      </>
    );
  };
  const save = () => savePlot(`${fileStem(experiment.peek())}-plot`, shown, "SVG").catch(report);
  return (
    <div class="dock-plot">
      <div class="row">
        {before}
        <Legend pens={plot.curves} hidden={hidden} onHide={setHidden} />
        <Button label="Save the plot as SVG" icon="export" iconOnly kind="quiet" onClick={save} />
        {after}
      </div>
      <PlotView
        plot={shown}
        tip={readings}
        onColumn={([hit]) => onPoint?.(hit?.index ?? null)}
        onZoom={(range) => setZoom(range && { of: plot, range })}
      />
    </div>
  );
}
