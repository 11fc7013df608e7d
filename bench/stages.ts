// Each stage's share of the time, and its rate beside the machine's limit.

import type { Measured } from "./in-page.ts";
import type { Limits } from "./limits.ts";
import { number, table, time } from "./report.ts";

/**
 * Arithmetic for the near field of one vertex in a regular cube. Four targets together need about 950
 * tetrahedra as quadrupoles, 150 by quadrature and 80 exactly, at 35, 130 and 480 operations. Then
 * they need 110 hats of 24 tetrahedra, at 6 each. Every near pair takes 50 as a multipole.
 */
const flopsOfIntegrals = (run: Measured) =>
  run.vertices * (950 * 35 + 150 * 130 + 80 * 480 + 110 * 24 * 6) + 50 * run.near_pairs;

/** A multiply and an add for each product of the contraction. The derivatives are not counted. */
function flopsPerM2l(order: number): number {
  let products = 0;
  for (let degree = 1; degree <= order; degree++) {
    products += (2 * degree + 1) * (order - degree + 1) ** 2;
  }
  return 2 * products;
}

export function printStages(run: Measured, limits: Limits): void {
  const moments = run.settings.order ** 2;
  const flops = (count: number) => ({ count, limit: limits.flops, unit: "Gflop/s" });
  const bytes = (count: number) => ({ count, limit: limits.bytes_per_s, unit: "GB/s" });
  const phases = {
    Plan: [
      { name: "Octree", stage: "tree" },
      { name: "Traversal", stage: "traversal" },
      { name: "Elements", stage: "elements", work: bytes(400 * run.tets) },
      {
        name: "Near-field integrals",
        stage: "integrals",
        work: flops(flopsOfIntegrals(run)),
      },
      { name: "Moments", stage: "moments", work: flops(4 * run.tets * 3 * 6 * moments) },
      { name: "Stencils of H", stage: "stencils", work: flops(4 * run.tets * 50) },
    ],
    Repeat: [
      { name: "P2M and M2M", stage: "upward", work: bytes(4 * moments * run.vertices) },
      {
        name: "M2L, L2L and L2P",
        stage: "downward",
        work: flops(flopsPerM2l(run.settings.order) * run.m2l_pairs),
      },
      { name: "P2P", stage: "near", work: bytes(6 * run.near_pairs) },
      { name: "H and the energy", stage: "lumping", work: bytes((14 * 16 + 64) * run.vertices) },
    ],
  };
  const rows = Object.entries(phases).flatMap(([phase, stages]) => {
    const total = stages.reduce((sum, { stage }) => sum + run.stages[stage], 0);
    return stages.map(({ name, stage, work }) => [
      phase,
      name,
      time(run.stages[stage]),
      `${Math.round((100 * run.stages[stage]) / total)}%`,
      work ? `${number(work.count / run.stages[stage] / 1e9)} ${work.unit}` : "",
      work ? `${number(work.limit / 1e9)} ${work.unit}` : "",
    ]);
  });
  const head = ["", "Stage", "Time", "Share", "Rate", "Machine's limit"];
  table(`Stages at ${number(run.vertices)} vertices`, head, rows);
}
