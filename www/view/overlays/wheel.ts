import { type Card, PADDING, type Sheet, stroke, svg, text, textWidth } from "./svg";

const RADIUS = 19;
const SECTORS = 48;

/** The hue of each direction in the xy plane, with white for +z and black for -z beside it. */
export function wheel(sheet: Sheet, title: string): Card {
  const [x, y] = [PADDING + RADIUS + 8, 66];
  const rim = (sector: number) => {
    const angle = (2 * Math.PI * sector) / SECTORS;
    return `${x + RADIUS * Math.cos(angle)} ${y - RADIUS * Math.sin(angle)}`;
  };
  // Each sector overlaps the next, so that no background shows between them.
  const ring = Array.from({ length: SECTORS }, (_, sector) =>
    svg("path", {
      d: `M${rim(sector - 0.5)}A${RADIUS} ${RADIUS} 0 0 0 ${rim(sector + 0.8)}`,
      fill: "none",
      stroke: `hsl(${(360 * sector) / SECTORS}, 100%, 50%)`,
      "stroke-width": 11,
    }),
  );
  const poles = x + RADIUS + 40;
  const pole = (label: string, fill: string, cy: number) => [
    svg("circle", { cx: poles, cy, r: 6, fill, ...stroke(sheet, "muted", 1) }),
    text(sheet, label, poles + 11, cy),
  ];
  const parts = [
    text(sheet, title, PADDING, 15, { bold: true }),
    ...ring,
    text(sheet, "+x", x + RADIUS + 8, y),
    text(sheet, "+y", x, y - RADIUS - 14, { anchor: "middle" }),
    ...pole("+z", "#fff", y - 15),
    ...pole("−z", "#000", y + 15),
  ];
  const width = Math.max(poles + 36, textWidth(sheet, title, true) + PADDING) + PADDING;
  return { width, height: y + RADIUS + 14, parts };
}
