// Serves the app, and builds it again whenever a source changes.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";

/** Each folder of sources, and the part of the build that depends on it. */
const PARTS = { src: "site", www: "js" };
const POLL_MS = 500;

/** Changes whenever a file in the folder does. Polling works with every editor and file system. */
function fingerprint(folder) {
  const changed = (path) => statSync(join(folder, path), { throwIfNoEntry: false })?.mtimeMs;
  return readdirSync(folder, { recursive: true }).map(changed).join();
}

async function build(part) {
  const start = Date.now();
  const cargo = spawn("cargo", ["xtask", "build", "--quick", part], { stdio: "inherit" });
  const [status] = await once(cargo, "exit");
  const seconds = Math.round((Date.now() - start) / 1000);
  console.log(status === 0 ? `Built in ${seconds} s. Reload the page.` : "The build failed.");
}

const fingerprints = () => Object.keys(PARTS).map(fingerprint);

let built = fingerprints();
await import("../../pkg/cli.js");
for (;;) {
  await setTimeout(POLL_MS);
  const now = fingerprints();
  const part = Object.values(PARTS).find((_, at) => now[at] !== built[at]);
  built = now;
  if (part) await build(part);
}
