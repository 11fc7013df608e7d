import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { Button } from "../ui";
import { report } from "./activity";
import { fileStem } from "./describe";
import { isDark, isPresenting } from "./display";
import type { Curves, Plot } from "./plot";
import { experiment } from "./store";

/** Apart from the colours of near, far and target. The dashes tell them apart without colour. */
export const AXIS_CURVES = [
  { colour: "#cc6677", dash: [8, 5] },
  { colour: "#2f9c8a", dash: [2, 4] },
  { colour: "#8470d6", dash: [] },
] as const;

interface Props {
  /** It is drawn again whenever this is another object. */
  curves: Curves;
  onPoint?: (index: number | null) => void;
  /** The controls on either side of the legend. */
  before: ComponentChildren;
  after: ComponentChildren;
}

/** A plot for the dock. */
export function Figure({ curves, onPoint = () => {}, before, after }: Props) {
  const [canvas, legend] = [useRef<HTMLDivElement>(null), useRef<HTMLDivElement>(null)];
  const drawn = useRef<Promise<Plot | null>>(null);
  const look = JSON.stringify([curves.titles, curves.series.map(({ label }) => label)]);
  useEffect(() => {
    const made = import("./plot").then(
      ({ plot }) =>
        canvas.current && legend.current && plot(canvas.current, legend.current, curves, onPoint),
    );
    const shown = made.catch((error) => {
      report(error);
      return null;
    });
    drawn.current = shown;
    return () => void shown.then((plot) => plot?.stop());
  }, [look, isDark.value, isPresenting.value]);
  useEffect(() => void drawn.current?.then((plot) => plot?.update(curves)), [curves]);
  const save = () =>
    import("./plot-svg")
      .then(({ saveAsSvg }) => saveAsSvg(`${fileStem(experiment.peek())}-plot.svg`, curves))
      .catch(report);
  return (
    <div class="line-plot">
      <div class="row">
        {before}
        <div ref={legend} class="line-legend" />
        <Button label="Save the plot as SVG" icon="export" iconOnly kind="quiet" onClick={save} />
        {after}
      </div>
      <div
        ref={canvas}
        class="line-canvas"
        role="img"
        aria-label={`${curves.titles.y} against ${curves.titles.x}`}
      />
    </div>
  );
}
