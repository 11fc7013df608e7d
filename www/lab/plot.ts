import UPlot from "uplot";
import "uplot/dist/uPlot.min.css";
import type { Axis, Chart, Curve, Point } from "../model";
import { cssColor, type Theme } from "../view";
import { floorOf, placed, rangeOf, ticksOf, tickText, titleOf } from "./axes";
import { colourOf, dashesOf, trace, widthOf } from "./marks";

export interface Look {
  readonly width: number;
  readonly height: number;
  readonly theme: Theme;
  /** In pixels. Lines and markers grow with it. */
  readonly textSize: number;
}

export interface Hit {
  readonly curve: Curve;
  readonly point: Point;
  /** From the plot's top left corner. */
  readonly left: number;
  readonly top: number;
}

const BASE_TEXT_SIZE = 14;
const font = (size: number, weight = 400) => `${weight} ${size}px Inter, sans-serif`;

/** Draws a chart, which must have a point to draw, into `host`. */
export function plot(host: HTMLElement, chart: Chart, look: Look): UPlot {
  const { width, height, theme, textSize } = look;
  const zoom = textSize / BASE_TEXT_SIZE;
  const [points, floor] = [placed(chart), floorOf(chart)];
  const [xRange, yRange] = (["x", "y"] as const).map((side) => {
    const values = points.flat().map((point) => point[side]);
    return rangeOf(chart[side], values);
  });
  const scale = ({ log }: Axis, range: [number, number]): UPlot.Scale => ({
    time: false,
    distr: log ? 3 : 1,
    range: () => range,
  });
  const grid = { stroke: theme === "dark" ? "#ffffff1a" : "#1b223018", width: 1 };
  const axis = (of: Axis, range: [number, number], room: number): UPlot.Axis => ({
    label: titleOf(of),
    font: font(textSize),
    labelFont: font(textSize, 550),
    labelSize: 1.7 * textSize,
    stroke: cssColor("muted", theme),
    grid,
    ticks: { show: false },
    splits: () =>
      ticksOf(of, range, room).filter((tick) => of === chart.x || tick >= (floor ?? -Infinity)),
    filter: (_, ticks) => ticks,
    values: (_, ticks) =>
      ticks.map((tick) => (of === chart.y && tick === floor ? "exact" : tickText(of, tick))),
  });
  const series = (curve: Curve, index: number): UPlot.Series => ({
    facets: [{ scale: "x" }, { scale: "y" }],
    stroke: colourOf(curve, theme),
    fill: colourOf(curve, theme),
    width: zoom * widthOf(curve),
    dash: dashesOf(curve, zoom * UPlot.pxRatio),
    // uPlot's own lines need x to ascend, which it does not against time.
    paths: (self) => {
      const places = points[index].map(
        ({ x, y }) => [self.valToPos(x, "x", true), self.valToPos(y, "y", true)] as const,
      );
      const { stroke, fill } = trace(curve, places, zoom * UPlot.pxRatio);
      return { stroke: new Path2D(stroke), fill: new Path2D(fill) };
    },
  });
  const options: UPlot.Options = {
    mode: 2,
    width,
    height,
    padding: [textSize, 1.5 * textSize, 0, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: { x: scale(chart.x, xRange), y: scale(chart.y, yRange) },
    axes: [
      { ...axis(chart.x, xRange, width / (6 * textSize)), size: 1.8 * textSize },
      { ...axis(chart.y, yRange, height / (2.8 * textSize)), size: 4.8 * textSize },
    ],
    series: [{}, ...chart.curves.map(series)],
  };
  const columns = points.map((all) => [all.map(({ x }) => x), all.map(({ y }) => y)]);
  // uPlot's types describe only its first mode, where all series share their x.
  return new UPlot(options, [null, ...columns] as unknown as UPlot.AlignedData, host);
}

/** The point nearest to a place, if one is within `reach` pixels. */
export function pick(self: UPlot, chart: Chart, [x, y]: [number, number], reach: number) {
  let nearest: Hit | null = null;
  for (const [index, places] of placed(chart).entries()) {
    const curve = chart.curves[index];
    for (const [at, place] of places.entries()) {
      const point = curve.points[at];
      const left = self.valToPos(place.x, "x", true) / UPlot.pxRatio;
      const top = self.valToPos(place.y, "y", true) / UPlot.pxRatio;
      const distance = Math.hypot(left - x, top - y);
      if (distance < reach) [nearest, reach] = [{ curve, point, left, top }, distance];
    }
  }
  return nearest;
}
