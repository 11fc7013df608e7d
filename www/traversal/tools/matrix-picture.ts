// Colours the matrix's pixels.

import { KIND, PIXEL } from "../../model";
import { type Color, type Rgb, rgb } from "../../view";

const blend = (from: Rgb, to: Rgb, share: number) =>
  from.map((value, channel) => value + share * (to[channel] - value)) as Rgb;

/** With `onlyNew`, the pairs that the pinned traversal has too are faded. */
export function matrixImage(pixels: Uint16Array, palette: Color[], onlyNew: boolean): ImageData {
  const [paper, alert] = [rgb("background"), rgb("alert")];
  const colours = palette.map((color) => rgb(color));
  // A colour for each value that a pixel can have, and another for the stripes of unsafe pairs.
  const table = new Uint8ClampedArray(4 * 2 * PIXEL.unsafe).fill(255);
  for (let value = 0; value < 2 * PIXEL.unsafe; value++) {
    const kind = value & PIXEL.kind;
    let colour = value & PIXEL.unsafe ? alert : colours[kind];
    if (onlyNew && !(value & PIXEL.isNew) && kind >= KIND.near) colour = blend(colour, paper, 0.85);
    table.set(value & PIXEL.edge ? blend(colour, paper, 0.55) : colour, 4 * value);
  }
  const side = Math.sqrt(pixels.length);
  const image = new ImageData(side, side);
  const [from, to] = [table, image.data].map(({ buffer }) => new Uint32Array(buffer));
  for (let at = 0; at < pixels.length; at++) {
    const isStripe = (Math.floor(at / side) + (at % side)) % 6 < 3;
    to[at] = from[isStripe ? pixels[at] : pixels[at] & ~PIXEL.unsafe];
  }
  return image;
}
