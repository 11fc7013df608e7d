// How each curve looks, in the plot, its legend and the exported image alike.

import type { Curve } from "../model";
import { type Color, cssColor, type Theme } from "../view";

/** Apart from the magenta, amber and blue that mean target, near and far. Shapes differ too. */
const COLOURS: Record<Theme, readonly Color[]> = {
  light: ["ink", "#1a9483", "#8a8a1e", "#5b3fb5", "#a877d6", "#b5482a", "split", "ink"],
  dark: ["ink", "#45cdb8", "#d2cf5a", "#9486ff", "#dfb3ff", "#ff8f6b", "split", "ink"],
};

/** Parts of a plan that have a colour of their own everywhere on the page. */
const ROLES: Readonly<Record<string, Color>> = {
  "Near field": "near",
  "P2M and L2P matrices": "far",
  Multipoles: "far:1",
};

const DASHES = { solid: [], plain: [], dashed: [7, 4], bound: [1.5, 4], front: [] } as const;

/** Corners, and the turn of the first from straight up. */
const SHAPES = [
  [24, 0],
  [3, 0],
  [3, 0.5],
  [4, 0.125],
  [4, 0],
  [5, 0],
  [3, 0.25],
  [24, 0],
] as const;

export function colourOf(curve: Curve, theme: Theme): string {
  const fallback = COLOURS[theme][curve.colour % SHAPES.length];
  return cssColor(ROLES[curve.label] ?? fallback, theme);
}

export const dashesOf = (curve: Curve, scale: number) =>
  DASHES[curve.line].map((length) => length * scale);

export const widthOf = (curve: Curve) => (curve.line === "front" ? 1.25 : 2);

/** SVG path data for the marker at a place. The front's is a ring to stroke, the others are filled. */
export function marker(curve: Curve, x: number, y: number, scale: number): string {
  const isRing = curve.line === "front";
  const [corners, turn] = SHAPES[isRing ? 0 : curve.colour % SHAPES.length];
  const size = isRing ? 9 : curve.line === "bound" ? 2.5 : 3.6 + 6 / corners;
  const outline = Array.from({ length: corners }, (_, corner) => {
    const angle = 2 * Math.PI * (turn + corner / corners);
    return `${x + scale * size * Math.sin(angle)} ${y - scale * size * Math.cos(angle)}`;
  });
  return `M${outline.join("L")}Z`;
}

/** The line through `places` and the markers on them, as SVG path data. */
export function trace(curve: Curve, places: readonly (readonly [number, number])[], scale: number) {
  const isDense = curve.line === "plain" || (curve.line === "bound" && places.length > 30);
  const markers = isDense ? "" : places.map(([x, y]) => marker(curve, x, y, scale)).join("");
  if (curve.line === "front") return { stroke: markers, fill: "" };
  return { stroke: `M${places.map((place) => place.join(" ")).join("L")}`, fill: markers };
}

/** A sample of the curve for a legend, 32 wide and 20 high. */
export function sample(curve: Curve): { stroke: string; fill: string } {
  const middle = trace(curve, [[16, 10]], 1);
  return curve.line === "front" ? middle : { ...middle, stroke: "M0 10H32" };
}
