import type { Label, Pixel, Vec3 } from "../types";
import { FONT_SIZE, type Sheet, svg, text, textWidth } from "./svg";

const LINE = FONT_SIZE + 3;
/** The lines, from its own, at which a crowded label is tried before it is left out. */
const SHIFTS = [0, -1, 1, -2, 2];

/** Earlier labels keep their places, and later ones make way. */
export function labels(
  sheet: Sheet,
  pinned: readonly Label[],
  project: (point: Vec3) => Pixel | null,
): SVGElement {
  const taken: { x: number; y: number; half: number }[] = [];
  const parts = pinned.flatMap(({ at, text: content, color, offset = [0, -16] }) => {
    const pixel = project(at);
    if (!pixel) return [];
    const [pinX, pinY] = [pixel.x / sheet.scale, pixel.y / sheet.scale];
    if (pinX < 0 || pinX > sheet.width || pinY < 0 || pinY > sheet.height) return [];

    const half = textWidth(sheet, content, true) / 2 + 3;
    const x = Math.max(half, Math.min(sheet.width - half, pinX + offset[0]));
    const isFree = (y: number) =>
      taken.every(
        (other) => Math.abs(other.y - y) >= LINE || Math.abs(other.x - x) >= other.half + half,
      );
    const y = SHIFTS.map((shift) => pinY + offset[1] + shift * LINE).find(isFree);
    if (y === undefined) return [];
    taken.push({ x, y, half });
    return text(sheet, content, x, y, { anchor: "middle", color, bold: true, halo: true });
  });
  return svg("g", { "data-legend": "labels" }, parts);
}
