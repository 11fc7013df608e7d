// Pages and scripts that exist only in a test.

import type { Page } from "@playwright/test";
import { ISOLATION_HEADERS } from "../../../www/runtime/isolation.ts";

/** Opens an empty page beside the app's files, for tests that need no user interface. */
export async function openBlank(page: Page, { isolated = true } = {}): Promise<void> {
  await page.route("**/blank.html", (route) =>
    route.fulfill({
      contentType: "text/html",
      headers: isolated ? ISOLATION_HEADERS : {},
      body: '<!doctype html><link rel="icon" href="data:,"><title>Blank</title>',
    }),
  );
  await page.goto("blank.html");
}
