// The npm package's entry. `public.ts` documents it.

import { defaultThreads } from "../runtime/threads.ts";
import { Connection } from "../worker/connection.ts";
import { Queue } from "../worker/scheduler.ts";
import { copyFloats, copyIndices, readMagnetization, readPlan, readThreads } from "./input.ts";
import type * as Public from "./public.ts";
import { createSimulation } from "./simulation.ts";

/** The arrays that are sent are copies, which the worker may take over. */
const MOVED = { transfer: true };

export const createSolver: typeof Public.createSolver = async (options = {}) => {
  const threads = readThreads(options) ?? defaultThreads();
  // The worker holds the plans, so it is never started again.
  const connection = new Connection({ threads });
  const queue = new Queue(() => connection);
  const runtime = await connection.ready;
  return Object.freeze({
    threads: runtime.threads,
    fallback: runtime.reason,
    plan: (mesh, settings = {}) => createPlan(queue, mesh, settings),
    simulate: (mesh, options) => createSimulation(queue, mesh, options),
    terminate: () => connection.close(new Error("this solver was terminated: create another")),
  } satisfies Public.Solver);
};

async function createPlan(
  queue: Queue,
  mesh: Public.Mesh,
  settings: Public.Settings,
): Promise<Public.Plan> {
  const [plan, facts] = await queue.request("api_plan", readPlan(mesh, settings), MOVED);
  const withM = (m: Public.Magnetization) => ({ plan, ...readMagnetization(m) });
  return Object.freeze({
    ...facts,
    async solve(m) {
      const solution = await queue.request("api_solve", withM(m), MOVED);
      return { ...solution, timings: [...solution.timings] };
    },
    potential: async (m) => queue.request("api_potential", withM(m), MOVED),
    probe: async (m, points) =>
      queue.request("api_probe", [withM(m), copyFloats("points", points)], MOVED),
    integrate: async (m, regions) =>
      queue.request(
        "api_integrate",
        [withM(m), regions === undefined ? null : copyIndices("regions", regions)],
        MOVED,
      ),
    // Only a solver that has ended can refuse, and its memory is gone already.
    free: () => void queue.request("api_free", plan).catch(() => {}),
  } satisfies Public.Plan);
}
