// The solver's speed, memory and accuracy.

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { type Curve, DASHED, DOT, through } from "../www/plot/description.ts";
import { asSvg } from "../www/plot/drawing.ts";
import { type Harness, WORK } from "./harness.ts";
import type { Measured } from "./in-page.ts";
import { measureLimits } from "./limits.ts";
import { carved, distantCubes, type FlatMesh, fixture, grid, largeGmshCube } from "./meshes.ts";
import type { Peers } from "./peers.ts";
import { atLeast, atMost, error, number, table, targets, time } from "./report.ts";
import { printStages } from "./stages.ts";

const HEAD = [
  "Vertices",
  "First result",
  "Repeat",
  "KB per vertex",
  "Near pairs per vertex",
  "M2L per vertex",
  "Error of u: uniform, vortex, random",
  "Error of H: uniform, vortex",
];
const cells = (run: Measured) => [
  number(run.vertices),
  time(run.first_s),
  time(run.repeat_s),
  ...[run.bytes / 1000, run.near_pairs, run.m2l_pairs].map((all) => number(all / run.vertices)),
  run.errors.map(error).join(", "),
  run.field_errors.slice(0, 2).filter(Number.isFinite).map(error).join(", "),
];

const accuracy = (what: string, { errors, field_errors }: Measured) => [
  atMost(`${what}: error of u, smooth`, Math.max(errors[0], errors[1]), 5e-4, error),
  atMost(`${what}: error of H, smooth`, Math.max(field_errors[0], field_errors[1]), 2e-3, error),
  atMost(`${what}: error of u, random`, errors[2], 4e-3, error),
];

/** `words` follow `tetrapole solve`. */
function solveNatively(program: string, words: string) {
  const all = `solve --shape box:1,1,1 --m uniform:0,0,1 --no-integral --json ${words}`;
  return JSON.parse(execFileSync(program, all.split(" "), { encoding: "utf8", stdio: "pipe" }));
}

const COSTS = { first_s: "first result", repeat_s: "repeat", bytes: "memory" } as const;

/** Each cost per vertex, as a multiple of the same for `base`. */
function costs(what: string, run: Measured, base: Measured, limit: number): string[][] {
  return (Object.keys(COSTS) as (keyof typeof COSTS)[]).map((key) =>
    atMost(`${what}: ${COSTS[key]}`, run[key] / run.vertices / (base[key] / base.vertices), limit),
  );
}

const cubes = new Map<number, Measured>();

/** The two sizes that have targets are measured more than once. */
const browsersFor = (n: number) => ({ 22: 7, 47: 3 })[n] ?? 1;

/** The regular cube at the default settings on two threads, measured once for all parts. */
async function cube(harness: Harness, n: number): Promise<Measured> {
  const run = cubes.get(n) ?? (await harness.solve(grid(n), {}, browsersFor(n)));
  cubes.set(n, run);
  return run;
}

