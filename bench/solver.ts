// The solver's speed, memory and accuracy.

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { type Harness, WORK } from "./harness.ts";
import type { Measured } from "./in-page.ts";
import { measureLimits } from "./limits.ts";
import { distantCubes, type FlatMesh, fixture, grid, largeGmshCube } from "./meshes.ts";
import type { Peers } from "./peers.ts";
import { plot, type Series } from "./plot.ts";
import { atLeast, atMost, error, number, table, targets, time } from "./report.ts";
import { printStages } from "./stages.ts";

const HEAD = [
  "Vertices",
  "First result",
  "Repeat",
  "KB per vertex",
  "Near pairs per vertex",
  "M2L per vertex",
  "Error: uniform, vortex, random",
];
const cells = (run: Measured) => [
  number(run.vertices),
  time(run.first_s),
  time(run.repeat_s),
  ...[run.bytes / 1000, run.near_pairs, run.m2l_pairs].map((all) => number(all / run.vertices)),
  run.errors.map(error).join(", "),
];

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
  for (const [n, repeatFloor, firstFloor] of [
    [22, 1, 2],
    [47, 3, 8],
  ]) {
    const again = n === 22;
    const jobs = [{ again }, { again, threads: 1, samples: 0 }];
    const [two, one] = await harness.solveInTurns(grid(n), jobs, browsersFor(n));
    cubes.set(n, two);
    runs.push(["2", ...cells(two)], ["1", ...cells(one)]);
    const at = `${number(two.vertices)} vertices`;
    for (const [what, name, key, ours, floor] of [
      ["repeat against jaxFMM", "jax-tet:1e-2", "repeat_s", two.repeat_s, 6],
      ["repeat against FEM/BEM", "fembem:lu", "repeat_s", two.repeat_s, repeatFloor],
      ["first result against FEM/BEM", "fembem:lu", "setup_s", two.first_s, firstFloor],
    ] as const) {
      const theirs = peers.seconds(name, n, key);
      if (theirs) rows.push(atLeast(`${at}: ${what} (${time(theirs)})`, theirs / ours, floor));
    }
    rows.push(
      atLeast(`${at}: two threads against one`, one.first_s / two.first_s, 1.7),
      ...(two.again_s
        ? [
            atLeast(
              `${at}: the same for a second plan (${time(two.again_s)})`,
              one.again_s / two.again_s,
              1.7,
            ),
          ]
        : []),
      atMost(`${at}: KB per vertex`, two.bytes / two.vertices / 1000, 8),
      atMost(`${at}: error, uniform and vortex`, Math.max(...two.errors.slice(0, 2)), 1e-3, error),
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
    ["Thin film", grid(60, 60, 3), 22, 2],
    ["Graded plate with a hole", fixture("graded-hole"), 22, 2],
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
  }
  table("Other meshes", ["Mesh", ...HEAD], runs);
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
  rows.push(row("tight", tight), row("the paper's rule", paper));
  table("Settings, on the Gmsh cube", ["", "Theta, order, leaf", ...HEAD.slice(1)], rows);
  targets([atMost("Error at theta 0.5 and order 8", Math.max(...tight.errors), 2e-5, error)]);
}

export async function scaling(harness: Harness, peers: Peers): Promise<void> {
  const runs: Measured[] = [];
  for (const n of [11, 16, 22, 32, 47, 71]) runs.push(await cube(harness, n));
  table("Time against N", HEAD, runs.map(cells));

  const series = (["first_s", "repeat_s"] as const).flatMap((key): Series[] => {
    const theirs = (name: string) =>
      [22, 47].flatMap((n): [number, number][] => {
        const seconds = peers.seconds(name, n, key === "first_s" ? "setup_s" : key);
        return seconds ? [[n ** 3, seconds]] : [];
      });
    const line = (name: string, color: string, points: [number, number][]) =>
      points.length
        ? [{ label: `${name}, ${COSTS[key]}`, color, dashed: key === "first_s", points }]
        : [];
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
  writeFileSync(`${WORK}/time-against-n.svg`, plot(series));
  console.log(`\nThe plot is ${WORK}/time-against-n.svg`);
}

export async function dipoles(harness: Harness, peers: Peers): Promise<void> {
  const points = Array.from({ length: 3 * 47 ** 3 }, Math.random);
  const settings = { method: "dipole", theta: 0.5, order: 7 } as const;
  const run = await harness.solve({ points, tets: [] }, { settings });
  table("Random point dipoles, at theta 0.5 and order 7", HEAD, [cells(run)]);
  const theirs = peers.seconds("fmm3d:1e-3", 47, "repeat_s");
  targets([
    atMost("Dipoles: error for random moments", run.errors[2], 1e-4, error),
    ...(theirs
      ? [atLeast(`Dipoles: repeat against FMM3D (${time(theirs)})`, theirs / run.repeat_s, 2)]
      : []),
  ]);
}

export function native(program: string): void {
  const [runs, rows]: string[][][] = [[], []];
  for (const [order, limit] of [
    [4, 1e-3],
    [6, 3e-4],
  ]) {
    const words = `solve --shape box:1,1,1 --resolution 101 --m uniform:0,0,1 --order ${order} --json`;
    const run = JSON.parse(
      execFileSync(program, words.split(" "), { encoding: "utf8", stdio: "pipe" }),
    );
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
