// Empty folders to install into, outside the checkout.

import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { test as base, ROOT } from "../browser/support/index.ts";

/** Runs a program to its end, and returns its standard output. */
export function run(cwd: string, program: string, ...args: string[]): string {
  return execFileSync(program, args, { cwd, encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 26 });
}

export const test = base.extend<{ folder: string }, { scratch: string; gitUrl: string }>({
  scratch: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads dependencies from the pattern
    async ({}, use) => {
      const scratch = mkdtempSync(join(tmpdir(), "tetrapole-"));
      await use(scratch);
      rmSync(scratch, { recursive: true });
    },
    { scope: "worker" },
  ],

  folder: ({ scratch }, use) => use(mkdtempSync(join(scratch, "empty-"))),

  // A repository of the sources as they are now, committed or not, and of nothing that was built.
  gitUrl: [
    async ({ scratch }, use) => {
      const repository = join(scratch, "tetrapole");
      mkdirSync(repository);
      const listed = run(
        ROOT,
        "git",
        "ls-files",
        "-z",
        "--cached",
        "--others",
        "--exclude-standard",
      );
      for (const path of listed
        .split("\0")
        .filter((path) => path && existsSync(join(ROOT, path)))) {
        cpSync(join(ROOT, path), join(repository, path));
      }
      const author = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"];
      run(repository, "git", "init");
      run(repository, "git", "add", "--all");
      run(repository, "git", ...author, "commit", "--no-gpg-sign", "--message=Sources");
      await use(pathToFileURL(repository).href);
    },
    { scope: "worker" },
  ],
});

/** The address of a cube whose energy is `CUBE_ENERGY[11]`. */
export const CUBE = "?shape=box:1,1,1&resolution=11&m=uniform:0,0,1&threads=2";
