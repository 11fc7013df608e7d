import type { Compositor } from "./compositor";
import { svg } from "./overlays/svg";
import type { Scheme } from "./palette";
import type { Ground } from "./types";

const MAX_SIDE = 8192;
/** Lines and text are as large, beside the picture, as on a screen with this many pixels. */
const LIKE_SCREEN = 900 * 620;

/** Turns a picture on black into one on nothing, given the same on white. */
function removeGround({ data }: ImageData, onWhite: ImageData): void {
  for (let at = 0; at < data.length; at += 4) {
    const alpha = Math.min(255, 255 - (onWhite.data[at + 1] - data[at + 1]));
    for (let channel = at; channel < at + 3; channel++) data[channel] *= 255 / (alpha || 1);
    data[at + 3] = alpha;
  }
}

/** Borrows the canvas to draw at another size, and calls `restore` before it is next shown. */
export async function exportPng(
  compositor: Compositor,
  [width, height]: readonly [number, number],
  ground: Ground,
  restore: () => void,
): Promise<Blob> {
  if (![width, height].every((side) => Number.isInteger(side) && side >= 16 && side <= MAX_SIDE)) {
    throw new Error(`A picture's sides must be whole numbers from 16 to ${MAX_SIDE} pixels.`);
  }
  if (compositor.screen.status !== "ready") {
    throw new Error("There is no 3D picture to save: it needs a working WebGL2 view.");
  }
  const ratio = Math.max(1, Math.sqrt((width * height) / LIKE_SCREEN));
  // An SVG that is loaded as an image cannot use the page's fonts.
  const font = "system-ui, sans-serif";
  const layout = { width: width / ratio, height: height / ratio, textScale: 1, font };

  const picture = Object.assign(document.createElement("canvas"), { width, height });
  const pen = picture.getContext("2d");
  const { content } = compositor;
  const { theme } = content;
  const handles = [...content.layers].filter(([, layer]) => "isHandle" in layer && layer.isHandle);
  const draw = (scheme: Scheme) => {
    content.setTheme(scheme);
    const drawn = compositor.draw(layout, ratio);
    pen?.drawImage(compositor.screen.canvas, 0, 0);
    return drawn;
  };
  for (const [name] of handles) content.setLayer(name, null);
  const { overlays, complete } = draw(ground === "page" ? theme : "#ffffff");
  if (ground === "transparent" && pen) {
    const onWhite = pen.getImageData(0, 0, width, height);
    draw("#000000");
    const onBlack = pen.getImageData(0, 0, width, height);
    removeGround(onBlack, onWhite);
    pen.putImageData(onBlack, 0, 0);
  }
  for (const [name, layer] of handles) content.setLayer(name, layer);
  content.setTheme(theme);
  restore();
  const tooLarge = `This device cannot draw ${width} by ${height} pixels: choose a smaller picture.`;
  if (!pen || !complete) throw new Error(tooLarge);

  const viewBox = `0 0 ${layout.width} ${layout.height}`;
  const source = new XMLSerializer().serializeToString(
    svg("svg", { width, height, viewBox }, overlays),
  );
  const overlay = new Image();
  overlay.src = `data:image/svg+xml,${encodeURIComponent(source)}`;
  await overlay.decode();
  pen.drawImage(overlay, 0, 0);
  const blob = await new Promise<Blob | null>((resolve) => picture.toBlob(resolve, "image/png"));
  if (!blob) throw new Error(tooLarge);
  return blob;
}
