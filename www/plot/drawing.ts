// The one renderer: a plot's description becomes SVG, for the screen and for files alike.

import { cssColor } from "../view/palette";
import { drawCurve, drawSample, type Look, USUAL_EM } from "./curve";
import type { Plot } from "./description";
import { element, short, text, textWidth } from "./markup";
import { fitted, type Scale, ticksOf } from "./scale";

export interface Sheet extends Look {
  readonly width: number;
  readonly height: number;
  /** Whether a caption above the plot names the y axis, which then needs no title. */
  readonly hasCaption?: boolean | undefined;
}

export interface Drawing {
  /** The contents of an `<svg>` of the sheet's size. */
  readonly markup: string;
  readonly across: Scale;
  readonly up: Scale;
  /** The pixels at which the grid begins and ends. */
  readonly top: number;
  readonly bottom: number;
}

const GRID = { light: "#e0e3e8", dark: "#2f3640" } as const;
const FILE = { width: 720, plotHeight: 420, heading: 30, row: 22, margin: 12 } as const;

/** Where x has a set range, y covers only the points within that range. */
function valuesInSight({ x: { range }, curves }: Plot): ArrayLike<number>[] {
  if (!range) return curves.map(({ y }) => y);
  return curves.map(({ x, y }) =>
    Array.from(y).filter((_, i) => x[i] >= range[0] && x[i] <= range[1]),
  );
}

export function draw(plot: Plot, sheet: Sheet): Drawing {
  const { width, height, em, theme, hasCaption } = sheet;
  const top = 0.9 * em;
  const bottom = Math.max(top + em, height - 3.1 * em);
  const up = fitted(plot.y, valuesInSight(plot))(bottom, top);
  const yTicks = ticksOf(up, () => Math.max(1.6 * em, (bottom - top) / 12));
  // A least width keeps the axis still while a simulation's numbers change.
  const labels = Math.max(2.4 * em, ...yTicks.map(({ label }) => textWidth(label, em)));
  const left = labels + (hasCaption ? 0.6 : 2.2) * em;
  const right = Math.max(left + em, width - em);
  const columns = plot.curves.map(({ x }) => x);
  const across = fitted(plot.x, columns)(left, right);
  const xTicks = ticksOf(across, (label) => textWidth(label, em) + 1.5 * em);

  const rule = (d: string) => element("path", { d, stroke: GRID[theme] });
  const xAxis = xTicks.map(({ value, label }) => {
    const at = across.place(value);
    // The last label moves inwards rather than run off the sheet.
    const x = Math.min(at, width - textWidth(label, em) / 2);
    const parts = [
      rule(`M${short(at)} ${short(top)}V${short(bottom)}`),
      text(label, { x, y: bottom + 1.35 * em }),
    ];
    return element("g", { class: "x-tick" }, ...parts);
  });
  const yAxis = yTicks.map(({ value, label }) => {
    const at = up.place(value);
    const place = { x: left - 0.5 * em, y: at + 0.35 * em, "text-anchor": "end" };
    return element(
      "g",
      { class: "y-tick" },
      rule(`M${short(left)} ${short(at)}H${short(right)}`),
      text(label, place),
    );
  });
  const xTitle = text(plot.x.title, {
    class: "x-title",
    x: (left + right) / 2,
    y: bottom + 2.75 * em,
  });
  const yTitle = text(plot.y.title, {
    class: "y-title",
    transform: "rotate(-90)",
    x: -Math.max((top + bottom) / 2, Math.min(height, textWidth(plot.y.title, em)) / 2),
    y: em,
    "font-size": em * Math.min(1, height / textWidth(plot.y.title, 0.9 * em)),
  });
  // A nested picture clips the curves. It reaches past the grid, so that markers stay whole.
  const rim = 0.5 * em;
  const clip = {
    x: left - rim,
    y: top - rim,
    width: right - left + 2 * rim,
    height: bottom - top + 2 * rim,
  };
  const curves = element(
    "svg",
    { ...clip, viewBox: Object.values(clip).map(short).join(" ") },
    ...plot.curves.map((curve) => drawCurve(curve, across, up, sheet)),
  );
  const lettering = { fill: cssColor("muted", theme), "font-size": em, "text-anchor": "middle" };
  const axes = element("g", lettering, ...xAxis, ...yAxis, xTitle, hasCaption ? "" : yTitle);
  return { markup: axes + curves, across, up, top, bottom };
}

/** The plot as an SVG file: dark on white, with its title and legend, and its text as text. */
export function asSvg(plot: Plot): string {
  const { width, plotHeight, heading, row, margin } = FILE;
  const [theme, em] = ["light", USUAL_EM] as const;
  const above = plot.title ? heading : margin;
  const widest = Math.max(0, ...plot.curves.map(({ label }) => textWidth(label, 0.9 * em)));
  const columns = Math.max(1, Math.floor((width - 4 * margin) / (widest + 64)));
  const legendTop = above + plotHeight + margin;
  const height = legendTop + row * Math.ceil(plot.curves.length / columns) + margin;
  const moved = (x: number, y: number, ...parts: string[]) =>
    element("g", { transform: `translate(${short(x)} ${y})` }, ...parts);
  const legend = plot.curves.map((curve, index) =>
    moved(
      4 * margin + (index % columns) * (widest + 64),
      legendTop + row * Math.floor(index / columns),
      drawSample(curve, theme),
      text(curve.label, { x: 40, y: 14 }),
    ),
  );
  const page = {
    xmlns: "http://www.w3.org/2000/svg",
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
  };
  const lettering = { "font-family": "Helvetica, Arial, sans-serif", "font-size": em };
  return element(
    "svg",
    { ...page, ...lettering, fill: cssColor("ink", theme) },
    element("rect", { width, height, fill: "white" }),
    plot.title ? text(plot.title, { x: 4 * margin, y: 22, "font-weight": 600 }) : "",
    moved(
      margin,
      above,
      draw(plot, { width: width - 2 * margin, height: plotHeight, theme, em }).markup,
    ),
    ...legend,
  );
}
