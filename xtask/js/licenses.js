// Writes pkg/licenses.txt: the notices that the libraries in the bundles and modules ask to carry.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** @param {string[]} inputs the paths of every file that went into a bundle */
export function writeLicenses(inputs) {
  // Many libraries share a text, which is printed once.
  const usersOfText = new Map();
  for (const { name, license, folder } of [...npmPackages(inputs), ...crates()]) {
    const texts = readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|notice)/i.test(entry.name))
      .map((entry) => readFileSync(join(folder, entry.name), "utf8").trim());
    for (const text of texts.length > 0 ? texts : [`Licence: ${license}`]) {
      usersOfText.set(text, [...(usersOfText.get(text) ?? []), name]);
    }
  }
  const sections = [...usersOfText].map(([text, users]) => `${users.join(", ")}\n\n${text}\n`);
  writeFileSync("pkg/licenses.txt", sections.join(`\n${"=".repeat(80)}\n`));
}

function npmPackages(inputs) {
  const folders = inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  return [...new Set(folders)].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    return { name, license, folder };
  });
}

function crates() {
  const features = "--no-default-features --features=threads,viewer";
  const cargo = (words) =>
    execFileSync("cargo", `${words} ${features}`.split(" "), {
      encoding: "utf8",
      maxBuffer: 2 ** 26,
    });
  const target = "wasm32-unknown-unknown";
  const tree = cargo(`tree --target=${target} --edges=normal,no-proc-macro --prefix=none`);
  const linked = new Set(tree.match(/^\S+ v\S+/gm));
  return JSON.parse(cargo(`metadata --format-version=1 --filter-platform=${target}`))
    .packages.filter(({ name, version, source }) => source && linked.has(`${name} v${version}`))
    .map(({ name, license, manifest_path }) => ({ name, license, folder: dirname(manifest_path) }));
}
