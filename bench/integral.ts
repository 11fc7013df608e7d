// What the integrated energy costs, beside the plan.

import type { Harness } from "./harness.ts";
import { type FlatMesh, fixture, grid } from "./meshes.ts";
import { atMost, error, number, table, targets, time } from "./report.ts";

export async function integrals(harness: Harness): Promise<void> {
  const meshes: [string, FlatMesh][] = [
    ["Cube", grid(22)],
    ["Gmsh cube", fixture("cube")],
    ["Thin film", grid(60, 60, 3)],
    ["Large cube", grid(48)],
  ];
  const [rows, judged]: string[][][] = [[], []];
  for (const [name, mesh] of meshes) {
    const { plan_s, states } = await harness.integrate(mesh);
    const cells = states.map((found) => `${time(found.seconds)}, ${error(found.error)}`);
    rows.push([name, number(mesh.points.length / 3), time(plan_s), ...cells]);
    for (const { state, seconds } of states) {
      judged.push(atMost(`${name}, ${state}: the integral over the plan`, seconds / plan_s, 1));
    }
  }
  const head = ["Mesh", "Vertices", "Plan", "Uniform", "Vortex", "Two domains", "Random per cell"];
  table("The integral's time and stated error", head, rows);
  targets(judged);
}
