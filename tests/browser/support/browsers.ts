// The browsers installed on this machine. Playwright's own downloads are not used.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** Software WebGL, and no traffic of the browser's own. */
export const CHROMIUM_FLAGS = [
  "--use-angle=swiftshader",
  "--enable-unsafe-swiftshader",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

export function chromiumPath(): string {
  return locate("CHROMIUM", ["chromium", "chromium-browser", "google-chrome"]);
}

export function firefoxPath(): string {
  return locate("FIREFOX", ["firefox-esr", "firefox"]);
}

function locate(variable: string, names: string[]): string {
  const chosen = process.env[variable];
  const folders = (process.env.PATH ?? "").split(delimiter);
  const wanted = chosen ? [chosen] : names;
  const onPath = wanted.flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = [...(chosen ? [chosen] : []), ...onPath].find((path) => existsSync(path));
  if (found) return found;
  throw new Error(`Found no ${wanted.join(" or ")}. Install it, or set ${variable} to its path.`);
}
