// The meshes that the benchmark solves.

import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";

export interface FlatMesh {
  points: number[];
  tets: number[];
}

const FIXTURES = "tests/fixtures/unstructured";

/** A box of unit spacing with these numbers of vertices, and six tetrahedra in each cell. */
export function grid(nx: number, ny = nx, nz = nx): FlatMesh {
  const mesh: FlatMesh = { points: [], tets: [] };
  const strides = [1, nx, nx * ny];
  for (let vertex = 0; vertex < nx * ny * nz; vertex++) {
    const [x, y, z] = [vertex % nx, Math.floor(vertex / nx) % ny, Math.floor(vertex / (nx * ny))];
    mesh.points.push(x, y, z);
    if (x === nx - 1 || y === ny - 1 || z === nz - 1) continue;
    for (const first of strides) {
      for (const second of strides.filter((stride) => stride !== first)) {
        mesh.tets.push(vertex, vertex + first, vertex + first + second, vertex + 1 + nx + nx * ny);
      }
    }
  }
  return mesh;
}

/** A grid with these spacings, without the cells whose middle `keep` refuses. */
export function carved(
  counts: number[],
  spacings: number[],
  keep = (_radius: number) => true,
): FlatMesh {
  const { points, tets } = grid(counts[0], counts[1], counts[2]);
  const mesh: FlatMesh = { points: [], tets: [] };
  const numbers = new Map<number, number>();
  for (let at = 0; at < tets.length; at += 4) {
    const [x, y] = [0, 1].map(
      (axis) => (2 * points[3 * tets[at] + axis] + 1) / (counts[axis] - 1) - 1,
    );
    for (const vertex of keep(Math.hypot(x, y)) ? tets.slice(at, at + 4) : []) {
      if (!numbers.has(vertex)) {
        numbers.set(vertex, numbers.size);
        mesh.points.push(...spacings.map((spacing, axis) => spacing * points[3 * vertex + axis]));
      }
      mesh.tets.push(numbers.get(vertex) ?? 0);
    }
  }
  return mesh;
}

/** Two cubes of `n` vertices a side, twenty sides apart. */
export function distantCubes(n: number): FlatMesh {
  const { points, tets } = grid(n);
  return {
    points: points.concat(points.map((value, at) => (at % 3 === 0 ? value + 20 * n : value))),
    tets: tets.concat(tets.map((vertex) => vertex + n ** 3)),
  };
}

export function fixture(name: string): FlatMesh {
  return fromMsh(gunzipSync(readFileSync(join(FIXTURES, `${name}.msh.gz`))).toString());
}

/** A Gmsh cube of about 100,000 vertices, made once. Null if Gmsh is not installed. */
export function largeGmshCube(folder: string): FlatMesh | null {
  const file = join(folder, "gmsh-cube.msh");
  const words = ["-3", join(FIXTURES, "cube.geo"), "-clscale", "0.442", "-format", "msh22"];
  if (!existsSync(file)) spawnSync("gmsh", [...words, "-o", file]);
  return existsSync(file) ? fromMsh(readFileSync(file, "utf8")) : null;
}

/** MSH 2.2 text whose nodes are numbered from 1 and whose elements are all tetrahedra. */
function fromMsh(text: string): FlatMesh {
  const rows = (section: string, last: number) =>
    text
      .slice(text.indexOf(`$${section}`), text.indexOf(`$End${section}`))
      .trim()
      .split("\n")
      .slice(2)
      .flatMap((row) => row.trim().split(" ").slice(-last).map(Number));
  return { points: rows("Nodes", 3), tets: rows("Elements", 4).map((node) => node - 1) };
}

/** As MSH 2.2 text, with coordinates as long as a mesher's. */
export function toMsh({ points, tets }: FlatMesh): string {
  const rows = (values: number[], width: number, row: (own: number[]) => string) => [
    values.length / width,
    ...Array.from(
      { length: values.length / width },
      (_, at) => `${at + 1} ${row(values.slice(at * width, (at + 1) * width))}`,
    ),
  ];
  return [
    "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes",
    rows(points, 3, (point) => point.map((value) => value * Math.SQRT2).join(" ")).join("\n"),
    "$EndNodes\n$Elements",
    rows(tets, 4, (tet) => `4 2 1 1 ${tet.map((vertex) => vertex + 1).join(" ")}`).join("\n"),
    "$EndElements\n",
  ].join("\n");
}
