// The axes and the scale bar: which way the view looks, and how large things are.

import type { Projection } from "../../model";
import { formatRound, roundUp } from "../scale";
import { type Sheet, stroke, svg, text } from "./svg";

const AXIS_LENGTH = 26;
/** The bar is from 0.4 to 1 times this long. */
const LONGEST_BAR = 100;
const METRES: Record<string, number | undefined> = { m: 1, mm: 1e-3, µm: 1e-6, nm: 1e-9 };

/** In plain ink, since colours have other meanings here. An axis that points away is fainter. */
export function axes(
  sheet: Sheet,
  { right, up, back }: Projection,
  x: number,
  y: number,
): SVGElement {
  const farthestFirst = [0, 1, 2].sort((a, b) => back[a] - back[b]);
  const parts = farthestFirst.flatMap((axis) => {
    const [across, down] = [right[axis], -up[axis]];
    const seen = Math.hypot(across, down);
    const color = back[axis] < -0.1 ? "muted" : "ink";
    const end = { x2: AXIS_LENGTH * across, y2: AXIS_LENGTH * down };
    // An axis seen end on has no direction to put its name in.
    const reach = AXIS_LENGTH + 10 / seen;
    const [nameX, nameY] = seen < 0.15 ? [-9, 9] : [reach * across, reach * down];
    return [
      svg("line", { ...end, ...stroke(sheet, "background", 4.5) }),
      svg("line", { ...end, ...stroke(sheet, color, 1.75) }),
      text(sheet, "xyz"[axis], nameX, nameY, { anchor: "middle", color, bold: true, halo: true }),
    ];
  });
  return svg("g", { "data-legend": "axes", transform: `translate(${x} ${y})` }, parts);
}

/** True at the depth of the camera's target. `perLength` is the drawn size of one `unit`. */
export function scaleBar(sheet: Sheet, perLength: number, unit: string, x: number, y: number) {
  const length = roundUp((0.4 * LONGEST_BAR) / perLength);
  const width = length * perLength;
  const bracket = { d: `M0 -4V0H${width}V-4`, fill: "none" };
  return svg("g", { "data-legend": "scale-bar", transform: `translate(${x} ${y})` }, [
    svg("path", { ...bracket, ...stroke(sheet, "background", 4.5) }),
    svg("path", { ...bracket, ...stroke(sheet, "ink", 1.75) }),
    text(sheet, formatLength(length, unit), 0, -15, { halo: true }),
  ]);
}

/** A known unit gives way to the one that suits the length: 20 nm, not 2×10⁻⁸ m. */
function formatLength(length: number, unit: string): string {
  const size = METRES[unit.replace(/^[uμ]m$/, "µm")];
  if (typeof size !== "number") return `${formatRound(length)} ${unit}`;
  const metres = length * size;
  const [name, suited = 1e-9] = Object.entries(METRES).find(
    ([, each = 1]) => metres > 0.999 * each,
  ) ?? ["nm"];
  return `${formatRound(metres / suited)} ${name}`;
}
