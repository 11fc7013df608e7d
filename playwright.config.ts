import { defineConfig } from "@playwright/test";
import { browserPath, CHROMIUM_FLAGS } from "./xtask/js/browsers.js";

export default defineConfig({
  testDir: "tests",
  testMatch: ["unit/*.spec.ts", "browser/*.spec.ts"],
  // No more than two: the solver's threads and software WebGL each want every core.
  workers: 2,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: "list",
  use: {
    launchOptions: { executablePath: browserPath("CHROMIUM"), args: CHROMIUM_FLAGS },
    viewport: { width: 1280, height: 800 },
    screenshot: "only-on-failure",
    // Only the tests of hosting turn it on; elsewhere it would hide requests from `page.route`.
    serviceWorkers: "block",
  },
});
