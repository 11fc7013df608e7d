// What every browser test imports: `test` serves the built app, and fails on a console error, an
// uncaught exception or a request to another origin.

import { createRequire } from "node:module";
import { test as base, expect, type Frame, type Page } from "@playwright/test";
import type axe from "axe-core";
import { serveApp } from "../../../www/server/server.ts";
import { type Host, listen, ROOT, type StaticOptions, staticHost } from "./host.ts";

export { expect, ROOT };

export interface Guard {
  /** Lets console errors and exceptions that match pass, in a test that provokes them. */
  allowError(pattern: RegExp): void;
  /** Lets the page talk to another of the test's own servers. */
  allowOrigin(url: string): void;
}

interface Fixtures {
  guard: Guard;
  /** Starts a static host for this test, which the page may talk to. */
  startHost(options?: StaticOptions): Promise<Host>;
}

export const test = base.extend<Fixtures, { app: Host }>({
  app: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads dependencies from the pattern
    async ({}, use) => {
      const app = await listen(serveApp(ROOT), Number(process.env.TETRAPOLE_PORT ?? 0));
      await use(app);
      app.close();
    },
    { scope: "worker" },
  ],

  baseURL: ({ app }, use) => use(app.url),

  startHost: async ({ guard }, use) => {
    const hosts: Host[] = [];
    await use(async (options) => {
      const host = await staticHost(options);
      guard.allowOrigin(host.url);
      hosts.push(host);
      return host;
    });
    for (const host of hosts) host.close();
  },

  guard: [
    async ({ context, app }, use) => {
      const errors: string[] = [];
      const requests: URL[] = [];
      const patterns: RegExp[] = [];
      const origins = [new URL(app.url).origin];
      context.on("console", (message) => {
        if (message.type() === "error") errors.push(`${message.text()} ${message.location().url}`);
      });
      context.on("weberror", (thrown) => errors.push(String(thrown.error().stack)));
      context.on("request", (request) => requests.push(new URL(request.url())));
      await use({
        allowError: (pattern) => patterns.push(pattern),
        allowOrigin: (url) => origins.push(new URL(url).origin),
      });
      const unexpected = errors.filter((error) => !patterns.some((known) => known.test(error)));
      expect(unexpected, "errors in the console").toEqual([]);
      const foreign = requests.filter(
        (url) => /^(http|ws)/.test(url.protocol) && !origins.includes(url.origin),
      );
      expect(foreign.map(String), "requests to another origin").toEqual([]);
    },
    { auto: true },
  ],
});

/** Waits until the page has a result that is not stale. */
export async function solved(page: Page | Frame): Promise<void> {
  await expect(page.locator("html")).toHaveAttribute("data-state", "solved", { timeout: 90_000 });
}

/** The value of the page's `<output name="KEY">`. */
export async function output(page: Page | Frame, key: string): Promise<number> {
  return Number(await page.locator(`output[name="${key}"]`).first().getAttribute("data-value"));
}

/** The serious and critical violations that axe-core finds, one line each. */
export async function accessibilityViolations(page: Page): Promise<string[]> {
  await page.evaluate(createRequire(import.meta.url)("axe-core").source as string);
  const { violations } = await page.evaluate(() =>
    (window as unknown as { axe: typeof axe }).axe.run(),
  );
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .map(({ id, help, nodes }) => `${id}: ${help}: ${nodes.map((node) => node.target).join(", ")}`);
}
