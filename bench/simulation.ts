// How long muMAG's problems 3 and 4 take.

import { execFileSync } from "node:child_process";
import { type Harness, quiet, WORK } from "./harness.ts";
import { grid } from "./meshes.ts";
import type { Peers } from "./peers.ts";
import { atLeast, atMost, number, table, targets, time } from "./report.ts";

const [MS, EXCHANGE] = [8e5, 1.3e-11];
const KM = 2e-7 * Math.PI * MS ** 2;
const SIDE = 16;

/** From the mesh to the relaxed state, with the plan. */
function relaxCube(harness: Harness, isVortex: boolean) {
  const { points, tets } = grid(SIDE);
  const middle = (SIDE - 1) / 2;
  const m = points.map((_, at) => {
    const [, y, z] = points.slice(at - (at % 3), at - (at % 3) + 3).map((x) => x - middle);
    return (isVortex ? [2, z, -y] : [0, 0, 1])[at % 3];
  });
  const unit = (8.47 * Math.sqrt(EXCHANGE / KM)) / (SIDE - 1);
  const material = { ms: MS, exchange: EXCHANGE, anisotropy: { k: 0.1 * KM, axis: [0, 0, 1] } };
  return harness.inBlankPage((page) =>
    page.evaluate(
      async ({ entry, points, tets, m, ...options }) => {
        const solver = await (await import(entry)).createSolver({ threads: 2 });
        const mesh = { points: Float64Array.from(points), tets: Uint32Array.from(tets) };
        const start = performance.now();
        const simulation = await solver.simulate(mesh, options);
        const { strayFields, converged } = await simulation.relax({ m: Float64Array.from(m) });
        if (!converged) throw new Error("the cube did not relax");
        return { seconds: (performance.now() - start) / 1000, fields: Number(strayFields) };
      },
      { entry: "./pkg/index.js", points, tets, m, unit, material },
    ),
  );
}

/** The whole run from the s-state, with the plan. */
async function reverseFilm({ program }: Harness) {
  const film = "--shape box:500,125,3 --resolution 161 --material permalloy --threads 1";
  const run = (words: string) =>
    execFileSync(program, `${words} ${film}`.split(" "), { stdio: "pipe" });
  run(`relax --m along:1,0.25,0.1 --out ${WORK}/s-state.csv`);
  await quiet();
  const start = performance.now();
  const reply = run(
    `evolve --m file:${WORK}/s-state.csv --alpha 0.02 --field -0.0246,0.0043,0 --time 1e-9 --json`,
  );
  return {
    seconds: (performance.now() - start) / 1000,
    fields: Number(JSON.parse(String(reply)).stray_fields),
  };
}

export async function simulation(harness: Harness, peers: Peers): Promise<void> {
  const [flower, vortex] = [await relaxCube(harness, false), await relaxCube(harness, true)];
  const film = await reverseFilm(harness);
  const runs = Object.entries({
    "Problem 3, the flower, in the browser": flower,
    "Problem 3, the vortex, in the browser": vortex,
    "Problem 4, a nanosecond, natively on one thread": film,
  });
  const rows = runs.map(([name, { seconds, fields }]) => [name, time(seconds), number(fields)]);
  table("Simulations", ["", "Time", "Stray fields"], rows);
  const oommf = peers.seconds("oommf:problem4", 161, "repeat_s");
  targets([
    atMost("Problem 3, the slower state", Math.max(flower.seconds, vortex.seconds), 2, time),
    ...(oommf
      ? [atLeast(`Problem 4 against OOMMF (${time(oommf)})`, oommf / film.seconds, 1)]
      : []),
  ]);
}
