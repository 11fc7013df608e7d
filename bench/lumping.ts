// The lumped H at a few vertices, worked out apart from the solver.

import type { Mesh } from "../www/api/public.ts";

type Vector = number[];

const cross = ([a, b, c]: Vector, [x, y, z]: Vector) => [
  b * z - c * y,
  c * x - a * z,
  a * y - b * x,
];

export class Lumping {
  /** The chosen vertices and their neighbours. */
  readonly vertices: number[];
  #chosen: number[];
  #mesh: Mesh;
  #tets: number[][] = [];

  constructor(mesh: Mesh, chosen: number[]) {
    const [isChosen, { tets = new Uint32Array() }] = [new Set(chosen), mesh];
    for (let at = 0; at < tets.length; at += 4) {
      const corners = [...tets.subarray(at, at + 4)];
      if (corners.some((corner) => isChosen.has(corner))) this.#tets.push(corners);
    }
    this.vertices = [...new Set([...chosen, ...this.#tets.flat()])];
    this.#chosen = chosen;
    this.#mesh = mesh;
  }

  /** x, y and z at each chosen vertex, from u at `vertices`. */
  field(u: number[]): number[] {
    const { points } = this.#mesh;
    const value = new Map(this.vertices.map((vertex, at) => [vertex, u[at]]));
    const sums = new Map(this.#chosen.map((vertex) => [vertex, [0, 0, 0, 0]]));
    for (const [first, ...others] of this.#tets) {
      const sides = others.map((to) =>
        [0, 1, 2].map((x) => points[3 * to + x] - points[3 * first + x]),
      );
      const normals = sides.map((_, at) => cross(sides[(at + 1) % 3], sides[(at + 2) % 3]));
      const volume = normals[0].reduce((sum, part, x) => sum + part * sides[0][x], 0);
      const rises = others.map((to) => (value.get(to) ?? 0) - (value.get(first) ?? 0));
      for (const sum of [first, ...others].map((corner) => sums.get(corner) ?? [])) {
        for (const [at, normal] of normals.entries()) {
          for (const x of [0, 1, 2]) sum[x] -= Math.sign(volume) * rises[at] * normal[x];
        }
        sum[3] += Math.abs(volume);
      }
    }
    return [...sums.values()].flatMap(([x, y, z, volume]) =>
      [x, y, z].map((part) => part / volume),
    );
  }
}
