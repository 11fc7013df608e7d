// The page's client of a worker, on a page without the user interface.

import { join } from "node:path";
import type { Page } from "@playwright/test";
import { buildSync } from "esbuild";
import { ROOT } from "./host.ts";

export const EMPTY_PAGE = '<!doctype html><link rel="icon" href="data:,"><title>Empty</title>';

/** The script to serve as `pkg/client.js`. */
export function clientScript(): string {
  const entryPoints = [join(ROOT, "www/worker/client.ts")];
  return buildSync({ entryPoints, bundle: true, format: "esm", write: false }).outputFiles[0].text;
}

/** Makes `Client` a global of the page. */
export async function importClient(page: Page): Promise<void> {
  await page.evaluate(`import("./pkg/client.js").then((all) => { window.Client = all.Client; })`);
}
