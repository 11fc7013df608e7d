// Which files make up the app. Nothing else is served, cached or published. This is plain
// JavaScript because the build scripts import it too.

import { readdirSync } from "node:fs";
import { join } from "node:path";

/** Build output that no browser loads: stamps, types, notes, the server, and glue that is bundled. */
const NOT_FOR_BROWSERS =
  /(^|\/)\.|\.d\.ts$|^README\.md$|^cli\.js|^(viewer|threads|single)\/.*\.js$/;

/**
 * The app's files, as sorted paths from `root` with forward slashes.
 * @param {string} root
 */
export function siteFiles(root) {
  const built = filesIn(join(root, "pkg")).filter((path) => !NOT_FOR_BROWSERS.test(path));
  return ["index.html", "service-worker.js", ...built.map((path) => `pkg/${path}`)].sort();
}

/**
 * Links are left out, since they could lead anywhere.
 * @param {string} folder
 * @returns {string[]}
 */
function filesIn(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (entry.isFile()) return [entry.name];
    if (!entry.isDirectory()) return [];
    return filesIn(join(folder, entry.name)).map((path) => `${entry.name}/${path}`);
  });
}
