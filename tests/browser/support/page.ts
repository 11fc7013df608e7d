// Working the page as a user does.

import { readFileSync } from "node:fs";
import type { Locator, Page } from "@playwright/test";
import { output, solved } from "./index.ts";

export const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });

export async function visit(page: Page, address: string): Promise<void> {
  await page.goto(address);
  await solved(page);
}

/** The reduced energy, once the page has settled. */
export async function energy(page: Page): Promise<number> {
  await solved(page);
  return output(page, "energy_reduced");
}

export async function openFile(page: Page, name: string, content: string | Buffer): Promise<void> {
  const file = { name, mimeType: "application/octet-stream", buffer: Buffer.from(content) };
  await page.locator("input[type=file]").first().setInputFiles(file);
}

export async function unfold(page: Page, title: string): Promise<void> {
  await page.locator("details:not([open]) > summary", { hasText: title }).first().click();
}

export async function enterNumber(page: Page, name: string, value: number): Promise<void> {
  const box = page.getByRole("textbox", { name, exact: true });
  await box.fill(String(value));
  await box.press("Enter");
}

/** What the browser downloads when `action` is done. */
export async function downloaded(page: Page, action: () => Promise<void>): Promise<Buffer> {
  const [download] = await Promise.all([page.waitForEvent("download"), action()]);
  return readFileSync(await download.path());
}

export async function exported(page: Page, entry: string): Promise<Buffer> {
  await page.getByRole("button", { name: "Export" }).click();
  return downloaded(page, () => page.getByRole("menuitem", { name: entry }).click());
}

/** A point in an element, given as shares of its width and height. */
export async function pointIn(element: Locator, across: number, down: number) {
  const box = await element.boundingBox();
  if (!box) throw new Error("the element is not shown");
  return { x: box.x + across * box.width, y: box.y + down * box.height };
}

export async function drag(page: Page, from: { x: number; y: number }, to: typeof from) {
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y, { steps: 4 });
  await page.mouse.up();
}

export const viewHost = (page: Page) => page.locator(".view-host");

/** How many pixels are clearly red and clearly blue, and their mean heights from the top. */
export async function warmAndCool(page: Page) {
  // The middle of the view leaves out the legends.
  const [from, to] = [
    await pointIn(viewHost(page), 0.2, 0.15),
    await pointIn(viewHost(page), 0.8, 0.85),
  ];
  const png = await page.screenshot({
    clip: { ...from, width: to.x - from.x, height: to.y - from.y },
  });
  return page.evaluate(async (base64) => {
    const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    const image = await createImageBitmap(new Blob([bytes]));
    const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
    context?.drawImage(image, 0, 0);
    const data = context?.getImageData(0, 0, image.width, image.height).data ?? [];
    const [warm, cool]: number[][] = [[], []];
    for (let at = 0; at < data.length; at += 4) {
      const redness = data[at] - data[at + 2];
      if (Math.abs(redness) > 50) (redness > 0 ? warm : cool).push(at / 4 / image.width);
    }
    const summary = (rows: number[]) => ({
      count: rows.length,
      row: rows.reduce((sum, row) => sum + row, 0) / rows.length,
    });
    return { warm: summary(warm), cool: summary(cool) };
  }, png.toString("base64"));
}

/** A CSV of numbers, as a record for each row. */
export function table(csv: Buffer): Record<string, number>[] {
  const [names, ...rows] = String(csv)
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return rows.map((row) => Object.fromEntries(row.map((cell, at) => [names[at], Number(cell)])));
}
