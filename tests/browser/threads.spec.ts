// The solver's threads: that they work, and what happens when they cannot.

import { readdirSync, readFileSync } from "node:fs";
import type { Browser } from "@playwright/test";
import { apiHost, CUBE_ENERGY, solveCube } from "./support/api.ts";
import { expect, test } from "./support/index.ts";

const SOLVER = "pkg/solver.worker.js";
const THREAD = "pkg/thread.worker.js";

/** Makes a worker's browser refuse shared memories that could grow past `mebibytes`. */
const refuseAbove = (mebibytes: number) => `
  WebAssembly.Memory = new Proxy(WebAssembly.Memory, {
    construct(Memory, [options]) {
      if (options.maximum > ${mebibytes * 16}) throw new RangeError("could not allocate memory");
      return new Memory(options);
    },
  })`;

/** The processor time of each Web Worker so far, in clock ticks, as Linux has counted it. */
async function workerTicks(browser: Browser): Promise<Map<string, number>> {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  const ticks = new Map<string, number>();
  for (const { id } of processInfo.filter(({ type }) => type === "renderer")) {
    try {
      for (const thread of readdirSync(`/proc/${id}/task`)) {
        const stat = readFileSync(`/proc/${id}/task/${thread}/stat`, "utf8");
        const [name, fields] = stat.split(") ");
        if (name.includes("DedicatedWorker")) ticks.set(thread, Number(fields.split(" ")[11]));
      }
    } catch {
      // An earlier test's process has just ended.
    }
  }
  return ticks;
}

test("two threads share the work", async ({ page, browser, startHost }) => {
  test.skip(process.platform !== "linux", "reads each thread's processor time from /proc");
  await page.goto((await startHost(apiHost())).url);
  const solver = await page.evaluateHandle(() => api.createSolver({ threads: 2 }));
  const before = await workerTicks(browser);
  await solver.evaluate(async (solver) => {
    const mesh = api.cube(9);
    const plan = await solver.plan(mesh, { method: "direct" });
    for (const start = Date.now(); Date.now() - start < 1500; ) {
      await plan.potential(api.rough(mesh));
    }
  });
  const spent = [...(await workerTicks(browser))].map(([id, now]) => now - (before.get(id) ?? 0));
  const total = spent.reduce((sum, ticks) => sum + ticks);
  const busy = spent.filter((ticks) => ticks > total / 5);
  expect(busy, `ticks per worker: ${spent}`).toHaveLength(2);
});

test("neither the thread count nor the build changes one bit in double precision", async ({
  page,
  startHost,
}) => {
  const solveOn = (threads: number) =>
    page.evaluate(async (threads) => {
      const solver = await api.createSolver({ threads });
      const mesh = api.cube(9);
      const { u, h, energy } = await (await solver.plan(mesh)).solve(api.rough(mesh));
      solver.terminate();
      return { threads: solver.threads, fallback: solver.fallback, values: [energy, ...u, ...h] };
    }, threads);

  await page.goto((await startHost(apiHost())).url);
  const one = await solveOn(1);
  expect(one).toMatchObject({ threads: 1, fallback: null });
  expect(one.values[0]).toBeGreaterThan(0);
  for (const threads of [2, 5]) expect(await solveOn(threads)).toEqual({ ...one, threads });

  await page.goto((await startHost(apiHost(false))).url);
  const fallback = expect.stringContaining("not cross-origin isolated");
  expect(await solveOn(2)).toEqual({ ...one, fallback });
});