export async function againstPeers(harness: Harness, peers: Peers): Promise<void> {
  const [runs, rows]: string[][][] = [[], []];
  for (const [size, n] of [22, 47].entries()) {
    const jobs = [
      { again: n === 22 },
      { threads: 1, samples: 0 },
      { isBaseline: true, samples: 0 },
    ];
    const chosen = jobs.slice(0, harness.baseline ? 3 : 2);
    const [two, one, baseline] = await harness.solveInTurns(grid(n), chosen, browsersFor(n));
    const own = solveNatively(harness.program, `--resolution ${n} --method fem-bem`);
    cubes.set(n, two);
    runs.push(["2", ...cells(two)], ["1", ...cells(one)]);
    const at = `${number(two.vertices)} vertices`;
    const scipy = (key: "setup_s" | "repeat_s") => peers.seconds("fembem:lu", n, key);
    const jax = peers.seconds("jax-tet:1e-2", n, "repeat_s");
    for (const [what, theirs, ours, floors] of [
      ["first result against the baseline", baseline?.first_s, two.first_s, [3, 4]],
      ["first result against SciPy's FEM/BEM", scipy("setup_s"), two.first_s, [10, 40]],
      ["first result against our native FEM/BEM", own.setup_s + own.solve_s, two.first_s, [1, 1]],
      ["repeat against the baseline", baseline?.repeat_s, two.repeat_s, [1, 1]],
      ["repeat against jaxFMM", jax, two.repeat_s, [15, 12]],
      ["repeat against SciPy's FEM/BEM", scipy("repeat_s"), two.repeat_s, [2, 5]],
      ["first result against one thread", one.first_s, two.first_s, [1.5, 1.7]],
    ] as const) {
      if (theirs)
        rows.push(atLeast(`${at}: ${what} (${time(theirs)})`, theirs / ours, floors[size]));
    }
    if (two.again_s) console.log(`\nA second plan at ${at} takes ${time(two.again_s)}.`);
    rows.push(
      atMost(`${at}: H against the potential alone`, two.field_s / two.repeat_s, 1.25),
      atMost(`${at}: KB per vertex`, two.bytes / two.vertices / 1000, 5),
      ...accuracy(at, two),
    );
  }
  table("The regular cube", ["Threads", ...HEAD], runs);
  targets([
    ...rows,
    ...costs("Growth per vertex", await cube(harness, 47), await cube(harness, 22), 1.6),
  ]);
  printStages(await cube(harness, 47), await harness.inBlankPage(measureLimits));
}

export async function otherMeshes(harness: Harness): Promise<void> {
  const meshes: [string, FlatMesh | null, number, number][] = [
    ["Gmsh cube", fixture("cube"), 22, 1.5],
    ["Large Gmsh cube", largeGmshCube(WORK), 47, 1.5],
    ["Graded plate with a hole", fixture("graded-hole"), 22, 1.5],
    ["Two distant cubes", distantCubes(17), 22, 2],
  ];
  const [runs, rows]: string[][][] = [[], []];
  for (const [name, mesh, n, limit] of meshes) {
    if (!mesh) {
      console.log(`\n${name}: left out, as Gmsh is not installed.`);
      continue;
    }
    const run = await harness.solve(mesh, {}, n < 40 ? 3 : 1);
    runs.push([name, ...cells(run)]);
    rows.push(...costs(`${name} against the regular one`, run, await cube(harness, n), limit));
    rows.push(...accuracy(name, run));
  }
  table("Other meshes", ["Mesh", ...HEAD], runs);
  targets(rows);
}

/** Their potential is concentrated at their ends, so every vertex is checked. */
export async function thinBodies(harness: Harness): Promise<void> {
  const meshes: [string, FlatMesh][] = [
    ["Film, 500 × 125 × 3", carved([101, 26, 2], [5, 5, 3])],
    ["Disk, 200 × 8", carved([51, 51, 3], [4, 4, 4], (radius) => radius < 1)],
    [
      "Ring, 240 and 192 × 6",
      carved([81, 81, 3], [3, 3, 3], (radius) => radius > 0.8 && radius < 1),
    ],
    ["Wire, 1000 × 10 × 10", carved([301, 4, 4], [10 / 3, 10 / 3, 10 / 3])],
  ];
  const [runs, rows]: string[][][] = [[], []];
  for (const [name, mesh] of meshes) {
    const run = await harness.solve(mesh, { samples: Infinity });
    runs.push([name, ...cells(run)]);
    rows.push(...accuracy(name, run));
  }
  table("Thin bodies", ["Body", ...HEAD], runs);
  targets(rows);
}

