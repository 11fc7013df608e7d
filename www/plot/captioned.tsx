import type { Plot } from "./description";
import { Legend } from "./legend";
import { PlotView } from "./view";

/** A plot within text. Its caption names the y axis, and the curves if there are several. */
export function CaptionedPlot(plot: Plot) {
  return (
    <figure class="captioned-plot">
      <figcaption>
        <strong>{plot.y.title}</strong>
        {plot.curves.length > 1 && <Legend pens={plot.curves} />}
      </figcaption>
      <PlotView plot={plot} hasCaption />
    </figure>
  );
}