test("the module with fused multiply-add agrees with the plain one to rounding", async ({
  page,
  startHost,
}) => {
  // Only f32 is fused. A plan this large stores 16-bit integers at order 2, and f32 at order 6.
  const solveWith = async (prefixes: Record<string, string>) => {
    const [host, modules] = [apiHost(true, prefixes), [] as string[]];
    const edit: typeof host.edit = (path, bytes) => {
      if (path.endsWith(".wasm")) modules.push(path);
      return host.edit?.(path, bytes) ?? null;
    };
    await page.goto((await startHost({ ...host, edit })).url);
    const results = await page.evaluate(async () => {
      const solver = await api.createSolver({ threads: 2 });
      const mesh = api.cube(15);
      const results = [];
      for (const order of [2, 6]) {
        const plan = await solver.plan(mesh, { theta: 0.5, order });
        results.push([...(await plan.potential(api.rough(mesh)))]);
      }
      solver.terminate();
      return results;
    });
    return { modules, results };
  };

  const fused = await solveWith({});
  const plain = await solveWith({ [SOLVER]: "WebAssembly.validate = () => false" });
  expect(fused.modules).toEqual(["pkg/threads/fused.wasm"]);
  expect(plain.modules).toEqual(["pkg/threads/solver_bg.wasm"]);
  // The bounds are one step of a 16-bit integer, and eight steps of an f32.
  for (const [at, bound] of [2 ** -15, 2 ** -20].entries()) {
    const u = plain.results[at];
    const differences = fused.results[at].map((value, vertex) => value - u[vertex]);
    const miss = Math.hypot(...differences) / Math.hypot(...u);
    expect(miss, "equal bits would mean that nothing was fused").toBeGreaterThan(0);
    expect(miss).toBeLessThan(bound);
  }
});

const MISHAPS = [
  ["a large shared memory is refused", { [SOLVER]: refuseAbove(512) }, 2, null],
  ["any shared memory is refused", { [SOLVER]: refuseAbove(0) }, 1, /refused shared memory/],
  ["a thread cannot start", { [THREAD]: "throw new Error('no threads')" }, 1, /no threads/],
] as const;

for (const [mishap, prefixes, threads, reason] of MISHAPS) {
  test(`it still solves when ${mishap}`, async ({ page, startHost, guard }) => {
    guard.allowError(/no threads/);
    await page.goto((await startHost(apiHost(true, prefixes))).url);
    expect(await page.evaluate(solveCube)).toEqual({
      energy: expect.closeTo(CUBE_ENERGY[11], 3),
      threads,
      fallback: reason && expect.stringMatching(reason),
    });
  });
}

test("a worker that stalls while it makes its threads is replaced", async ({ page, startHost }) => {
  // The script is cached, so it asks the host whether this is its first start.
  const stall = `self.Worker = new Proxy(Worker, {
    construct(Worker, given) {
      const request = new XMLHttpRequest();
      request.open("GET", "count?" + Math.random(), false);
      request.send();
      if (request.responseText === "1") Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
      return new Worker(...given);
    },
  })`;
  const host = apiHost(true, { [SOLVER]: stall });
  let count = 0;
  const edit: typeof host.edit = (path, bytes) =>
    path === "pkg/count" ? String(++count) : (host.edit?.(path, bytes) ?? null);
  await page.goto((await startHost({ ...host, edit })).url);
  expect(await page.evaluate(solveCube)).toMatchObject({ threads: 2, fallback: null });
  expect(count).toBe(3);
});

for (const script of [SOLVER, THREAD]) {
  test(`a panic in ${script} is an error, not a hang`, async ({ page, startHost }) => {
    // The solver times its stages, and panics where there is no clock.
    const noClock = "Object.defineProperty(self, 'performance', { value: undefined })";
    await page.goto((await startHost(apiHost(true, { [script]: noClock }))).url);
    await expect(page.evaluate(solveCube)).rejects.toThrow(/fault in Tetrapole.*panicked/);
  });
}

test("a module that does not load is an error that names it", async ({
  page,
  startHost,
  guard,
}) => {
  guard.allowError(/404/);
  const host = apiHost();
  const edit: typeof host.edit = (path, bytes) =>
    path.endsWith(".wasm") ? null : (host.edit?.(path, bytes) ?? null);
  await page.goto((await startHost({ ...host, edit })).url);
  await expect(page.evaluate(solveCube)).rejects.toThrow(/\.wasm: .*404/);
});
