// The page's client and its worker, without the user interface.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "@playwright/test";
import { ISOLATION_HEADERS } from "../../www/runtime/isolation.ts";
import type * as ClientModule from "../../www/worker/client.ts";
import { clientScript, EMPTY_PAGE, importClient } from "./support/client.ts";
import { expect, ROOT, test } from "./support/index.ts";

declare const Client: typeof ClientModule.Client;

/** The lumped energy of a uniform cube with 5 vertices per edge, from a separate program. */
const CUBE_5 = 0.155530947874;

const fixture = (name: string) =>
  readFileSync(join(ROOT, "tests/fixtures/experiments", name), "utf8");

/** Makes `Client` a global of an empty page. */
async function openClient(page: Page): Promise<void> {
  await page.route("**/pkg/client.js", (route) =>
    route.fulfill({ contentType: "text/javascript", body: clientScript() }),
  );
  await page.route("**/empty.html", (route) =>
    route.fulfill({ contentType: "text/html", headers: ISOLATION_HEADERS, body: EMPTY_PAGE }),
  );
  await page.goto("empty.html");
  await importClient(page);
}

test.beforeEach(({ page }) => openClient(page));

test("the latest solve wins, and a refusal or a new m keeps the mesh and the plan", async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const client = new Client();
    const at = (m: string) => client.fromAddress(`shape=box:1,1,1&resolution=5&m=${m}`);
    const states = ["uniform", "vortex", "flower", "random:7", "formula:1/x,0,0"];
    const [uniform, vortex, flower, random, infinite] = await Promise.all(states.map(at));
    const stages = new Set<string>();
    const first = await client.solve(uniform, ({ stage }) => stages.add(stage));
    const refusal = await client.solve(infinite).catch((error: Error) => error.message);
    const solves = [vortex, flower, random].map((experiment) => client.solve(experiment));
    const outcomes = await Promise.allSettled(solves);
    const last = await solves[2];
    const sources = await client.request("sources", 62);
    const cells = [...(sources?.near ?? []), ...(sources?.far ?? []).map(([, source]) => source)];
    return {
      energy: first.summary.energy_reduced,
      stages: [...stages],
      refusal,
      outcomes: outcomes.map((outcome) => ("reason" in outcome ? outcome.reason.name : "solved")),
      kept: [last.body === first.body, last.octree === first.octree, last.ms === first.ms],
      samePlan: last.summary.setup_s === first.summary.setup_s,
      m: [...last.m.slice(0, 3)],
      sourcesMet: cells.reduce((sum, cell) => sum + (last.octree?.count[cell] ?? 0), 0),
      error: (await client.request("sampled_error", null)).error,
      fault: await client.request("check_formula", "x, foo, z"),
    };
  });
  expect(seen.energy).toBeCloseTo(CUBE_5, 3);
  expect(seen.stages).toContain("Octree");
  expect(seen.refusal).toContain("mx = inf");
  expect(seen.outcomes).toEqual(["solved", "Cancelled", "solved"]);
  expect([...seen.kept, seen.samePlan]).toEqual([true, true, true, true]);
  expect(seen.m).toEqual(JSON.parse(fixture("random-7.json")));
  expect(seen.sourcesMet).toBe(125);
  expect(seen.error).toBeLessThan(3e-3);
  expect(seen.fault).toMatchObject({ start: 3, end: 6 });
});

