import { expect, test } from "@playwright/test";
import { plotOf } from "../../www/lab/plot.ts";
import type { Chart } from "../../www/model/index.ts";
import { type Axis, type Plot, through } from "../../www/plot/description.ts";
import { asSvg, draw } from "../../www/plot/drawing.ts";
import { columnAt, pointAt } from "../../www/plot/pick.ts";
import { fitted, prefixed, ticksOf } from "../../www/plot/scale.ts";
import { expectCurve, readBack } from "../support/plot.ts";

const SHEET = { width: 640, height: 300, em: 13, theme: "light" } as const;

/** Numbers from 0 to 1, by Lehmer's generator. */
function generator(seed: number): () => number {
  let state = (seed * 2654435761) % 2147483647;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

/** Values of any size and sign, which are anything from constant to spread over many decades. */
function column(random: () => number, length: number, log: boolean): number[] {
  const pick = (...choices: number[]) => choices[Math.floor(random() * choices.length)];
  const size = 10 ** (pick(0, 0, 6, 60, 400) * (random() - 0.5));
  const spread = pick(0, 2e-16, 10 ** (-16 * random()), 1, 3, 30 * random());
  const middle = pick(0, 1, -1);
  return Array.from({ length }, () => {
    const noise = spread * (random() - 0.5);
    return size * (log ? 10 ** noise : middle + noise);
  });
}

const plotWith = (points: number[][], x: Partial<Axis> = {}, y: Partial<Axis> = {}): Plot => ({
  x: { title: "x", ...x },
  y: { title: "y", ...y },
  curves: [{ label: "c", color: "ink", ...through(points) }],
});

const read = (plot: Plot) => readBack(draw(plot, SHEET).markup);

test("any values get a range that holds them, and a few distinct ticks that have room", () => {
  const faults: string[] = [];
  for (let seed = 1; seed <= 5000; seed++) {
    const random = generator(seed);
    const axis = { title: "", log: random() < 0.4, whole: random() < 0.2 };
    const values = column(random, 1 + Math.floor(6 * random()), axis.log);
    const length = 60 + 1500 * random();
    const scale = fitted(axis, [values])(0, length);
    const ticks = ticksOf(scale, () => 20);
    const pixels = ticks.map(({ value }) => scale.place(value));
    const laws = {
      "values are inside": values.map(scale.place).every((pixel) => pixel > 0 && pixel < length),
      "ticks are inside": pixels.every((pixel) => pixel > -1e-3 && pixel < length + 1e-3),
      "there are 2 to 12 ticks": ticks.length >= 2 && ticks.length <= 12,
      "ticks ascend and have room": pixels.slice(1).every((pixel, at) => pixel - pixels[at] >= 20),
      "labels differ": new Set(ticks.map(({ label }) => label)).size === ticks.length,
      "valueAt undoes place": Math.abs(scale.place(scale.valueAt(17)) - 17) < 1e-3,
    };
    for (const [law, holds] of Object.entries(laws)) if (!holds) faults.push(`${seed}: ${law}`);
  }
  expect(faults).toEqual([]);
});

test("any curve can be read back through the numbers on its axes, on screen and in a file", () => {
  for (let seed = 1; seed <= 400; seed++) {
    const random = generator(seed);
    const [length, log] = [1 + Math.floor(40 * random() ** 2), random() < 0.4];
    const [x, y] = [column(random, length, false), column(random, length, log)];
    const points = x.map((value, at) => [value, y[at]]);
    const plot = plotWith(points, {}, { log });
    for (const svg of [draw(plot, SHEET).markup, asSvg(plot)]) {
      expect(svg, `seed ${seed}`).not.toMatch(/NaN|Infinity|undefined/);
      expectCurve(readBack(svg), "c", points);
    }
  }
});

test("a curve that is constant but for rounding is a level line", () => {
  const points = [1, 1 - 2e-16, 1 + 2e-16, 1].map((m, at) => [at, m]);
  const plot = read(plotWith(points));
  expect(new Set(plot.curves.c.pixels.map(([, top]) => top)).size).toBe(1);
  expect(plot.y.ticks.map(({ label }) => label)).toContain("1");
});

test("what an axis cannot show leaves a gap, and a point without neighbours gets a dot", () => {
  const values = [1, 2, Number.NaN, 3, Infinity, 0, -1, 1e308, 40, 500];
  const points = values.map((y, at) => [at, y]);
  const plot = read(plotWith(points, {}, { log: true }));
  expectCurve(
    plot,
    "c",
    [0, 1, 3, 8, 9].map((at) => points[at]),
  );
  expect(plot.curves.c).toMatchObject({ stretches: 3, markers: 1 });
  for (const nothing of [[], [[Number.NaN, Number.NaN]]]) {
    expect(read(plotWith(nothing)).curves.c.pixels).toEqual([]);
  }
});

test("a range that is empty, reversed or no number gives way to the data's", () => {
  const points = [1, 2].map((value) => [value, value]);
  for (const range of [
    [0, 0],
    [5, -5],
    [0, Number.NaN],
    [-Infinity, 1],
  ] as const) {
    expect(read(plotWith(points, {}, { range })).y.ticks).toEqual(read(plotWith(points)).y.ticks);
  }
});

test("a long noisy curve keeps every peak in a path of at most four corners per pixel", () => {
  const random = generator(1);
  const points = Array.from({ length: 25_000 }, (_, at) => [at, random() ** 9 - random() ** 9]);
  const plot = read(plotWith(points));
  expect(plot.curves.c.pixels.length).toBeLessThan(4 * SHEET.width);
  expectCurve(plot, "c", points);
});

test("a line loses its dashes only when it swings too often for them to be seen", () => {
  const isDashed = (periods: number) => {
    const x = Array.from({ length: 3000 }, (_, at) => at / 3000);
    const y = x.map((time) => Math.sin(2 * Math.PI * periods * time));
    const curves = [{ label: "c", color: "ink", dash: [2, 4], x, y }] as const;
    return draw({ ...plotWith([]), curves }, SHEET).markup.includes("stroke-dasharray");
  };
  expect([isDashed(10), isDashed(200)]).toEqual([true, false]);
});

test("the pointer finds the nearest point, or every curve's point at the nearest x", () => {
  const curves = [
    { label: "a", color: "ink", x: [0, 1, 2], y: [0, Number.NaN, -2] },
    { label: "b", color: "ink", x: [2, 1], y: [2, 1] },
  ] as const;
  const plot = { ...plotWith([]), curves };
  const drawing = draw(plot, SHEET);
  const found = (find: typeof pointAt, x: number, y: number) =>
    find(plot, drawing, [drawing.across.place(x), drawing.up.place(y)]).map(
      ({ curve, index }) => `${curves[curve].label}${index}`,
    );
  expect([found(pointAt, 1.98, -2), found(pointAt, 1.5, 0)]).toEqual([["a2"], []]);
  expect([found(columnAt, 1.7, 0), found(columnAt, 1.2, 0)]).toEqual([["a2", "b0"], ["b1"]]);
});

test("names stay text", () => {
  const name = '"><script>&\u0001';
  const curves = [{ label: name, color: "ink", x: [1], y: [1] }] as const;
  const svg = asSvg({ title: name, x: { title: name }, y: { title: name }, curves });
  expect(svg).not.toContain("<script");
  expect(readBack(svg).x.title).toBe('"><script>& ');
});

test("a unit takes a prefix only where one exists", () => {
  expect(prefixed("N", [-2e-3, Number.NaN])).toEqual({ unit: "mN", factor: 1000 });
  for (const value of [0, 1e-40, Infinity]) {
    expect(prefixed("J", [value])).toEqual({ unit: "J", factor: 1 });
  }
  expect(prefixed("", [1e-6])).toEqual({ unit: "", factor: 1 });
});

function chartOf(values: number[], log: boolean): Chart {
  const points = values.map((y, x) => ({ x, y, row: 0 }));
  const curves = [{ label: "c", colour: 1, line: "plain", points, slope: null }] as const;
  const axis = { label: "", unit: "", log: false };
  return { name: "", title: "", note: "", x: axis, y: { ...axis, log }, curves };
}

test("the Lab keeps negative values, and on a log axis shows an error of zero as exact", () => {
  const reversal = [0.97, 0.4, -0.3, -0.8];
  const points = reversal.map((mx, at) => [at, mx]);
  expectCurve(read(plotOf(chartOf(reversal, false))), "c", points);

  const { y, curves } = read(plotOf(chartOf([0.1, 1e-4, 1e-15, 0], true)));
  expect(y.ticks[0].label).toBe("exact");
  const expected = [y.place(0.1), y.place(1e-4), y.ticks[0].pixel, y.ticks[0].pixel];
  expect(curves.c.pixels.map(([, top]) => top)).toEqual(
    expected.map((top) => expect.closeTo(top, 1)),
  );
});
