import type { Body, Numbers, Plane, Vec3 } from "./types";

/** Where the magnet is: what the camera frames, and what a cutting plane sweeps. */
export class Extent {
  readonly center: Vec3 = [0, 0, 0];
  readonly radius: number = 1;
  readonly #points: Numbers;

  constructor(body: Body | null) {
    this.#points = body ? framedPoints(body) : [];
    if (this.#points.length < 3) return;
    const middle = (axis: Vec3) => this.#span(axis).reduce((low, high) => (low + high) / 2);
    this.center = [middle([1, 0, 0]), middle([0, 1, 0]), middle([0, 0, 1])];
    const [points, [x, y, z]] = [this.#points, this.center];
    let furthest = 0;
    for (let at = 0; at < points.length; at += 3) {
      const squared = (points[at] - x) ** 2 + (points[at + 1] - y) ** 2 + (points[at + 2] - z) ** 2;
      if (squared > furthest) furthest = squared;
    }
    this.radius = Math.sqrt(furthest) || 1;
  }

  planeAt(normal: Vec3, fraction: number): Plane {
    const [low, high] = this.#span(normal);
    const shift = (low + fraction * (high - low) - dot(normal, this.center)) / dot(normal, normal);
    return { point: addScaled(this.center, normal, shift || 0), normal };
  }

  #span([x, y, z]: Vec3): [number, number] {
    const points = this.#points;
    let [low, high] = [Infinity, -Infinity];
    for (let at = 0; at < points.length; at += 3) {
      const height = x * points[at] + y * points[at + 1] + z * points[at + 2];
      if (height < low) low = height;
      if (height > high) high = height;
    }
    return [low, high];
  }
}

export function dot(a: Vec3, b: Vec3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function addScaled(base: Vec3, step: Vec3, factor: number): Vec3 {
  return [base[0] + factor * step[0], base[1] + factor * step[1], base[2] + factor * step[2]];
}

/** Leaves out the air, and vertices that no tetrahedron uses. */
function framedPoints({ points, tets, air, bounds }: Body): Numbers {
  if (bounds) {
    const { min, max } = bounds;
    const corner = (bits: number) => min.map((low, axis) => ((bits >> axis) & 1 ? max[axis] : low));
    return [0, 1, 2, 3, 4, 5, 6, 7].flatMap(corner);
  }
  if (!tets?.length) return points;
  const hidden = air?.includes(0) ? air : undefined;
  const used = new Uint8Array(points.length / 3);
  for (let corner = 0; corner < tets.length; corner++) {
    if (!hidden?.[corner >> 2]) used[tets[corner]] = 1;
  }
  return used.includes(0) ? points.filter((_, at) => used[Math.floor(at / 3)]) : points;
}
