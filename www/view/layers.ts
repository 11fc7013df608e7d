// Turns each kind of layer into the plain points, sizes and style that the scene takes.

import type { Numbers, ShapeLayer } from "./types";

export interface EncodedLayer {
  style: string;
  points: Float64Array;
  sizes: Float64Array;
  starts: Uint32Array;
}

interface Parts {
  points: Numbers;
  sizes?: number | Numbers;
  width?: number;
  fill?: number;
  dashed?: boolean | undefined;
  grid?: [number, number];
}

export function doubles(numbers: Numbers): Float64Array {
  return numbers instanceof Float64Array ? numbers : new Float64Array(numbers);
}

export function encodeLayer(layer: ShapeLayer): EncodedLayer {
  const { points, sizes = [], ...look } = partsOf(layer);
  const { kind, clip, behind, pickable } = layer;
  const opacity = typeof layer.opacity === "number" ? layer.opacity : 1;
  return {
    style: JSON.stringify({ kind, clip, behind, pickable, opacity, ...look }),
    points: doubles(points),
    sizes: doubles(typeof sizes === "number" ? [sizes] : sizes),
    starts: new Uint32Array((layer.kind === "lines" && layer.starts) || []),
  };
}

function partsOf(layer: ShapeLayer): Parts {
  switch (layer.kind) {
    case "boxes":
      return { points: layer.bounds, width: layer.width ?? 1.25, fill: layer.fill ?? 0 };
    case "spheres":
      return { points: layer.centers, sizes: layer.radii };
    case "points":
      return { points: layer.positions, sizes: layer.size ?? 7 };
    case "lines":
      return { points: layer.positions, width: layer.width ?? 2, dashed: layer.dashed };
    case "arrows":
      return { points: tailsAndTips(layer.positions, layer.vectors), width: layer.width ?? 3 };
    case "triangles":
    case "tets":
      return { points: layer.positions, width: layer.width ?? 1, fill: layer.fill ?? 0.35 };
    case "image": {
      const { origin, u, v, columns, rows } = layer;
      const ends = [u, v].flatMap((side) => side.map((length, axis) => origin[axis] + length));
      return { points: [...origin, ...ends], grid: [columns, rows] };
    }
  }
}

function tailsAndTips(tails: Numbers, vectors: Numbers): Float64Array {
  if (tails.length !== vectors.length) throw new Error("arrows need one vector per position");
  return new Float64Array(2 * tails.length).map((_, index) => {
    const at = 3 * Math.floor(index / 6) + (index % 3);
    return index % 6 < 3 ? tails[at] : tails[at] + vectors[at];
  });
}
