import { cssColor } from "../palette";
import type { KeyEntry } from "../types";
import { type Card, PADDING, type Sheet, shortened, stroke, svg, text, textWidth } from "./svg";

const ROW = 20;
const INDENT = PADDING + 24;

/** What each flat colour means. */
export function key(sheet: Sheet, entries: readonly KeyEntry[]): Card {
  const room = sheet.width - INDENT - 3 * PADDING;
  // The lower part of the view belongs to the axes.
  const rows = Math.max(3, Math.floor((sheet.height - 130) / ROW));
  const shown = entries.length > rows ? entries.slice(0, rows - 1) : entries;
  const lines = shown.map(({ label }) => shortened(sheet, label, room));
  if (shown.length < entries.length) lines.push(`and ${entries.length - shown.length} more`);

  const middle = (row: number) => 6 + ROW * (row + 0.5);
  const parts = [
    ...shown.map((entry, row) =>
      svg("g", { transform: `translate(${PADDING + 8} ${middle(row)})` }, [
        ...ground(sheet, entry),
        mark(sheet, entry),
      ]),
    ),
    ...lines.map((line, row) => text(sheet, line, INDENT, middle(row))),
  ];
  const widest = Math.max(...lines.map((line) => textWidth(sheet, line)));
  return { width: INDENT + widest + PADDING, height: 12 + ROW * lines.length, parts };
}

function ground(sheet: Sheet, { ground }: KeyEntry): SVGElement[] {
  const patch = { x: -11, y: -8, width: 23, height: 16, rx: 3 };
  return ground ? [svg("rect", { ...patch, fill: cssColor(ground, sheet.theme) })] : [];
}

function mark(sheet: Sheet, { color, mark = "fill" }: KeyEntry): SVGElement {
  const fill = cssColor(color, sheet.theme);
  const square = { x: -6, y: -6, width: 12, height: 12, rx: 2, fill };
  const hollow = { ...stroke(sheet, color, 1.5), "fill-opacity": 0.15 };
  switch (mark) {
    case "fill":
      return svg("rect", square);
    case "box":
      return svg("rect", { ...square, ...hollow });
    case "dot":
      return svg("circle", { r: 4.5, fill });
    case "ring":
      return svg("circle", { r: 6, fill, ...hollow });
    case "line":
      return svg("path", { d: "M-7 0H7", ...stroke(sheet, color, 2.5) });
    case "arrow":
      return svg("path", { d: "M-7 0H2V-3.5L8 0L2 3.5V0", fill, ...stroke(sheet, color, 1.75) });
  }
}
