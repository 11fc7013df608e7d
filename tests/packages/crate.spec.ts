// The Rust crate, packaged and from a git URL.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { CUBE_ENERGY } from "../browser/support/api.ts";
import { expect, ROOT } from "../browser/support/index.ts";
import { run, test } from "./support.ts";

/** Installs the command line into `folder`, and solves there. */
function expectInstall(folder: string, ...source: string[]): void {
  // Optimising would take minutes, and shows nothing more about the package.
  const unoptimised = ["--debug", "--config", "profile.dev.package.tetrapole.opt-level=0"];
  run(folder, "cargo", "install", "--locked", ...unoptimised, "--root", folder, ...source);
  const cube = ["--shape", "box:1,1,1", "--resolution", "5", "--m", "uniform:0,0,1"];
  const printed = run(folder, join(folder, "bin/tetrapole"), "solve", ...cube, "--json");
  expect(JSON.parse(printed).energy_reduced).toBeCloseTo(CUBE_ENERGY[5], 3);
  expect(readdirSync(join(folder, "bin"))).toEqual(["tetrapole"]);
}

test("cargo install from the packaged crate", ({ folder }) => {
  run(ROOT, "cargo", "package", "--allow-dirty", "--no-verify", "--target-dir", folder);
  const crate = readdirSync(join(folder, "package")).find((name) => name.endsWith(".crate"));
  // With the time of unpacking, so that cargo cannot take an earlier build for this one.
  run(folder, "tar", "-xmf", `package/${crate}`);
  expectInstall(folder, "--path", String(crate).replace(/\.crate$/, ""));
});

test("cargo install from a git URL", ({ folder, gitUrl }) => {
  expectInstall(folder, "--git", gitUrl);
});

test("natively the crate pulls in no browser crates", () => {
  const tree = run(ROOT, "cargo", "tree", "--package=tetrapole", "--edges=no-dev", "--prefix=none");
  expect(tree).toMatch(/^rayon /m);
  expect(tree).not.toMatch(/^(wasm-bindgen|js-sys|web-sys|three-d|glow)\b/m);
});
