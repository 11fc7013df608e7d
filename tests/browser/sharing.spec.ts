import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Browser, Page } from "@playwright/test";
import { expect, output, ROOT, solved, test } from "./support/index.ts";
import {
  downloaded,
  drag,
  energy,
  enterNumber,
  exported,
  openFile,
  pointIn,
  viewHost,
  visit,
} from "./support/page.ts";

const fixture = (name: string) => readFileSync(join(ROOT, "tests/fixtures/page", name), "utf8");
const CUBE = "?shape=box:1,1,1&resolution=5&m=uniform:0,0,1";

async function inNewContext(browser: Browser, address: string, use: (page: Page) => Promise<void>) {
  const context = await browser.newContext();
  const page = await context.newPage();
  await visit(page, address);
  await use(page);
  await context.close();
}

async function sharedLink(page: Page): Promise<string> {
  await page.getByRole("button", { name: "Share" }).click();
  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();
  await page.keyboard.press("Escape");
  return link;
}

test("a link, a saved file and a reload each restore a painted mesh and its camera", async ({
  page,
  browser,
}) => {
  await visit(page, CUBE);
  await openFile(page, "bilayer.msh", fixture("bilayer.msh"));
  await enterNumber(page, "Ms of hard layer", 3e5);
  const unpainted = await energy(page);
  await page.getByRole("button", { name: "Brush" }).click();
  await drag(
    page,
    await pointIn(viewHost(page), 0.45, 0.45),
    await pointIn(viewHost(page), 0.55, 0.5),
  );
  await page.getByRole("radiogroup", { name: "Cut" }).getByRole("radio", { name: "y" }).check();
  const painted = await energy(page);
  expect(painted).not.toBe(unpainted);

  const unturned = await sharedLink(page);
  await drag(
    page,
    await pointIn(viewHost(page), 0.05, 0.5),
    await pointIn(viewHost(page), 0.15, 0.55),
  );
  const link = await sharedLink(page);
  expect(link).not.toBe(unturned);
  const saved = await exported(page, "Experiment file");

  // A link holds everything, so an equal link means an equal mesh, view and camera.
  const isRestored = async (other: Page) => {
    await expect(other.getByRole("textbox", { name: "Ms of hard layer" })).toHaveValue("3e5");
    expect(await energy(other)).toBe(painted);
    expect(await sharedLink(other)).toBe(link);
  };
  await page.reload();
  await isRestored(page);
  await page.close();
  await inNewContext(browser, link, isRestored);
  await inNewContext(browser, link.replace(/\?.*/, CUBE), async (other) => {
    await openFile(other, "saved.tetrapole.json", saved);
    await isRestored(other);
  });
});

test("a bare address opens what is stored, and an explicit one wins", async ({ page }) => {
  await page.addInitScript((stored) => {
    localStorage.setItem("tetrapole:experiment", stored);
  }, fixture("stored-v1.json"));
  await visit(page, "");
  await expect(page.getByRole("combobox", { name: "Shape" })).toHaveValue("ring");
  await expect(page.getByRole("radio", { name: "H", exact: true })).toBeChecked();
  await visit(page, CUBE);
  expect(await output(page, "vertices")).toBe(125);
});

test("region names stay text in the page and in exports", async ({ page }) => {
  const markup = "<img src=x onerror=alert(1)>";
  const mesh = fixture("bilayer.msh")
    .replace('"hard layer"', `"${markup}"`)
    .replace('"soft layer"', '"=1+1"');
  await visit(page, CUBE);
  await openFile(page, `${markup}.msh`, mesh);
  await page.getByRole("radio", { name: "Region" }).check();
  for (const name of [markup, "=1+1"]) {
    await expect(page.locator(".region", { hasText: name })).toBeVisible();
  }
  await enterNumber(page, `Ms of ${markup}`, 1e5);
  await solved(page);
  await expect(page.locator("img")).toHaveCount(0);

  const vtu = (await exported(page, "Result as VTU")).toString();
  const parsed = await page.evaluate((text) => {
    const xml = new DOMParser().parseFromString(text, "text/xml");
    return { root: xml.documentElement.tagName, faults: xml.querySelector("img, parsererror") };
  }, vtu);
  expect(parsed).toEqual({ root: "VTKFile", faults: null });
  const rows = (await exported(page, "Result as CSV")).toString().trim().split("\n");
  expect(rows[0]).toBe("x,y,z,mx,my,mz,u,hx,hy,hz");
  expect(rows).toHaveLength(1 + (await output(page, "vertices")));

  await page.getByRole("button", { name: "Share" }).click();
  const snippet = await page.getByRole("textbox", { name: "Embed snippet" }).inputValue();
  expect(snippet).toMatch(/^<iframe src="[^"<>]*embed=1[^"<>]*"[^<>]*><\/iframe>$/);
});

test("a dropped mesh that is too large for a link is offered as a file", async ({ page }) => {
  const mesh = readFileSync(join(ROOT, "www/app/examples/horseshoe.msh.gz"));
  await visit(page, `${CUBE}&accuracy=draft`);
  await page.evaluate((base64) => {
    const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([bytes], "horseshoe.msh.gz"));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  }, mesh.toString("base64"));
  await solved(page);
  expect(await output(page, "vertices")).toBe(1486);
  await expect(page.getByRole("combobox", { name: "State" }).first()).toHaveValue("file:m");

  await page.getByRole("button", { name: "Share" }).click();
  await expect(page.getByRole("dialog")).toContainText("does not fit in a link");
  const save = page.getByRole("button", { name: "Save the experiment file" });
  expect((await downloaded(page, () => save.click())).length).toBeGreaterThan(mesh.length);
});

test("a picture has the size that was asked for", async ({ page }) => {
  await visit(page, CUBE);
  await page.getByRole("button", { name: "Export" }).click();
  await page.getByRole("menuitem", { name: "Picture" }).click();
  await enterNumber(page, "Size width", 640);
  await enterNumber(page, "Size height", 360);
  const png = await downloaded(page, () => page.getByRole("button", { name: "Save PNG" }).click());
  expect([png.toString("latin1", 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([
    "PNG",
    640,
    360,
  ]);
});
