// The npm package, from `npm pack` and from a git URL.

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "@playwright/test";
import { ISOLATION_HEADERS } from "../../www/runtime/isolation.ts";
import { apiPage, CUBE_ENERGY, solveCube } from "../browser/support/api.ts";
import { expect, output, ROOT, solved } from "../browser/support/index.ts";
import { startServer } from "../browser/support/process.ts";
import { CUBE, run, test } from "./support.ts";

const TYPED_USE = `
  import { createSolver, type Plan } from "tetrapole";
  const solver = await createSolver({ threads: 2 });
  const mesh = { points: new Float64Array(), tets: new Uint32Array() };
  const plan: Plan = await solver.plan(mesh, { theta: 0.7 });
  export const u: Float64Array = (await plan.solve(mesh.points)).u;
  // @ts-expect-error: the types are real, not any.
  await solver.plan(mesh, { method: "guess" });`;

async function expectApi(page: Page, url: string, threads: number): Promise<void> {
  await page.goto(url);
  await page.waitForFunction("globalThis.api");
  const energy = expect.closeTo(CUBE_ENERGY[11], 3);
  expect(await page.evaluate(solveCube)).toMatchObject({ energy, threads });
}

for (const source of ["npm pack", "a git URL"]) {
  test(`the package from ${source} serves, imports and has types`, async ({
    page,
    folder,
    gitUrl,
    guard,
    startHost,
  }) => {
    const write = (path: string, text: string) => writeFileSync(join(folder, path), text);
    const serving = async (command: string, check: (url: string) => Promise<void>) => {
      const server = await startServer("npx", ["--no", "--", ...command.split(" ")], folder);
      guard.allowOrigin(server.url);
      await check(server.url).finally(() => page.goto("about:blank").then(server.close));
    };

    const pack = () => run(ROOT, "npm", "pack", "--silent", "--pack-destination", folder).trim();
    write("package.json", JSON.stringify({ private: true, type: "module" }));
    const spec = source === "npm pack" ? `./${pack()}` : `git+${gitUrl}`;
    // An install from git compiles the sources anew. The quick build is enough to try that route.
    if (source === "a git URL") process.env.TETRAPOLE_QUICK = "1";
    run(folder, "npm", "install", "--no-audit", spec, "vite@8");
    delete process.env.TETRAPOLE_QUICK;

    await test.step("npx tetrapole", () =>
      serving("tetrapole --port 0", async (url) => {
        await page.goto(url + CUBE);
        await solved(page);
        expect(await output(page, "energy_reduced")).toBeCloseTo(CUBE_ENERGY[11], 3);
        expect(await output(page, "threads")).toBe(2);
        expect((await fetch(`${url}package.json`)).status).toBe(404);
      }));

    await test.step("types", () => {
      write("use.ts", TYPED_USE);
      const flags = ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2022"];
      run(folder, join(ROOT, "node_modules/.bin/tsc"), ...flags, "use.ts");
    });

    await test.step("a plain page", async () => {
      mkdirSync(join(folder, "plain"));
      write("plain/index.html", apiPage("../node_modules/tetrapole/pkg/index.js"));
      await expectApi(page, `${(await startHost({ root: folder, isolated: true })).url}plain/`, 2);
    });

    await test.step("Vite", async () => {
      write("index.html", apiPage("tetrapole"));
      const config = { base: "./", server: { host: "127.0.0.1", headers: ISOLATION_HEADERS } };
      write("vite.config.js", `export default ${JSON.stringify(config)}`);
      await serving("vite", (url) => expectApi(page, url, 2));

      run(folder, "npx", "--no", "vite", "build");
      for (const isolated of [true, false]) {
        const { url } = await startHost({ root: join(folder, "dist"), base: "/app/", isolated });
        await expectApi(page, url, isolated ? 2 : 1);
      }
    });
  });
}