test("an opened file outlives Cancel, a change of threads and a reload", async ({
  page,
  browser,
  baseURL,
}) => {
  const seen = await page.evaluate(async (text) => {
    const client = new Client();
    const slow = await client.fromAddress("shape=box&resolution=40&method=direct");
    const opened = await client.open([new File([text], "cube.json")], { experiment: slow });
    if (opened.kind !== "experiment") throw new Error(`opened as ${opened.kind}`);
    const { experiment } = opened;
    // The slow solve would take minutes: once Cancel ends it, and once a newer solve does.
    const cancelled = await client.solve(slow, () => client.cancel()).catch((error) => error.name);
    const overtaken = client.solve(slow).catch((error) => error.name);
    const results = [];
    for (const threads of [2, 1]) results.push(await client.solve({ ...experiment, threads }));
    return {
      ended: [cancelled, await overtaken],
      threads: results.map(({ summary }) => summary.threads),
      energies: results.map(({ summary }) => summary.energy_reduced),
      address: await client.request("address", null, { experiment }),
      link: await client.request("link", null, { experiment }),
    };
  }, fixture("v1.tetrapole.json"));
  expect(seen.ended).toEqual(["Cancelled", "Cancelled"]);
  expect(seen.threads).toEqual([2, 1]);
  expect(seen.energies[0]).toBeCloseTo(CUBE_5, 9);
  expect(seen.energies[1]).toBe(seen.energies[0]);

  const energyAt = (where: Page, address: string) =>
    where.evaluate(async (address) => {
      const client = new Client();
      return (await client.solve(await client.fromAddress(address))).summary.energy_reduced;
    }, address);
  await openClient(page);
  expect(await energyAt(page, String(seen.address))).toBe(seen.energies[0]);

  const elsewhere = await browser.newPage({ baseURL });
  await openClient(elsewhere);
  await expect(energyAt(elsewhere, String(seen.address))).rejects.toThrow(/"cube.msh" is not here/);
  expect(await energyAt(elsewhere, "address" in seen.link ? seen.link.address : "")).toBe(
    seen.energies[0],
  );
  await elsewhere.close();
});

test("Cancel stops each kind of long work, and keeps the worker and its plan", async ({ page }) => {
  const seen = await page.evaluate(async () => {
    const client = new Client(2);
    const first = await client.solve(await client.fromAddress("threads=2&resolution=22"));
    const slow = {
      "Near-field integrals": "resolution=36",
      "Cholesky factors": "resolution=30&method=fem-bem",
      Solve: "resolution=30&method=direct",
    };
    const outcomes = [];
    for (const [stage, words] of Object.entries(slow)) {
      const cancelAt = (now: { stage: string }) => now.stage === stage && client.cancel();
      const solving = client.solve(await client.fromAddress(`threads=2&${words}`), cancelAt);
      const ended = await solving.catch((error) => error.name);
      const again = await client.solve(first.experiment);
      outcomes.push([ended, again.summary.setup_s === first.summary.setup_s]);
    }
    return outcomes;
  });
  expect(seen).toEqual(Array(3).fill(["Cancelled", true]));
});

test("exports open again as what they are", async ({ page }) => {
  const seen = await page.evaluate(async () => {
    const client = new Client();
    const experiment = await client.fromAddress("shape=bilayer&resolution=5&m=vortex");
    await client.solve(experiment);
    const kindOf = async (content: BlobPart) =>
      (await client.open([new File([content], "file")], { experiment })).kind;
    const probed = await client.request("export_probes", Float64Array.of(0, 0, 100, 0, 0, 0));
    return {
      kinds: [
        await kindOf(await client.request("export", "csv")),
        await kindOf(await client.request("export", "vtu")),
        await kindOf(await client.request("save", null)),
        await kindOf("x,y,z\n0,0,100\n"),
        await kindOf("x,y,z,mx,my,mz\n0,0,0,0,0,1\n0,0,1,0,0,1\n"),
        await kindOf('{"format": "tetrapole-trace", "version": 1'),
      ],
      probeRows: new TextDecoder().decode(probed).trim().split("\n").length,
      regions: [...new Set(await client.request("regions", null))],
    };
  });
  expect(seen.kinds).toEqual(["vectors", "mesh", "experiment", "probes", "atoms", "trace"]);
  expect(seen.probeRows).toBe(3);
  expect(seen.regions).toEqual([0, 1]);
});
