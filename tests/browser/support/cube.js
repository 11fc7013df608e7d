// A mesh and two magnetizations for pages that call `createSolver`. Served to the browser as it is.

/**
 * The unit cube with `n` vertices along each edge, and six tetrahedra in each cell.
 * @param {number} n
 */
export function cube(n) {
  const points = [];
  const tets = [];
  const strides = [1, n, n * n];
  for (let vertex = 0; vertex < n ** 3; vertex++) {
    const steps = strides.map((stride) => Math.floor(vertex / stride) % n);
    points.push(...steps.map((step) => step / (n - 1) - 0.5));
    if (steps.includes(n - 1)) continue;
    for (const first of strides) {
      for (const second of strides.filter((stride) => stride !== first)) {
        tets.push(vertex, vertex + first, vertex + first + second, vertex + 1 + n + n * n);
      }
    }
  }
  return { points: Float64Array.from(points), tets: Uint32Array.from(tets) };
}

/** @param {{ points: Float64Array }} mesh */
export const alongZ = ({ points }) => points.map((_, at) => (at % 3 === 2 ? 1 : 0));

/** @param {{ points: Float64Array }} mesh */
export const rough = ({ points }) => points.map((_, at) => Math.sin(at * at));
