// The worker behind `createSolver`. It holds the plans, and answers calls in order.

import type { ApiField, ApiPlan } from "../../pkg/threads/solver.js";
import { errorMessage, isCrash } from "../runtime/crash.ts";
import { type LoadOptions, loadSolver, type SolverModule } from "../runtime/solver.ts";
import { buffersOf } from "./buffers.ts";
import type { Plan, Solution } from "./public.ts";

export interface PlanInput {
  points: Float64Array;
  tets: Uint32Array | undefined;
  ms: number | Float64Array | undefined;
  /** JSON. */
  settings: string;
}

interface SolveInput {
  id: number;
  m: Float64Array;
}

type Summary = Pick<Plan, "bytes" | "nearPairs" | "m2lPairs" | "timings" | "settings">;

export type Handlers = typeof handlers;
export type Call = { name: keyof Handlers; input: object };
export type Reply = { value: object } | { error: string; crashed: boolean };

let wasm: SolverModule;
const plans = new Map<number, ApiPlan>();
let nextId = 0;

const handlers = {
  // The only call that waits; nothing else is sent until it has answered.
  async load(options: LoadOptions) {
    const loaded = await loadSolver(options);
    wasm = loaded.wasm;
    return { threads: loaded.threads, fallback: loaded.fallback };
  },

  plan({ points, tets, ms, settings }: PlanInput) {
    const [forAll, perTet] = typeof ms === "number" ? [ms, undefined] : [undefined, ms];
    const plan = new wasm.ApiPlan(points, tets, forAll, perTet, settings);
    plans.set(nextId, plan);
    return { id: nextId++, summary: JSON.parse(plan.summary()) as Summary };
  },

  potential: ({ id, m }: SolveInput) => ({ u: planOf(id).potential(m) }),

  solve: ({ id, m }: SolveInput) => unpack(planOf(id).solve(m)) as Solution,

  probe: ({ id, m, points }: SolveInput & { points: Float64Array }) =>
    unpack(planOf(id).probe(m, points)),

  free({ id }: { id: number }) {
    plans.get(id)?.free();
    plans.delete(id);
    return {};
  },
};

function planOf(id: number): ApiPlan {
  const plan = plans.get(id);
  if (!plan) throw new Error("this plan was freed: make another with solver.plan(…)");
  return plan;
}

function unpack(field: ApiField) {
  const arrays = { u: field.takeU(), h: field.takeH() };
  return { ...arrays, ...(JSON.parse(field.intoRest()) as object) };
}

self.onmessage = async ({ data: { name, input } }: MessageEvent<Call>) => {
  try {
    const value = await handlers[name](input as never);
    self.postMessage({ value } satisfies Reply, { transfer: buffersOf(value) });
  } catch (error) {
    self.postMessage({ error: errorMessage(error), crashed: isCrash(error) } satisfies Reply);
  }
};
