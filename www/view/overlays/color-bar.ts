import { type ColorBar, RAMP_SIZE } from "../paint";
import { formatRound, placeOf, powerOfTen, ticksOf } from "../scale";
import { type Card, PADDING, type Sheet, shortened, stroke, svg, text, textWidth } from "./svg";

const [TOP, THICKNESS] = [28, 12];
/** Beside the bar, for the outermost ticks' labels and for the tips. */
const SIDE = PADDING + 8;
const STOPS = 52;

let gradients = 0;

/** A tip at either end says that some values lie beyond it, and have its colour. */
export function colorBar(sheet: Sheet, bar: ColorBar, room: number): Card {
  const { scale, ramp } = bar;
  // Very large or small values share a factor, which joins the unit.
  const size = Math.max(-scale.low, scale.high);
  const plain = scale.log || (size >= 0.1 && size < 1e4);
  const exponent = plain ? 0 : 3 * Math.floor(Math.log10(size) / 3 + 1e-9);
  const unit = [exponent === 0 ? "" : powerOfTen(exponent), bar.unit].join(" ").trim();

  const unitWidth = unit ? textWidth(sheet, unit) + 10 : 0;
  const wanted = textWidth(sheet, bar.title, true) + unitWidth + 2 * SIDE;
  const width = Math.min(room, Math.max(sheet.width < 520 ? 220 : 280, wanted));
  const length = width - 2 * SIDE;
  const colorAt = (place: number) => {
    const at = 4 * Math.round(place * (RAMP_SIZE - 1));
    return `rgb(${[...ramp.subarray(at, at + 3)].map((part) => Math.round(255 * part)).join(", ")})`;
  };

  const id = `view-ramp-${gradients++}`;
  const stops = Array.from({ length: STOPS }, (_, index) => index / (STOPS - 1)).map((offset) =>
    svg("stop", { offset, "stop-color": colorAt(offset) }),
  );
  const rim = { ...stroke(sheet, "muted", 0.75), "stroke-opacity": 0.6 };
  const tips = [0, 1]
    .filter((end) => scale.exceeded[end])
    .map((end) => {
      const d = `M${SIDE + end * length} ${TOP}v${THICKNESS}l${end ? 9 : -9} ${-THICKNESS / 2}z`;
      return svg("path", { d, fill: colorAt(end), ...rim });
    });

  const labelled = (intervals: number) =>
    ticksOf(scale, intervals).map((value) => {
      const label = formatRound(value / 10 ** exponent, scale.log ? 2 : 7);
      return { x: SIDE + length * placeOf(scale, value), label, half: textWidth(sheet, label) / 2 };
    });
  const roomy = [7, 5, 4, 3]
    .map(labelled)
    .find((all) =>
      all.slice(1).every(({ x, half }, before) => x - half > all[before].x + all[before].half + 8),
    );
  const ticks = (roomy ?? labelled(2)).flatMap(({ x, label }) => [
    svg("path", { d: `M${x} ${TOP + THICKNESS}v4`, ...stroke(sheet, "muted", 1) }),
    text(sheet, label, x, TOP + THICKNESS + 13, { anchor: "middle" }),
  ]);

  const title = shortened(sheet, bar.title, length - unitWidth, true);
  const parts = [
    text(sheet, title, SIDE, 15, { bold: true }),
    text(sheet, unit, SIDE + length, 15, { anchor: "end" }),
    svg("linearGradient", { id }, stops),
    ...tips,
    svg("rect", { x: SIDE, y: TOP, width: length, height: THICKNESS, fill: `url(#${id})`, ...rim }),
    ...ticks,
  ];
  return { width, height: TOP + THICKNESS + 26, parts };
}
