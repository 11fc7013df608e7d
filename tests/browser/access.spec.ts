import { accessibilityViolations, expect, output, test } from "./support/index.ts";
import { energy, exported, pointIn, viewHost, visit } from "./support/page.ts";

const CUBE = "?shape=box:1,1,1&resolution=5&m=uniform:0,0,1";

test("axe finds no serious violation, light or dark, and Help works by keyboard", async ({
  page,
}) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await visit(page, "?shape=bilayer&resolution=5&m=skyrmion");
  await page.getByRole("button", { name: "Select a vertex" }).click();
  await page.getByRole("button", { name: "Brush" }).click();
  await page.locator("details").evaluateAll((folds) => {
    for (const fold of folds) fold.setAttribute("open", "");
  });
  expect(await accessibilityViolations(page)).toEqual([]);
  await page.emulateMedia({ colorScheme: "dark" });
  await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");
  expect(await accessibilityViolations(page)).toEqual([]);

  await page.getByRole("button", { name: "Theta", exact: true }).focus();
  await expect(page.getByRole("tooltip")).toContainText("radii");
  const help = page.getByRole("button", { name: "Help" });
  await help.press("Enter");
  await expect(page.getByRole("dialog", { name: "Help" })).toBeVisible();
  expect(await accessibilityViolations(page)).toEqual([]);
  await page.keyboard.press("Escape");
  await expect(help).toBeFocused();
});

test("an idle page asks for no frames, and the bare views hide the panels", async ({ page }) => {
  await page.addInitScript(() => {
    const request = requestAnimationFrame;
    window.requestAnimationFrame = (callback) => {
      performance.mark("frame");
      return request(callback);
    };
  });
  await visit(page, CUBE);
  await output(page, "error");
  const framesInASecond = () =>
    page.evaluate(async () => {
      performance.clearMarks("frame");
      await new Promise((resolve) => setTimeout(resolve, 1000));
      return performance.getEntriesByName("frame").length + document.getAnimations().length;
    });
  await expect.poll(framesInASecond).toBe(0);

  const controls = page.getByRole("complementary", { name: "Controls" });
  const textSize = () => page.evaluate(() => parseFloat(getComputedStyle(document.body).fontSize));
  const usual = await textSize();
  await page.keyboard.press("p");
  await expect(controls).toBeHidden();
  expect(await textSize()).toBeGreaterThan(1.2 * usual);
  await page.keyboard.press("Escape");
  await expect(controls).toBeVisible();

  await visit(page, `${CUBE}&embed=1`);
  await expect(controls).toBeHidden();
  await expect(page.getByRole("banner")).toBeHidden();
  const link = page.getByRole("link", { name: "Open in Tetrapole" });
  expect(await link.getAttribute("href")).toMatch(/resolution=5(?!.*embed)/);
});

test("without WebGL2 the page says so, and still gives numbers and exports", async ({ page }) => {
  await page.addInitScript(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    Object.assign(HTMLCanvasElement.prototype, {
      getContext(this: HTMLCanvasElement, kind: string, options: unknown) {
        return kind === "webgl2" ? null : getContext.call(this, kind, options);
      },
    });
  });
  await visit(page, CUBE);
  await expect(page.getByText(/WebGL ?2/)).toBeVisible();
  expect(await energy(page)).toBeGreaterThan(0.1);
  expect((await exported(page, "Result as CSV")).toString().trim().split("\n")).toHaveLength(126);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 760 }, hasTouch: true, isMobile: true });

  test("the view comes first, and everything works by touch", async ({ page }) => {
    await visit(page, CUBE);
    const uniform = await energy(page);
    expect((await viewHost(page).boundingBox())?.height).toBeGreaterThan(0.65 * 760);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);

    const centre = await pointIn(viewHost(page), 0.5, 0.5);
    await page.touchscreen.tap(centre.x, centre.y);
    await page.getByRole("button", { name: "Results" }).tap();
    await expect(page.getByRole("textbox", { name: "Vertex" })).toBeVisible();

    await page.getByRole("button", { name: "Controls" }).tap();
    await page.getByRole("combobox", { name: "State" }).selectOption("Vortex");
    expect(await energy(page)).toBeLessThan(uniform / 2);
    await page.getByRole("button", { name: "Undo" }).tap();
    expect(await energy(page)).toBe(uniform);
    expect(await accessibilityViolations(page)).toEqual([]);
  });
});
