// A page with `createSolver` and no user interface.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { createSolver } from "../../../www/api/public.ts";
import type * as cube from "./cube.js";
import { ROOT, type StaticOptions } from "./host.ts";

declare global {
  /** In `apiPage`, once it has loaded. */
  const api: typeof cube & { createSolver: typeof createSolver };
}

/** E / (mu0 Ms^2 V) of `cube(n)` magnetized along z, from a separate program's exact potentials. */
export const CUBE_ENERGY = { 5: 0.155530947874, 11: 0.164363654581 };

/** Sets the global `api`. `entry` is what it imports `createSolver` from. */
export function apiPage(entry: string): string {
  return `<!doctype html><link rel="icon" href="data:,"><title>API</title>
    <script type="module">
      import { createSolver } from "${entry}";
      ${readFileSync(join(ROOT, "tests/browser/support/cube.js"), "utf8").replace(/^export /gm, "")}
      window.api = { createSolver, cube, alongZ, rough };
    </script>`;
}

/**
 * A host whose front page is `apiPage`. `prefixes` holds code to run at the start of the scripts
 * that it names, which is how a test makes a worker's browser misbehave.
 */
export function apiHost(isolated = true, prefixes: Record<string, string> = {}): StaticOptions {
  return {
    isolated,
    base: "/some/folder/",
    edit(path, bytes) {
      if (path === "index.html") return apiPage("./pkg/index.js");
      return path in prefixes ? `${prefixes[path]};\n${bytes}` : bytes;
    },
  };
}

/** For `page.evaluate`: the main job, on the cube of 1,331 vertices. */
export async function solveCube() {
  const solver = await api.createSolver({ threads: 2 });
  const mesh = api.cube(11);
  const { energy } = await (await solver.plan(mesh)).solve(api.alongZ(mesh));
  solver.terminate();
  return { energy, threads: solver.threads, fallback: solver.fallback };
}
