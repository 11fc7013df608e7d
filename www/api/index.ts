// The npm package's entry. `public.ts` documents it.

import { Connection } from "./connection.ts";
import { copyFloats, readPlan, readThreads } from "./input.ts";
import type * as Public from "./public.ts";

export const createSolver: typeof Public.createSolver = async (options = {}) => {
  const wanted = readThreads(options);
  const connection = new Connection();
  const { crashChannel } = connection;
  try {
    const { threads, fallback } = await connection.call("load", { threads: wanted, crashChannel });
    return Object.freeze({
      threads,
      fallback,
      plan: (mesh, settings = {}) => createPlan(connection, mesh, settings),
      terminate: () => connection.close("this solver was terminated: create another"),
    } satisfies Public.Solver);
  } catch (error) {
    connection.close(String(error));
    throw error;
  }
};

async function createPlan(
  connection: Connection,
  mesh: Public.Mesh,
  settings: Public.Settings,
): Promise<Public.Plan> {
  const { id, summary } = await connection.call("plan", readPlan(mesh, settings));
  const withM = (m: Float64Array) => ({ id, m: copyFloats("m", m) });
  return Object.freeze({
    ...summary,
    solve: async (m) => connection.call("solve", withM(m)),
    potential: async (m) => (await connection.call("potential", withM(m))).u,
    probe: async (m, points) =>
      connection.call("probe", { ...withM(m), points: copyFloats("points", points) }),
    // Only a solver that has ended can refuse, and its memory is gone already.
    free: () => void connection.call("free", { id }).catch(() => {}),
  } satisfies Public.Plan);
}
