import { download } from "../ui";
import type { Plot } from "./description";
import { asSvg } from "./drawing";

const PNG_WIDTH = 1600;

async function asPng(source: string): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(source)}`;
  await image.decode();
  const height = Math.round((PNG_WIDTH * image.height) / image.width);
  const canvas = new OffscreenCanvas(PNG_WIDTH, height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, PNG_WIDTH, height);
  return canvas.convertToBlob();
}

export async function savePlot(stem: string, plot: Plot, kind: "SVG" | "PNG"): Promise<void> {
  if (kind === "SVG") download(`${stem}.svg`, asSvg(plot), "image/svg+xml");
  else download(`${stem}.png`, await asPng(asSvg(plot)), "image/png");
}
