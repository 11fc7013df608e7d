// Writes pkg/version.json, from which the service worker learns of a new version and its files.

import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { siteFiles } from "../../www/server/site.js";

/** Not needed offline: source maps, notices, this list, and the service worker itself. */
const LEFT_OUT = /\.map$|^pkg\/(licenses\.txt|version\.json|service-worker\.js)$/;

/** @param {string | Buffer} data */
const sha256 = (data) => createHash("sha256").update(data).digest();

/** @param {string} root the folder that holds pkg/ */
export function writeRelease(root) {
  const paths = siteFiles(root).filter((path) => path.startsWith("pkg/") && !LEFT_OUT.test(path));
  const files = Object.fromEntries(
    paths.map((path) => [
      path,
      `sha256-${sha256(readFileSync(join(root, path))).toString("base64")}`,
    ]),
  );
  const version = sha256(JSON.stringify(files)).toString("hex").slice(0, 12);
  const release = { format: "tetrapole-release", version, files };
  writeFileSync(join(root, "pkg/version.json"), `${JSON.stringify(release, null, 2)}\n`);
}
