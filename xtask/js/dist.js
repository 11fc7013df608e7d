// Copies the app's files into dist/tetrapole/, and zips that folder.

import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { zipSync } from "fflate";
import { siteFiles } from "../../www/server/site.js";

const files = Object.fromEntries([
  ...[...siteFiles("."), "LICENSE"].map((path) => [path, readFileSync(path)]),
  // Keeps GitHub Pages from running Jekyll when it publishes a branch.
  [".nojekyll", new Uint8Array()],
]);

rmSync("dist/tetrapole", { recursive: true, force: true });
for (const [path, bytes] of Object.entries(files)) {
  const copy = join("dist/tetrapole", path);
  mkdirSync(dirname(copy), { recursive: true });
  writeFileSync(copy, bytes);
}
writeFileSync("dist/tetrapole.zip", zipSync({ tetrapole: files }, { level: 9 }));
console.log("The site is in dist/tetrapole/ and dist/tetrapole.zip");
