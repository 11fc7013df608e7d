// The 3D view on its own, showing a cube of one cell in metres, far from the origin.

import type { Page } from "@playwright/test";
import { build } from "esbuild";
import type { Vec3, View } from "../../www/view/index.ts";
import { expect, ROOT, test } from "./support/index.ts";

declare const view: View;
/** The point at these fractions of the cube's sides. */
declare function at(x: number, y: number, z: number): Vec3;

const SCENE = `
  import { View } from "./www/view/index.ts";
  document.body.style = "margin: 0; width: 600px; height: 400px";
  const view = new View(document.body);
  const at = (...fractions) => fractions.map((fraction) => 1e-3 + 1e-7 * fraction);
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((i) => [i & 1, (i >> 1) & 1, i >> 2]);
  const tets = [[1, 3], [1, 5], [2, 3], [2, 6], [4, 5], [4, 6]].flatMap((via) => [0, ...via, 7]);
  view.setPaint({ values: corners.map(([x, y]) => 3 * x + y - 2), title: "<b>u</b>", unit: "A" });
  view.setBody({ points: corners.flatMap((c) => at(...c)), tets: new Uint32Array(tets), unit: "m" });
  view.setCamera({ azimuth: -90, elevation: 0 });
  Object.assign(window, { view, at });
`;

async function openView(page: Page, status = "ready"): Promise<void> {
  const stdin = { contents: SCENE, resolveDir: ROOT };
  const { outputFiles } = await build({ stdin, bundle: true, format: "esm", write: false });
  const body = '<!doctype html><link rel="icon" href="data:,"><title>View</title>';
  await page.route("**/view.html", (route) => route.fulfill({ contentType: "text/html", body }));
  await page.goto("view.html");
  await page.route("**/pkg/scene.js", (route) =>
    route.fulfill({ contentType: "text/javascript", body: outputFiles[0].text }),
  );
  await page.addScriptTag({ url: "pkg/scene.js", type: "module" });
  await expect.poll(() => page.evaluate(() => view.status)).toBe(status);
}

/** The canvas's colour at a point of the cube, after the next frame. */
function colorAt(page: Page, ...fractions: Vec3): Promise<number[]> {
  return page.evaluate(async (where) => {
    await new Promise(requestAnimationFrame);
    const { x = 0, y = 0 } = view.project(at(...where)) ?? {};
    const pen = new OffscreenCanvas(1, 1).getContext("2d");
    pen?.drawImage(view.canvas, -Math.floor(x), -Math.floor(y));
    return [...(pen?.getImageData(0, 0, 1, 1).data.slice(0, 3) ?? [])];
  }, fractions);
}

/** The colour of the bar above a tick's label, in an exported picture of the view's size. */
function legendColor(page: Page, label: string): Promise<number[]> {
  // Each frame replaces the legend, so it is found and measured in one go.
  return page.evaluate(async (wanted) => {
    const parts = [...document.querySelectorAll('[data-legend="color-bar"] *')];
    const tick = parts.findLast((part) => part.textContent === wanted);
    const bar = parts.find((part) => part.matches('rect[fill^="url"]'));
    if (!tick || !bar) throw new Error(`the colour bar has no tick at ${wanted}`);
    const [x, y] = [tick.getBoundingClientRect(), bar.getBoundingClientRect()];
    const [left, top] = [Math.floor(x.x + x.width / 2), Math.floor(y.y + y.height / 2)];
    const pen = new OffscreenCanvas(1, 1).getContext("2d");
    pen?.drawImage(await createImageBitmap(await view.toPng(600, 400)), -left, -top);
    return [...(pen?.getImageData(0, 0, 1, 1).data.slice(0, 3) ?? [])];
  }, label);
}

function expectSameColor(seen: number[], expected: number[]): void {
  const miss = Math.max(...expected.map((part, channel) => Math.abs(part - seen[channel])));
  expect(miss, `${seen} against ${expected}`).toBeLessThanOrEqual(4);
}

