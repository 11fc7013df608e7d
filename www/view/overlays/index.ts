// Lays out the legends, axes and labels over the picture.

import type { Projection } from "../../model";
import type { Content } from "../content";
import type { Legend } from "../paint";
import type { Pixel, Vec3 } from "../types";
import { axes, scaleBar } from "./axes";
import { colorBar } from "./color-bar";
import { key } from "./key";
import { labels } from "./labels";
import { FONT_SIZE, place, type Sheet, svg } from "./svg";
import { wheel } from "./wheel";

const MARGIN = 8;
/** What the axes and the scale bar take of the bottom edge. */
const CORNER_WIDTH = 116;

export function drawOverlays(
  sheet: Sheet,
  content: Content,
  projection: Projection,
  project: (point: Vec3) => Pixel | null,
): SVGElement {
  const pinned = [...content.layers.values()].flatMap((layer) =>
    layer.kind === "labels" ? layer.labels : [],
  );
  const parts = [labels(sheet, pinned, project), ...legends(sheet, content.legends)];

  const entries = [...content.keys.values()].flat();
  if (entries.length > 0) parts.push(place(sheet, key(sheet, entries), "key", MARGIN, MARGIN));
  if (content.body) {
    const { unit } = content.body;
    const [left, bottom] = [MARGIN + 8, sheet.height - MARGIN - 10];
    const perLength = projection.pixelsPerUnit / content.extent.radius / sheet.scale;
    if (unit) parts.push(scaleBar(sheet, perLength, unit, left, bottom));
    parts.push(axes(sheet, projection, left + 38, bottom - (unit ? 68 : 36)));
  }
  const style = { "font-family": sheet.font, "font-size": FONT_SIZE };
  return svg("g", { ...style, transform: `scale(${sheet.scale})` }, parts);
}

/** Colour bars, then the wheel, stacked up from the bottom right corner. */
function legends(sheet: Sheet, all: Legend[]): SVGElement[] {
  const bars = all.filter((legend) => legend.kind === "bar");
  const distinct = new Map(
    bars.map((bar) => [
      [bar.title, bar.scale.map, bar.scale.log, bar.scale.low, bar.scale.high].join(),
      bar,
    ]),
  );
  const room = Math.max(150, sheet.width - CORNER_WIDTH - 2 * MARGIN);
  const cards = [...distinct.values()].map((bar) => ({
    name: "color-bar",
    card: colorBar(sheet, bar, room),
  }));
  const direction = all.find((legend) => legend.kind === "wheel");
  if (direction) cards.push({ name: "wheel", card: wheel(sheet, direction.title) });

  let bottom = sheet.height - MARGIN;
  return cards.map(({ name, card }) => {
    bottom -= card.height;
    return place(sheet, card, name, sheet.width - MARGIN - card.width, bottom);
  });
}
