import { defineConfig } from "@playwright/test";
import shared from "../../playwright.config.ts";

// An install from sources compiles them.
export default defineConfig({
  ...shared,
  testDir: ".",
  testMatch: "*.spec.ts",
  timeout: 30 * 60_000,
});
