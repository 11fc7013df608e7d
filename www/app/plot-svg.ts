// A plot as an SVG file: dark on white, with its text as text.

import { download, format } from "../ui";
import { cssColor, roundValues, svg } from "../view";
import type { Curves } from "./plot";

export interface SvgAxis {
  title: string;
  range: readonly [number, number];
  log?: boolean;
  ticks: readonly (readonly [value: number, text: string])[];
}

export type Place = readonly [number, number];

export interface SvgCurve {
  label: string;
  colour: string;
  width: number;
  dash: readonly number[];
  points: readonly Place[];
  /** Path data for the curve through places in the picture. */
  paths(places: readonly Place[]): { stroke: string; fill: string };
}

const [WIDTH, LEFT, RIGHT, TOP, BOTTOM, ROW] = [720, 96, 696, 40, 400, 22];
const [INK, GRID] = [cssColor("ink", "light"), "#dde1e7"];

function along({ range, log }: SvgAxis, value: number, from: number, to: number): number {
  const [at, least, most] = [value, ...range].map((number) => (log ? Math.log(number) : number));
  return Number((from + ((to - from) * (at - least)) / (most - least)).toFixed(2));
}

function text(content: string, x: number, y: number, anchor: string, more = {}) {
  // Control characters, as a name from a file may hold, are not allowed in XML.
  const clean = content.replace(/\p{Cc}|\p{Cs}/gu, " ");
  return svg("text", { x, y, "text-anchor": anchor, fill: INK, ...more }, [clean]);
}

function drawn({ colour, width, dash, paths }: SvgCurve, places: readonly Place[]) {
  const { stroke, fill } = paths(places);
  const pen = {
    stroke: colour,
    "stroke-width": width,
    "stroke-dasharray": dash.join(" ") || "none",
  };
  return [svg("path", { d: stroke, fill: "none", ...pen }), svg("path", { d: fill, fill: colour })];
}

export function plotAsSvg(title: string, x: SvgAxis, y: SvgAxis, curves: readonly SvgCurve[]) {
  const across = (value: number) => along(x, value, LEFT, RIGHT);
  const up = (value: number) => along(y, value, BOTTOM, TOP);
  const line = (d: string, stroke: string) => svg("path", { d, stroke, fill: "none" });
  const columns = curves.every(({ label }) => label.length < 16) ? 4 : 2;
  const height = BOTTOM + 66 + ROW * Math.ceil(curves.length / columns);
  const parts = [
    svg("rect", { width: WIDTH, height, fill: "white" }),
    text(title, LEFT, 24, "start", { "font-weight": 600 }),
    ...x.ticks.flatMap(([value, label]) => [
      line(`M${across(value)} ${TOP}V${BOTTOM}`, GRID),
      text(label, across(value), BOTTOM + 18, "middle"),
    ]),
    ...y.ticks.flatMap(([value, label]) => [
      line(`M${LEFT} ${up(value)}H${RIGHT}`, GRID),
      text(label, LEFT - 8, up(value) + 4, "end"),
    ]),
    line(`M${LEFT} ${TOP}V${BOTTOM}H${RIGHT}`, INK),
    text(x.title, (LEFT + RIGHT) / 2, BOTTOM + 42, "middle"),
    text(y.title, -(TOP + BOTTOM) / 2, 20, "middle", { transform: "rotate(-90)" }),
    ...curves.flatMap((curve, index) => {
      const left = LEFT + ((index % columns) * (RIGHT - LEFT)) / columns;
      const row = BOTTOM + 68 + ROW * Math.floor(index / columns);
      const known = curve.points.filter((point) => point.every(Number.isFinite));
      return [
        ...drawn(
          curve,
          known.map(([a, b]) => [across(a), up(b)]),
        ),
        ...drawn(curve, [
          [left, row],
          [left + 28, row],
        ]),
        text(curve.label, left + 38, row + 4, "start"),
      ];
    }),
  ];
  const page = { width: WIDTH, height, viewBox: `0 0 ${WIDTH} ${height}` };
  const font = { "font-family": "Helvetica, Arial, sans-serif", "font-size": 13 };
  return new XMLSerializer().serializeToString(svg("svg", { ...page, ...font }, parts));
}

function linearAxis(title: string, columns: readonly Float64Array[], margin: number): SvgAxis {
  const values = columns.flatMap((column) => [...column].filter(Number.isFinite));
  const [least, most] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
  const pad = most > least ? margin * (most - least) : Math.abs(most) || 1;
  const range = [least - pad, most + pad] as const;
  return {
    title,
    range,
    ticks: roundValues(...range, 8).map((tick) => [tick, format.compact(tick, 5)]),
  };
}

export function saveAsSvg(name: string, { x, titles, hasDots, series }: Curves): void {
  const dot = ([a, b]: Place) => `M${a - 3.5} ${b}a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0`;
  const curves = series.map(
    ({ label, colour, dash, values }): SvgCurve => ({
      label,
      colour: cssColor(colour, "light"),
      width: 1.75,
      dash,
      points: Array.from(x, (at, index) => [at, values[index]]),
      paths: (places) => ({
        stroke: `M${places.join("L")}`,
        fill: hasDots ? places.map(dot).join("") : "",
      }),
    }),
  );
  const y = linearAxis(
    titles.y,
    series.map(({ values }) => values),
    0.05,
  );
  download(
    name,
    plotAsSvg("", linearAxis(titles.x, [x], hasDots ? 0.02 : 0), y, curves),
    "image/svg+xml",
  );
}
