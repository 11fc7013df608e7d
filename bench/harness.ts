// A server on loopback and a fresh Chromium for each measurement.

import { readFile } from "node:fs/promises";
import { cpus } from "node:os";
import { setTimeout } from "node:timers/promises";
import { chromium, type Page } from "@playwright/test";
import { type Host, staticHost } from "../tests/browser/support/host.ts";
import { browserPath, CHROMIUM_FLAGS } from "../xtask/js/browsers.js";
import type { Job, Measured } from "./in-page.ts";
import type { FlatMesh } from "./meshes.ts";
import { median } from "./statistics.ts";

/** Where the bundles and generated meshes are kept. */
export const WORK = "node_modules/.cache/bench";

const BLANK = `<!doctype html><link rel="icon" href="data:,"><script src="in-page.js"></script>`;

/** Waits up to ten seconds for the machine to idle: a browser is busy for a while after it starts. */
export async function quiet(): Promise<void> {
  const idle = () => cpus().reduce((sum, { times }) => sum + times.idle, 0) / cpus().length;
  for (let tries = 0; tries < 20; tries++) {
    const before = idle();
    await setTimeout(500);
    if (idle() - before > 475) return;
  }
}

function withMedianTimes(runs: Measured[]): Measured {
  const middle = (key: "first_s" | "again_s" | "repeat_s" | "field_s") =>
    median(runs.map((run) => run[key]));
  return {
    ...runs[0],
    first_s: middle("first_s"),
    again_s: middle("again_s"),
    repeat_s: middle("repeat_s"),
    field_s: middle("field_s"),
  };
}

export class Harness {
  #mesh: FlatMesh = { points: [], tets: [] };
  #host: Promise<Host> = staticHost({
    root: process.cwd(),
    isolated: true,
    edit: (path, bytes) => {
      if (path === "blank.html") return BLANK;
      if (path === "in-page.js") return readFile(`${WORK}/in-page.js`);
      if (path.startsWith("baseline/"))
        return readFile(path.replace("baseline", `${this.baseline}/pkg`));
      if (path === "points") return Buffer.from(Float64Array.from(this.#mesh.points).buffer);
      return path === "tets" ? Buffer.from(Uint32Array.from(this.#mesh.tets).buffer) : bytes;
    },
  });
  readonly program: string;
  readonly baseline: string | undefined;
  browser = "";

  /** `baseline` is a folder with another build's `pkg/`, and `program` the command line. */
  constructor(program: string, baseline?: string) {
    this.program = program;
    this.baseline = baseline;
  }

  /** Nothing is cached or compiled yet when `work` starts. */
  async inBrowser<T>(work: (page: Page, baseUrl: string) => Promise<T>): Promise<T> {
    const browser = await chromium.launch({
      executablePath: browserPath("CHROMIUM"),
      args: CHROMIUM_FLAGS,
    });
    this.browser = `Chromium ${browser.version()}`;
    try {
      const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
      return await work(page, (await this.#host).url);
    } finally {
      await browser.close();
    }
  }

  /** On an empty page, once the browser's own start has died down. */
  inBlankPage<T>(work: (page: Page) => Promise<T>): Promise<T> {
    return this.inBrowser(async (page, baseUrl) => {
      await page.goto(`${baseUrl}blank.html`);
      await quiet();
      return work(page);
    });
  }

  /** The times are medians over `runs` browsers. */
  async solve(mesh: FlatMesh, job: Partial<Job> = {}, runs = 1): Promise<Measured> {
    const [measured] = await this.solveInTurns(mesh, [job], runs);
    return measured;
  }

  /** The same for jobs that are to be compared. They take turns, as a machine's speed drifts. */
  async solveInTurns(mesh: FlatMesh, jobs: Partial<Job>[], runs: number): Promise<Measured[]> {
    this.#mesh = mesh;
    const byJob = jobs.map((): Measured[] => []);
    for (let run = 0; run < runs; run++) {
      for (const [index, job] of jobs.entries()) {
        byJob[index].push(await this.#solveOnce(run === 0 ? job : { ...job, samples: 0 }));
      }
    }
    return byJob.map(withMedianTimes);
  }

  integrate(mesh: FlatMesh): ReturnType<typeof measureIntegrals> {
    this.#mesh = mesh;
    return this.inBlankPage((page) =>
      page.evaluate(
        async (entry) => measureIntegrals((await import(entry)).createSolver),
        "./pkg/index.js",
      ),
    );
  }

  #solveOnce(job: Partial<Job>): Promise<Measured> {
    return this.inBlankPage((page) =>
      page.evaluate(
        async ([entry, own]) => measureSolver((await import(entry)).createSolver, own),
        [
          job.isBaseline ? "./baseline/index.js" : "./pkg/index.js",
          { threads: 2, settings: {}, samples: 150, ...job },
        ] as const,
      ),
    );
  }

  async close(): Promise<void> {
    (await this.#host).close();
  }
}