test("the skin and the cut face have the legend's colours, also after a lost context", async ({
  page,
}) => {
  await openView(page);
  await expect(page.locator('[data-legend="color-bar"]')).toContainText("<b>u</b>");
  await expect(page.locator('[data-legend="scale-bar"]')).toHaveText("50 nm");
  expectSameColor(await colorAt(page, 1 / 3, 0, 0.5), await legendColor(page, "−1"));

  await page.evaluate(() => view.setCut(view.planeAt([0, -1, 0], 0.4)));
  const inside = await legendColor(page, "1");
  expectSameColor(await colorAt(page, 0.8, 0.6, 0.5), inside);

  // A style keeps nothing of the one before, so no mode's style outlives that mode.
  await page.evaluate(() => view.setStyle({ opacity: 0 }));
  await page.evaluate(() => view.setStyle({ outline: false }));
  expectSameColor(await colorAt(page, 0.8, 0.6, 0.5), inside);

  const context = await page.evaluateHandle(() =>
    view.canvas.getContext("webgl2")?.getExtension("WEBGL_lose_context"),
  );
  await context.evaluate((extension) => extension?.loseContext());
  await expect(page.getByText("paused the 3D view")).toBeVisible();
  await context.evaluate((extension) => extension?.restoreContext());
  await expect.poll(() => page.evaluate(() => view.status)).toBe("ready");
  expectSameColor(await colorAt(page, 0.8, 0.6, 0.5), inside);

  // On mumax3's wheel, +y has a hue of 90 degrees.
  await page.evaluate(() => view.setPaint({ directions: Array(8).fill([0, 8e5, 0]).flat() }));
  expectSameColor(await colorAt(page, 0.8, 0.6, 0.5), [128, 255, 0]);

  await page.evaluate(() => {
    view.setLayer("dot", { kind: "points", positions: at(0.5, 0.9, 0.5), paint: "#102030" });
  });
  expectSameColor(await colorAt(page, 0.5, 0.9, 0.5), [128, 255, 0]);
  await page.evaluate(() => {
    const positions = at(0.5, 0.9, 0.5);
    view.setLayer("dot", { kind: "points", positions, paint: "#102030", size: 12, behind: "top" });
  });
  expectSameColor(await colorAt(page, 0.5, 0.9, 0.5), [16, 32, 48]);
});

test("mouse, touch and keys move the camera and pick, and then the view rests", async ({
  page,
}) => {
  await openView(page);
  const camera = () => page.evaluate(() => view.camera);
  const pixel = async (...where: Vec3) =>
    (await page.evaluate((point) => view.project(at(...point)), where)) ?? { x: 0, y: 0 };
  const drag = async () => {
    await page.mouse.move(300, 180);
    await page.mouse.down();
    await page.mouse.move(250, 200, { steps: 2 });
    await page.mouse.up();
  };
  const picked = await page.evaluateHandle(() => {
    const vertices: (number | undefined)[] = [];
    view.on("click", ({ body }) => vertices.push(body?.vertex));
    return vertices;
  });

  const corner = await pixel(0.9, 0, 0.9);
  await page.mouse.click(corner.x, corner.y);
  await page.mouse.click(590, 10);
  await page.evaluate(() => view.setDragTool(() => ({ move() {} })));
  await drag();
  expect((await camera()).azimuth).toBe(-90);
  await page.evaluate(() => view.setDragTool(null));
  await drag();
  expect(await camera()).toMatchObject({ azimuth: -70, elevation: 8 });
  expect(await picked.jsonValue()).toEqual([5, undefined]);

  await page.keyboard.press("Shift+ArrowRight");
  expect((await pixel(0.5, 0.5, 0.5)).x).toBeCloseTo(324);

  const touch = await page.context().newCDPSession(page);
  const fingers = (gap: number) => [300 - gap, 300 + gap].map((x, id) => ({ x, y: 180, id }));
  await touch.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: fingers(40) });
  await touch.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: fingers(80) });
  await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await expect.poll(async () => (await camera()).zoom).toBeCloseTo(2);

  await page.keyboard.press("Home");
  await expect.poll(camera).toMatchObject({ zoom: 1, target: [0, 0, 0] });
  const framesAskedFor = () =>
    page.evaluate(async () => {
      const [request, asked] = [requestAnimationFrame, [] as unknown[]];
      window.requestAnimationFrame = (callback) => {
        asked.push(callback);
        return request(callback);
      };
      for (let frame = 0; frame < 20; frame++) await new Promise(request);
      return asked.length;
    });
  await expect.poll(framesAskedFor).toBe(0);
});

test("without WebGL2 the view says so and takes every call", async ({ page }) => {
  await page.addInitScript(() => {
    HTMLCanvasElement.prototype.getContext = () => null;
  });
  await openView(page, "unavailable");
  await expect(page.getByText("needs WebGL2")).toBeVisible();
  await page.mouse.click(300, 200);
  expect(await page.evaluate(() => view.pick({ x: 300, y: 200 }).body)).toBeNull();
  await expect(page.evaluate(() => view.toPng(600, 400))).rejects.toThrow("WebGL2");
});
