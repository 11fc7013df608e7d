// Runs in the browser: times `createSolver` from JavaScript, as a program that uses it would.

import type { createSolver, Mesh, Plan, Settings, Solver, Timing } from "../www/api/public.ts";
import { Lumping } from "./lumping.ts";
import { median, relativeError } from "./statistics.ts";

export interface Job {
  threads: number;
  settings: Settings;
  /** How many vertices to check against the direct sum. */
  samples: number;
  /** Whether to take the build that the others are compared with. */
  isBaseline?: boolean;
  again?: boolean;
}

export interface Measured {
  vertices: number;
  tets: number;
  settings: Plan["settings"];
  first_s: number;
  /** The same again, once the browser has optimised the code. NaN unless the job asks for it. */
  again_s: number;
  repeat_s: number;
  /** A repeat with H and the energy. */
  field_s: number;
  bytes: number;
  near_pairs: number;
  m2l_pairs: number;
  /** Seconds by stage, of the plan and of a repeated solve. */
  stages: Record<string, number>;
  /** Relative L2 errors of u: for m along the longest side, for a vortex, and for random m. */
  errors: number[];
  /** The same for the lumped H. */
  field_errors: number[];
}

const SECONDS_OF_REPEATS = 1.5;

async function seconds(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** Numbers from -1 to 1, the same in every run. */
function seeded(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2 ** 30 - 1;
  };
}

function vectors({ points }: Mesh, at: (x: number, y: number) => number[]): Float64Array {
  const m = new Float64Array(points.length);
  for (let row = 0; row < m.length; row += 3) {
    const vector = at(points[row], points[row + 1]);
    const length = Math.hypot(...vector);
    for (let axis = 0; axis < 3; axis++) m[row + axis] = vector[axis] / length;
  }
  return m;
}

/** The lowest and the highest coordinate along each axis. */
function ends({ points }: Mesh): [number, number][] {
  const sorted = [0, 1, 2].map((axis) => points.filter((_, at) => at % 3 === axis).sort());
  return sorted.map((along) => [along[0], along[along.length - 1]]);
}

function vortex(mesh: Mesh): Float64Array {
  const [cx, cy] = ends(mesh).map(([low, high]) => (low + high) / 2);
  const side = Math.max(...ends(mesh).map(([low, high]) => high - low));
  return vectors(mesh, (x, y) => [cy - y, x - cx, 0.14 * side]);
}

function alongLongestSide(mesh: Mesh): Float64Array {
  const sides = ends(mesh).map(([low, high]) => high - low);
  const axis = sides.indexOf(Math.max(...sides));
  return vectors(mesh, () => sides.map((_, at) => Number(at === axis)));
}

/** The direct sum is taken at a sample of vertices, and at their neighbours for H. */
async function errors(solver: Solver, plan: Plan, mesh: Mesh, samples: number) {
  const next = seeded(5);
  const count = mesh.points.length / 3;
  const pick = (_: unknown, at: number) =>
    samples < count ? Math.floor(((next() + 1) / 2) * count) : at;
  const lumping = new Lumping(mesh, Array.from({ length: Math.min(samples, count) }, pick));
  const points = lumping.vertices.flatMap((at) => [...mesh.points.slice(3 * at, 3 * at + 3)]);
  const random = vectors(mesh, () => [next(), next(), next()]);
  const states = [alongLongestSide(mesh), vortex(mesh), random];
  const potentials = [];
  for (const m of states) potentials.push(await plan.potential(m));
  plan.free();

  const direct = await solver.plan(mesh, { method: "direct" });
  const found = { errors: [] as number[], field_errors: [] as number[] };
  for (const [state, all] of potentials.entries()) {
    const exact = [...(await direct.probe(states[state], Float64Array.from(points))).u];
    const u = lumping.vertices.map((at) => all[at]);
    found.errors.push(relativeError(u, exact));
    found.field_errors.push(relativeError(lumping.field(u), lumping.field(exact)));
  }
  return found;
}

