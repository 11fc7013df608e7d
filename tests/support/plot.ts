// Reads a drawn plot as a person does: the numbers beside the grid lines give the axes, and the
// axes give the curves' values. It uses nothing of the code that draws.

import { expect, type Locator } from "@playwright/test";

type Point = readonly number[];

export interface ReadAxis {
  title: string;
  ticks: { pixel: number; label: string; value: number }[];
  /** The pixel of a value, by the ticks alone. */
  place(value: number): number;
}

export interface ReadPlot {
  x: ReadAxis;
  y: ReadAxis;
  /** The corners of each curve's line, and the number of markers on it. */
  curves: Record<string, { pixels: Point[]; stretches: number; markers: number }>;
}

const PREFIXES = { y: -24, z: -21, a: -18, f: -15, p: -12, n: -9, µ: -6, m: -3, k: 3, M: 6, G: 9 };

/** What an SI prefix multiplies by, as for "kA/m" with the unit "A/m". */
export const sizeOf = (prefixed: string, unit: string) =>
  10 ** (PREFIXES[prefixed.slice(0, -unit.length)] ?? 0);

/** "−1,500", "2 × 10^−20", "10^−3" or "20 ms" as a number. */
function numberIn(label: string): number {
  const [number, unit] = label.replaceAll("−", "-").replaceAll(",", "").split("\u00a0");
  const value = Number(number.replace(" × 10^", "e").replace(/^10\^/, "1e"));
  return unit ? value * sizeOf(unit, "s") : value;
}

const plain = (markup: string) =>
  markup
    .replace(/<tspan[^>]*>/, "^")
    .replace("</tspan>", "")
    .replace("&nbsp;", "\u00a0")
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(Number(code)));

function readAxis(svg: string, side: "x" | "y"): ReadAxis {
  const pattern = `<g class="${side}-tick"><path d="M(\\S+) ([^HV]+)[^>]*></path><text[^>]*>(.*?)</text>`;
  const ticks = [...svg.matchAll(new RegExp(pattern, "g"))].map(([, x, y, label]) => ({
    pixel: Number(side === "x" ? x : y),
    label: plain(label),
    value: numberIn(plain(label)),
  }));
  const numbered = ticks.filter(({ value }) => !Number.isNaN(value));
  const [first, last] = [numbered[0], numbered.at(-1)];
  const scale = (even: (value: number) => number) => (value: number) =>
    first.pixel +
    (last.pixel - first.pixel) *
      ((even(value) - even(first.value)) / (even(last.value) - even(first.value)));
  // An axis is logarithmic if its ticks are not evenly spread by their values.
  const linear = scale((value) => value);
  const isLinear = numbered.every(({ pixel, value }) => Math.abs(linear(value) - pixel) < 0.05);
  const [, title = ""] = new RegExp(`class="${side}-title"[^>]*>(.*?)</text>`).exec(svg) ?? [];
  return { title: plain(title), ticks, place: isLinear ? linear : scale(Math.log) };
}

export function readBack(svg: string): ReadPlot {
  const groups = svg.matchAll(/<g data-curve="([^"]*)"><path class="line" d="([^"]*)"(.*?)<\/g>/g);
  const curves = [...groups].map(([, label, line, rest]) => {
    const corners = line.split(/[ML]/).slice(1);
    const pixels = corners.map((corner) => corner.split(" ").map(Number));
    const [stretches, markers] = [line.split("M").length - 1, rest.split("Z").length - 1];
    return [plain(label), { pixels, stretches, markers }];
  });
  return { x: readAxis(svg, "x"), y: readAxis(svg, "y"), curves: Object.fromEntries(curves) };
}

/** The plot that is on the screen, once it has a curve. */
export async function drawn(plot: Locator): Promise<ReadPlot> {
  await expect(plot.locator("[data-curve]").first()).toBeAttached();
  return readBack(await plot.innerHTML());
}

/**
 * Expects each corner of the drawn curve to be one of `points`, in their order, within a tenth of a
 * pixel. A point may be left out only where the line covers it within its column of pixels.
 */
export function expectCurve({ x, y, curves }: ReadPlot, label: string, points: readonly Point[]) {
  expect(Object.keys(curves)).toContain(label);
  expect(points.length).toBeGreaterThan(0);
  const { pixels } = curves[label];
  const faults: string[] = [];
  let next = 0;
  for (const point of points) {
    const [left, top] = [x.place(point[0]), y.place(point[1])];
    if (next < pixels.length && Math.hypot(pixels[next][0] - left, pixels[next][1] - top) < 0.1) {
      next++;
      continue;
    }
    const near = pixels.slice(Math.max(0, next - 8), next + 8);
    const tops = near.filter(([other]) => Math.abs(other - left) < 1.1).map(([, top]) => top);
    const isCovered = top > Math.min(...tops) - 0.1 && top < Math.max(...tops) + 0.1;
    if (!isCovered) faults.push(`${point} is not drawn at the pixel ${left}, ${top}`);
  }
  if (next < pixels.length) faults.push(`the corner at ${pixels[next]} is none of the points`);
  expect(faults.slice(0, 3), label).toEqual([]);
}
