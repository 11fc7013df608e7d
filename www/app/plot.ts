// Curves over one axis. It is a module of its own, so that uPlot loads only when a plot is shown.

import UPlot from "uplot";
import "uplot/dist/uPlot.min.css";
import { format } from "../ui";
import { type Color, cssColor } from "../view";
import type { Stop } from "./mode";

export interface Curves {
  /** Ascending. */
  x: Float64Array;
  /** The axes' titles, and the legend's word for x. */
  titles: { x: string; y: string; at: string };
  /** Whether each value gets a dot. */
  hasDots?: boolean;
  series: readonly {
    label: string;
    colour: Color;
    dash: readonly number[];
    values: Float64Array;
  }[];
}

export interface Plot {
  /** For new values of the same series. */
  update(curves: Curves): void;
  stop: Stop;
}

const columns = ({ x, series }: Curves): UPlot.AlignedData => [
  x,
  ...series.map(({ values }) => Array.from(values, (y) => (Number.isNaN(y) ? null : y))),
];

function borderStyle([length]: readonly number[] = []) {
  return length === undefined ? "solid" : length > 2 ? "dashed" : "dotted";
}

/** `onPoint` gets the index of the sample under the pointer. */
export function plot(
  host: HTMLElement,
  legend: HTMLElement,
  curves: Curves,
  onPoint: (index: number | null) => void,
): Plot {
  const style = getComputedStyle(host);
  const em = Number.parseFloat(style.fontSize);
  const font = `${Math.round(0.88 * em)}px ${style.fontFamily}`;
  const line = { stroke: style.getPropertyValue("--line"), width: 1 };
  const axis = (label: string, size: number): UPlot.Axis => ({
    label,
    size: size * em,
    labelSize: 1.4 * em,
    font,
    labelFont: font,
    stroke: cssColor("muted"),
    grid: line,
    ticks: { ...line, size: 4 },
    values: (_, ticks) => ticks.map((tick) => format.compact(tick, 5)),
  });
  const value = (_: UPlot, read: number | null) => (read === null ? "" : format.decimal(read, 4));
  const size = () => ({ width: host.clientWidth, height: host.clientHeight });
  const chart = new UPlot(
    {
      ...size(),
      scales: { x: { time: false } },
      axes: [axis(curves.titles.x, 1.8), { ...axis(curves.titles.y, 3.8), space: 1.7 * em }],
      series: [
        { label: curves.titles.at, value },
        ...curves.series.map(({ label, colour, dash }, index) => ({
          label,
          value,
          stroke: cssColor(colour),
          dash: dash.map((length) => length * devicePixelRatio),
          points: curves.hasDots ? { show: true, size: 7, fill: cssColor(colour) } : {},
          // The first is wider, so that it shows where a component lies on it.
          width: index === 0 && !curves.hasDots ? 3 : 1.75,
        })),
      ],
      cursor: { y: false },
      legend: {
        mount: (_, table) => legend.replaceChildren(table),
        markers: { width: 1.5, dash: (_, index) => borderStyle(curves.series[index - 1]?.dash) },
      },
      hooks: { setCursor: [({ cursor }) => onPoint(cursor.idx ?? null)] },
    },
    columns(curves),
    host,
  );
  const resizes = new ResizeObserver(() => chart.setSize(size()));
  resizes.observe(host);
  return {
    update: (next) => chart.setData(columns(next)),
    stop() {
      resizes.disconnect();
      chart.destroy();
      onPoint(null);
    },
  };
}