export async function accuracies(harness: Harness): Promise<void> {
  const mesh = fixture("cube");
  const row = (name: string, run: Measured) => {
    const { theta, order, leaf } = run.settings;
    return [name, `${theta}, ${order}, ${leaf}`, ...cells(run).slice(1)];
  };
  const rows = [];
  for (const accuracy of ["draft", "normal", "precise"] as const) {
    rows.push(row(accuracy, await harness.solve(mesh, { settings: { accuracy } })));
  }
  const tight = await harness.solve(mesh, { settings: { theta: 0.5, order: 8 } });
  const paper = await harness.solve(mesh, {
    settings: { rule: "paper", theta: 0.8, order: 4, leaf: 32 },
  });
  const fast = await harness.solve(mesh, { settings: { rule: "fast" } });
  rows.push(row("tight", tight), row("the fast rule", fast), row("the paper's rule", paper));
  table("Settings, on the Gmsh cube", ["", "Theta, order, leaf", ...HEAD.slice(1)], rows);
  targets([atMost("Error at theta 0.5 and order 8", Math.max(...tight.errors), 2e-5, error)]);
}

export async function scaling(harness: Harness, peers: Peers): Promise<void> {
  const runs: Measured[] = [];
  for (const n of [11, 16, 22, 32, 47, 71]) runs.push(await cube(harness, n));
  table("Time against N", HEAD, runs.map(cells));

  const curves = (["first_s", "repeat_s"] as const).flatMap((key): Curve[] => {
    const pen = { marker: DOT, dash: key === "first_s" ? DASHED : [] };
    const theirs = (name: string) =>
      [22, 47].flatMap((n): [number, number][] => {
        const seconds = peers.seconds(name, n, key === "first_s" ? "setup_s" : key);
        return seconds ? [[n ** 3, seconds]] : [];
      });
    const line = (name: string, color: Curve["color"], points: [number, number][]) =>
      points.length ? [{ label: `${name}, ${COSTS[key]}`, color, ...pen, ...through(points) }] : [];
    return [
      ...line("jaxFMM", "#cc79a7", theirs("jax-tet:1e-2")),
      ...line("FEM/BEM", "#e69f00", theirs("fembem:lu")),
      ...line(
        "Tetrapole",
        "#0072b2",
        runs.map((run) => [run.vertices, run[key]]),
      ),
    ];
  });
  const x = { title: "Vertices of the cube", log: true };
  const y = { title: "Time", unit: "s", log: true };
  writeFileSync(`${WORK}/time-against-n.svg`, asSvg({ x, y, curves }));
  console.log(`\nThe plot is ${WORK}/time-against-n.svg`);
}

export async function dipoles(harness: Harness, peers: Peers): Promise<void> {
  const points = Array.from({ length: 3 * 47 ** 3 }, Math.random);
  const settings = { method: "dipole", theta: 0.5, order: 7 } as const;
  const run = await harness.solve({ points, tets: [] }, { settings, samples: 400 });
  table("Random point dipoles, at theta 0.5 and order 7", HEAD, [cells(run)]);
  const theirs = peers.seconds("fmm3d:1e-3", 47, "repeat_s");
  targets([
    atMost("Dipoles: error for random moments", run.errors[2], 1e-4, error),
    ...(theirs
      ? [atLeast(`Dipoles: repeat against FMM3D (${time(theirs)})`, theirs / run.repeat_s, 2)]
      : []),
  ]);
}

export function native({ program }: Harness): void {
  const [runs, rows]: string[][][] = [[], []];
  for (const [order, limit] of [
    [4, 1e-3],
    [6, 3e-4],
  ]) {
    const run = solveNatively(program, `--resolution 101 --order ${order}`);
    const miss = Math.abs(run.energy_reduced - 1 / 6);
    runs.push([
      String(order),
      time(run.setup_s),
      time(run.solve_s),
      `${number(run.bytes / 1e9)} GB`,
      error(miss),
    ]);
    rows.push(atMost(`Energy's distance from 1/6 at order ${order}`, miss, limit, error));
  }
  table(
    "1,030,301 vertices, natively",
    ["Order", "Plan", "Solve", "Memory", "Energy less 1/6"],
    runs,
  );
  targets(rows);
}
