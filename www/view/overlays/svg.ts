// The overlays are SVG: their text is real text on the page, and the same drawing goes into a PNG.

import { type Color, cssColor, type Scheme } from "../palette";

/** The view's size, in the overlays' own units, which are `scale` pixels long. */
export interface Sheet {
  width: number;
  height: number;
  scale: number;
  theme: Scheme;
  font: string;
}

/** A drawing with its top left corner at the origin. */
export interface Card {
  width: number;
  height: number;
  parts: SVGElement[];
}

export const FONT_SIZE = 13;
export const PADDING = 10;

type Attributes = Record<string, string | number>;

export function svg(tag: string, attributes: Attributes, children: (Node | string)[] = []) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

export interface TextStyle {
  anchor?: "start" | "middle" | "end";
  color?: Color | undefined;
  bold?: boolean;
  /** A rim in the background's colour keeps text legible over anything. */
  halo?: boolean;
}

/** Centred vertically on `y`. */
export function text(sheet: Sheet, content: string, x: number, y: number, style: TextStyle = {}) {
  const { anchor = "start", color = "ink", bold = false, halo = false } = style;
  const attributes = {
    x,
    y: y + 0.35 * FONT_SIZE,
    fill: cssColor(color, sheet.theme),
    "text-anchor": anchor,
    "font-weight": bold ? 600 : 400,
    ...(halo && { ...stroke(sheet, "background", 3.5), "paint-order": "stroke" }),
  };
  // Control characters, as a name from a file may hold, are not allowed in exported XML.
  return svg("text", attributes, [content.replace(/\p{Cc}|\p{Cs}/gu, " ")]);
}

export function stroke(sheet: Sheet, color: Color, width: number): Attributes {
  return {
    stroke: cssColor(color, sheet.theme),
    "stroke-width": width,
    "stroke-linecap": "round",
    "stroke-linejoin": "round",
  };
}

let ruler: CanvasRenderingContext2D | null | undefined;

export function textWidth(sheet: Sheet, content: string, bold = false): number {
  ruler ??= document.createElement("canvas").getContext("2d");
  if (!ruler) return 0.6 * FONT_SIZE * content.length;
  ruler.font = `${bold ? 600 : 400} ${FONT_SIZE}px ${sheet.font}`;
  return ruler.measureText(content).width;
}

/** `content`, cut short with an ellipsis if it is wider than `room`. */
export function shortened(sheet: Sheet, content: string, room: number, bold = false): string {
  const width = textWidth(sheet, content, bold);
  if (width <= room + 0.5) return content;
  return `${content.slice(0, Math.max(1, Math.floor((content.length * room) / width) - 2))}…`;
}

/** Puts a card on a backing that shows only where the picture runs under it. */
export function place(sheet: Sheet, card: Card, name: string, x: number, y: number): SVGElement {
  const { width, height, parts } = card;
  const fill = cssColor("background", sheet.theme);
  const backing = svg("rect", { width, height, rx: 8, fill, "fill-opacity": 0.86 });
  return svg("g", { "data-legend": name, transform: `translate(${x} ${y})` }, [backing, ...parts]);
}