const load = async (name: string) => (await fetch(name, { cache: "no-store" })).arrayBuffer();

/** Each time includes the solve that the integral starts from. A cell is six tetrahedra in a row. */
async function integrals(create: typeof createSolver) {
  const mesh = {
    points: new Float64Array(await load("points")),
    tets: new Uint32Array(await load("tets")),
  };
  const solver = await create({ threads: 2 });
  const start = performance.now();
  const plan = await solver.plan(mesh);
  const plan_s = (performance.now() - start) / 1000;
  const [next, count] = [seeded(2), mesh.tets.length / 4];
  const cells = Float64Array.from({ length: count / 2 + 3 }, next);
  const perTet = (at: (tet: number, axis: number) => number) => ({
    perTet: Float64Array.from({ length: 3 * count }, (_, index) =>
      at(Math.floor(index / 3), index % 3),
    ),
  });
  const middle =
    mesh.points.reduce((sum, x, at) => (at % 3 === 0 ? sum + 3 * x : sum), 0) / mesh.points.length;
  const all = {
    uniform: vectors(mesh, () => [0, 0, 1]),
    vortex: vortex(mesh),
    "two domains": perTet((tet, axis) =>
      axis < 2 ? 0 : mesh.points[3 * mesh.tets[4 * tet]] < middle ? 1 : -1,
    ),
    "random per cell": perTet((tet, axis) => cells[3 * Math.floor(tet / 6) + axis]),
  };
  const states = [];
  for (const [state, m] of Object.entries(all)) {
    const begun = performance.now();
    const { error } = await plan.integrate(m);
    states.push({ state, error, seconds: (performance.now() - begun) / 1000 });
  }
  return { plan_s, states };
}

async function measure(create: typeof createSolver, job: Job): Promise<Measured> {
  const points = new Float64Array(await load("points"));
  const tets = new Uint32Array(await load("tets"));
  const mesh: Mesh = tets.length ? { points, tets } : { points };
  const next = seeded(1);
  const random = () => points.map(next);

  const solver = await create({ threads: job.threads });
  if (solver.threads !== job.threads) throw new Error(`Got ${solver.threads} threads.`);
  const start = performance.now();
  const plan = await solver.plan(mesh, job.settings);
  const planned = (performance.now() - start) / 1000;
  const first = random();
  const first_s = planned + (await seconds(() => plan.potential(first)));

  const [repeats, fields, solves]: [number[], number[], Timing[][]] = [[], [], []];
  while (repeats.length < 7 || repeats.reduce((sum, one) => sum + one) < SECONDS_OF_REPEATS) {
    const m = random();
    repeats.push(await seconds(() => plan.potential(m)));
    if (mesh.tets)
      fields.push(await seconds(async () => solves.push((await plan.solve(m)).timings)));
  }
  const stages = Object.fromEntries([
    ...plan.timings.map(({ stage, seconds }) => [stage, seconds]),
    ...(solves[0] ?? []).map(({ stage }, at) => [stage, median(solves.map((s) => s[at].seconds))]),
  ]);

  const replan = async () => (await solver.plan(mesh, job.settings)).potential(first);
  const again_s = job.again ? await seconds(replan) : Number.NaN;

  const measured = {
    vertices: points.length / 3,
    tets: tets.length / 4,
    settings: plan.settings,
    first_s,
    again_s,
    repeat_s: median(repeats),
    field_s: median(fields),
    bytes: plan.bytes,
    near_pairs: plan.nearPairs,
    m2l_pairs: plan.m2lPairs,
    stages,
    errors: [],
    field_errors: [],
    ...(job.samples ? await errors(solver, plan, mesh, job.samples) : {}),
  };
  solver.terminate();
  return measured;
}

declare global {
  var measureSolver: typeof measure;
  var measureIntegrals: typeof integrals;
}
globalThis.measureSolver = measure;
globalThis.measureIntegrals = integrals;
