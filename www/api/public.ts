// The types of the npm package. The build copies this file to pkg/index.d.ts.

import type * as Rust from "../model/generated.ts";

type Writable<T> = { -readonly [K in keyof T]: T[K] };

/**
 * Starts a solver in a Web Worker of its own. It has threads if the page is cross-origin isolated,
 * and otherwise gives the same results on one.
 *
 * Nothing has a unit here, and mu0 is 1. Arrays are copied, so they stay the caller's. Bad input
 * rejects with an `Error`, and leaves the solver and its plans usable.
 */
export declare function createSolver(options?: SolverOptions): Promise<Solver>;

export interface SolverOptions {
  /** How many threads to ask for, from 1 to 64. The default is one per core, up to 16. */
  threads?: number;
}

export interface Solver {
  /** How many threads it got. */
  readonly threads: number;
  /** Why it runs without threads, if it had to; else null. */
  readonly fallback: string | null;
  /** Does all the work that does not depend on the magnetization. */
  plan(mesh: Mesh, settings?: Settings): Promise<Plan>;
  /** Makes a magnet whose m can relax and move. Unlike a plan, it counts in SI. */
  simulate(mesh: Required<Mesh>, options: SimulationOptions): Promise<Simulation>;
  /** Stops the workers at once and frees every plan. Calls that are under way reject. */
  terminate(): void;
}

export interface Mesh {
  /** x, y, z of each vertex. */
  points: Float64Array;
  /** Four vertex indices, from 0, per tetrahedron. Without them the points are bare dipoles. */
  tets?: Uint32Array;
}

/** The default method is "tet". Bare points need "dipole" or "direct". */
export interface Settings extends Partial<Writable<Rust.Settings>> {
  /** Sets whichever of theta, order and leaf are left out. The default is "normal". */
  accuracy?: Rust.Accuracy;
  /** The saturation magnetization: one for all, or one per tetrahedron. The default is 1. */
  ms?: number | Float64Array;
}

/**
 * A plain array holds x, y, z at each vertex. For bare points these are the dipoles' moments.
 * An m that jumps has x, y, z for each tetrahedron, or for each of its four corners.
 */
export type Magnetization = Float64Array | { perTet: Float64Array } | { perCorner: Float64Array };

export interface Plan extends Omit<Rust.PlanFacts, "timings"> {
  /** The stages of planning. */
  readonly timings: readonly Timing[];
  /** The potential, with the field and energy lumped at the vertices. */
  solve(m: Magnetization): Promise<Solution>;
  /** The potential alone, one value per vertex. */
  potential(m: Magnetization): Promise<Float64Array>;
  /** The potential and field at any points, given as x, y, z each. */
  probe(m: Magnetization, points: Float64Array): Promise<Field>;
  /**
   * The energy as an integral, with each region's energy, force and torque. `regions` gives each
   * tetrahedron a number from 0 to 63. Without it, the whole mesh is one region.
   */
  integrate(m: Magnetization, regions?: Uint32Array): Promise<Rust.Integrals>;
  /** Gives its memory back to the solver, once the calls already made have finished. */
  free(): void;
}

export interface Field extends Writable<Rust.FieldValues> {}

export interface Solution extends Omit<Writable<Rust.Solution>, "timings"> {
  /** The stages of this solve. */
  timings: Timing[];
}

export interface Timing extends Omit<Writable<Rust.Timing>, "stage"> {
  /** Later versions may add stages. */
  stage: string;
}

export type Vector = readonly [x: number, y: number, z: number];

/** A named material, or its constants in SI. Those that are left out are 0, and air has no `ms`. */
export type Material =
  "permalloy" | "iron" | "cobalt" | "magnetite" | "nd2fe14b" | Partial<Rust.MagneticMaterial>;

export interface SimulationOptions {
  /** The mesh's unit of length in metres, such as 1e-9. */
  unit: number;
  /** One for all, or a list that `regions` refers to. */
  material: Material | readonly Material[];
  /** The index of each tetrahedron's material. */
  regions?: Uint32Array;
  /** The stray field's solver, or false for no stray field. */
  demag?: boolean | Omit<Settings, "ms">;
}

/** Each run goes on from the m and in the applied field that the last one ended with. */
export interface RunOptions {
  /** Starts from this instead: x, y, z at each vertex, of any length. At first m is along z. */
  m?: Float64Array;
  /** The applied mu0 H, in tesla. At first it is 0. */
  field?: Vector;
}

export interface Simulation {
  /** Until no vertex has more than `torque`, in tesla. `stable` also leaves a symmetric saddle. */
  relax(
    options?: RunOptions & { torque?: number; stable?: boolean; maxIterations?: number },
  ): Promise<SimulationResult>;
  /** By Landau-Lifshitz-Gilbert, for `time` seconds, with a reading `every` so many. */
  evolve(
    options: RunOptions & { alpha: number; time: number; every?: number; tolerance?: number },
  ): Promise<SimulationResult>;
  /** Relaxes in each of `steps + 1` fields, and with `back` then in the same ones in reverse. */
  hysteresis(
    options: Pick<RunOptions, "m"> & {
      from: Vector;
      to: Vector;
      steps: number;
      back?: boolean;
      torque?: number;
    },
  ): Promise<SimulationResult>;
  /** Gives its memory back to the solver. */
  free(): void;
}

export interface Reading extends Omit<Rust.SimulationReading, "mean_m"> {
  /** Over the magnet's volume. */
  readonly meanM: Vector;
}

/** The last state, with its own reading. */
export interface SimulationResult
  extends Reading,
    Pick<Rust.SimulationOutcome, "iterations" | "converged" | "notices"> {
  readonly m: Float64Array;
  /** One for each iteration, time or field. */
  readonly readings: readonly Reading[];
  /** How often the stray field was evaluated. */
  readonly strayFields: number;
}
