// `cargo xtask bench`: measures the figures that the docs quote, and prints them as Markdown.

import { cpus, totalmem } from "node:os";
import { parseArgs } from "node:util";
import { Harness } from "./harness.ts";
import { integrals } from "./integral.ts";
import { thePage } from "./page.ts";
import { Peers } from "./peers.ts";
import { missed } from "./report.ts";
import { simulation } from "./simulation.ts";
import {
  accuracies,
  againstPeers,
  dipoles,
  native,
  otherMeshes,
  scaling,
  thinBodies,
} from "./solver.ts";

const { values, positionals } = parseArgs({
  options: { peers: { type: "string" }, program: { type: "string" }, baseline: { type: "string" } },
  allowPositionals: true,
});
const peers = new Peers(values.peers);
const harness = new Harness(values.program ?? "tetrapole", values.baseline);
const parts = {
  cube: againstPeers,
  meshes: otherMeshes,
  thin: thinBodies,
  settings: accuracies,
  scaling,
  dipoles,
  integrals,
  simulation,
  page: thePage,
  native,
};

try {
  for (const [name, part] of Object.entries(parts)) {
    if (positionals.length && !positionals.includes(name)) continue;
    console.log(`\n## ${name}`);
    await part(harness, peers);
  }
} finally {
  await harness.close();
}
const machine = `${cpus().length} cores of ${cpus()[0].model.trim()}, ${Math.round(totalmem() / 2 ** 30)} GiB`;
console.log(`\nMeasured on ${[machine, harness.browser].filter(Boolean).join(", ")}.`);
if (!values.baseline) console.log("Give --baseline FOLDER for the ratios to another build.");
if (!values.peers) console.log("Give --peers FILE for the ratios to other solvers.");
console.log(missed.length ? `Missed:\n- ${missed.join("\n- ")}` : "Every measured target is met.");
