import { client } from "../../app";
import { inputsOf, type Series } from "../../model";
import { CaptionedPlot, DASHED, DOT, through } from "../../plot";
import type { ScalarPaint } from "../../view";
import { arrowsOfM, keepingLast, M_KEY } from "./common";
import { largest, OBSERVER_KEY, PALE, Plane } from "./plane";
import { flag, number, oneOf, scene } from "./scene";

const lastMap = keepingLast<Series>();

/** The whole body as one source cell: its exact potential, its series, and their difference. */
export const series = scene({
  settings: {
    show: oneOf("exact", "series", "error"),
    width: number(3, 1, 20),
    distance: number(2, 0.01, 100),
    angle: number(0, -360, 360),
    plot: flag(false),
  },
  values: {
    radius: "length",
    distance: "number",
    terms: "count",
    exact_u: "potential",
    series_u: "potential",
    series_error: "share",
  },
  async show(result, { show, width, distance, angle, plot }) {
    const { center, radius } = await client.request("series", new Float64Array());
    const plane = new Plane(center, width * radius);
    const map = await lastMap(
      [inputsOf(result.experiment), width],
      async () => (await client.request("series", plane.samples())).at,
    );
    const position = plane.point(distance * radius, angle);
    const orders = await client.request("series_by_order", position);
    const errors = orders.error.map((error, at) => error / Math.abs(orders.exact[at]));
    const { order } = result.summary;

    const peak = largest(map.exact);
    const potential = { unit: "A", range: [-peak / 2, peak / 2], contours: true } as const;
    const paints: Record<typeof show, ScalarPaint> = {
      exact: { values: map.exact, title: "Exact potential", ...potential },
      series: { values: map.series, title: `Series to order ${order}`, ...potential },
      error: {
        values: map.error,
        title: `Error at order ${order}`,
        unit: "A",
        map: "sequential",
        log: true,
        range: [1e-6 * peak, 10 * peak],
      },
    };
    const observer = plane.observer(position, radius);
    const points = errors.map((error, at) => [at + 1, error] as const);
    // The lowest line of that slope that no order's error exceeds.
    const height = largest(errors.map((error, at) => error * distance ** at));
    const falling = points.map(([order]) => [order, height / distance ** (order - 1)] as const);
    const trend = {
      label: "Falls by r/R per order",
      color: "muted",
      dash: DASHED,
      ...through(falling),
    } as const;
    const range = [Math.min(1e-3, ...errors) / 3, Math.max(0.5, ...errors) * 3] as const;
    return {
      values: {
        radius,
        distance,
        // Magnets have no net charge, so the one term of degree 0 is always zero.
        terms: ((order + 1) * (order + 2) * (order + 3)) / 6 - 1,
        exact_u: orders.exact[0],
        series_u: orders.series[order - 1],
        series_error: errors[order - 1],
      },
      frame: plane.frame,
      paint: PALE,
      arrows: arrowsOfM(result, 60),
      layers: {
        map: plane.image(paints[show]),
        sphere: plane.circle(radius),
        ...observer.layers,
      },
      key: [OBSERVER_KEY, M_KEY, { label: "Enclosing sphere", color: "ink", mark: "ring" }],
      handles: [observer.handle],
      figure: plot && (
        <CaptionedPlot
          x={{ title: "Order", whole: true, range: [0, errors.length] }}
          y={{ title: "Relative error at the observer", range, log: true }}
          curves={[
            {
              label: "Error",
              color: distance > 1 ? "far" : "alert",
              marker: DOT,
              ...through(points.slice(0, order)),
              marked: points[order - 1],
            },
            ...(distance > 1 ? [trend] : []),
          ]}
        />
      ),
    };
  },
});
