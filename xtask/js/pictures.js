// Redraws pictures of the built app: `node xtask/js/pictures.js gallery` for the examples' tiles,
// or `screenshot` for the manual's. That one shows times, so take it on an idle machine, and shrink
// it with oxipng.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import { browserPath, CHROMIUM_FLAGS } from "./browsers.js";

const TILE = { width: 390, height: 260 };
const PORTRAYED = "Halbach ring";
const BARE = ".tools, .notices, .view-host svg { visibility: hidden }";

/** Runs in the page. The backdrop turns clear, so that a tile suits both themes. */
async function joinTiles([shots, { width, height }]) {
  const sheet = new OffscreenCanvas(width, height * shots.length);
  const onSheet = sheet.getContext("2d");
  onSheet.imageSmoothingQuality = "high";
  for (const [index, shot] of shots.entries()) {
    const image = await createImageBitmap(await (await fetch(shot)).blob());
    const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
    context.drawImage(image, 0, 0);
    const pixels = context.getImageData(0, 0, image.width, image.height);
    const packed = new Uint32Array(pixels.data.buffer);
    const backdrop = packed[8 * image.width + 8]; // Clear of the panels' borders.
    packed.set(packed.map((pixel) => (pixel === backdrop ? 0 : pixel)));
    context.clearRect(0, 0, image.width, image.height);
    context.putImageData(pixels, 0, 0, 2, 2, image.width - 4, image.height - 4);
    const fitted = (height * image.width) / image.height;
    onSheet.drawImage(context.canvas, (width - fitted) / 2, index * height, fitted, height);
  }
  const blob = await sheet.convertToBlob({ type: "image/webp", quality: 0.7 });
  return [...new Uint8Array(await blob.arrayBuffer())];
}

async function openGallery(page) {
  await page.getByRole("button", { name: "Examples" }).click();
  await page.locator(".gallery").waitFor();
  return page.locator(".gallery button");
}

const settled = (page) => page.waitForSelector("html[data-state=solved] output[name=error]");

async function gallery(page) {
  await page.setViewportSize({ width: 1400, height: 640 });
  const shots = [];
  for (let count = 1; shots.length < count; ) {
    const examples = await openGallery(page);
    count = await examples.count();
    await examples.nth(shots.length).click();
    await settled(page);
    const shot = await page.locator(".view-host").screenshot({ style: BARE });
    shots.push(`data:image/png;base64,${shot.toString("base64")}`);
  }
  const sheet = await page.evaluate(joinTiles, [shots, TILE]);
  writeFileSync("www/app/examples/pictures.webp", Uint8Array.from(sheet));
}

async function screenshot(page) {
  await page.setViewportSize({ width: 1360, height: 850 });
  await (await openGallery(page)).filter({ hasText: PORTRAYED }).click();
  await settled(page);
  await page.waitForSelector("output[name=integrated_energy]");
  await page.screenshot({ path: "docs/images/explore.png" });
}

const draw = { gallery, screenshot }[process.argv[2]];
if (!draw) throw new Error("say what to draw: gallery or screenshot");

const server = spawn(process.execPath, ["pkg/cli.js", "--port", "0"]);
const [address] = String(await once(server.stdout, "data")).match(/http\S+/);
const browser = await chromium.launch({
  executablePath: browserPath("CHROMIUM"),
  args: CHROMIUM_FLAGS,
});
try {
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  await page.goto(address);
  await page.addStyleTag({ content: ".welcome { display: none }" });
  await settled(page);
  await draw(page);
} finally {
  await browser.close();
  server.kill();
}
