// Which of a plot's points the pointer means.

import type { Plot, Point } from "./description";
import type { Drawing } from "./drawing";

export interface Hit {
  /** The indices of the curve in the plot, and of the point in the curve. */
  readonly curve: number;
  readonly index: number;
  /** In pixels from the plot's top left corner. */
  readonly left: number;
  readonly top: number;
}

/** How near a point the pointer has to be, in pixels. */
const REACH = 18;

/** The nearest point of each curve that has any, in the order of the curves. */
function nearest(plot: Plot, { across, up }: Drawing, distance: (x: number, y: number) => number) {
  return plot.curves.flatMap(({ x, y }, curve) => {
    let best: (Hit & { away: number }) | undefined;
    for (let index = 0; index < x.length; index++) {
      const [left, top] = [across.place(x[index]), up.place(y[index])];
      const away = distance(left, top);
      if (Number.isNaN(left + top) || (best && away >= best.away)) continue;
      best = { curve, index, left, top, away };
    }
    return best ?? [];
  });
}

/** The one point that is nearest to the pointer, if any is within reach. */
export function pointAt(plot: Plot, drawing: Drawing, [x, y]: Point): Hit[] {
  const hits = nearest(plot, drawing, (left, top) => Math.hypot(left - x, top - y));
  return hits
    .filter(({ away }) => away < REACH)
    .sort((a, b) => a.away - b.away)
    .slice(0, 1);
}

/** The points of all curves at the x that is nearest to the pointer's. */
export function columnAt(plot: Plot, drawing: Drawing, [x]: Point): Hit[] {
  const hits = nearest(plot, drawing, (left) => Math.abs(left - x));
  const [first] = hits.toSorted((a, b) => a.away - b.away);
  return hits.filter(({ left }) => Math.abs(left - first.left) < 1e-6);
}
