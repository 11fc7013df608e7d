// Finds the browsers that are installed on this machine. Playwright's own downloads are not used.
// Run by itself, it prints a line for each one that it finds.

import { existsSync } from "node:fs";
import { posix, win32 } from "node:path";
import { fileURLToPath } from "node:url";

/** Software WebGL, and no traffic of the browser's own. */
export const CHROMIUM_FLAGS = [
  "--use-angle=swiftshader",
  "--enable-unsafe-swiftshader",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** By the environment variable that overrides the search. */
const BROWSERS = {
  CHROMIUM: {
    commands: ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"],
    macOS: [
      "Google Chrome.app/Contents/MacOS/Google Chrome",
      "Chromium.app/Contents/MacOS/Chromium",
    ],
    windows: [
      "Google/Chrome/Application/chrome.exe",
      "Chromium/Application/chrome.exe",
      "Microsoft/Edge/Application/msedge.exe",
    ],
  },
  FIREFOX: {
    commands: ["firefox-esr", "firefox"],
    macOS: ["Firefox.app/Contents/MacOS/firefox"],
    windows: ["Mozilla Firefox/firefox.exe"],
  },
};

/**
 * Every path at which a browser may be, the likeliest first.
 * @param {keyof typeof BROWSERS} browser
 * @param {{ platform: string, env: Record<string, string | undefined> }} machine
 */
export function candidates(browser, { platform, env } = process) {
  const { commands, macOS, windows } = BROWSERS[browser];
  const { delimiter, join } = platform === "win32" ? win32 : posix;
  /** @type {(folders: (string | undefined)[], files: string[]) => string[]} */
  const within = (folders, files) =>
    files.flatMap((file) => folders.flatMap((folder) => (folder ? join(folder, file) : [])));
  /** @param {string[]} names */
  const onPath = (names) =>
    within(
      env.PATH?.split(delimiter) ?? [],
      platform === "win32" ? names.map((name) => name.replace(/(\.exe)?$/, ".exe")) : names,
    );

  const chosen = env[browser];
  if (chosen) return [chosen, ...onPath([chosen])];
  if (platform === "darwin") {
    const folders = ["/Applications", env.HOME && join(env.HOME, "Applications")];
    return [...onPath(commands), ...within(folders, macOS)];
  }
  const folders = [env.ProgramFiles, env["ProgramFiles(x86)"], env.LOCALAPPDATA];
  return [...onPath(commands), ...(platform === "win32" ? within(folders, windows) : [])];
}

/** @param {keyof typeof BROWSERS} browser */
export function browserPath(browser) {
  const found = candidates(browser).find((path) => existsSync(path));
  if (found) return found;
  const name = process.env[browser] ?? BROWSERS[browser].commands[0];
  throw new Error(`Found no ${name}. Install it, or set ${browser} to its path.`);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const browser of /** @type {const} */ (["CHROMIUM", "FIREFOX"])) {
    const found = candidates(browser).find((path) => existsSync(path));
    if (found) console.log(`${browser}=${found}`);
  }
}
