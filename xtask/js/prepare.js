// npm's `prepare` script: builds pkg/ for `npm pack`, and for an install from a git URL.

import { spawnSync } from "node:child_process";

const { npm_command: command, INIT_CWD: calledFrom, _PACOTE_NO_PREPARE_: fromGit } = process.env;

// npm also runs this script when a developer only installs the checkout's dependencies.
if (["install", "ci"].includes(command) && calledFrom === process.cwd() && !fromGit) process.exit();

// Standard output belongs to npm, which prints the archive's name there.
const build = ["xtask", "build", ...(process.env.TETRAPOLE_QUICK ? ["--quick"] : []), "site"];
const { error, status } = spawnSync("cargo", build, { stdio: [0, 2, 2] });
if (error) {
  console.error("Building Tetrapole from its sources needs Rust: see https://rustup.rs");
  console.error(error.message);
}
process.exit(status ?? 1);
