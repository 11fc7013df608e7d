// Loads a solver module into the calling worker: with threads where the browser allows them, else
// the single-threaded build, which gives the same results but for rounding.

import * as single from "../../pkg/single/solver.js";
import * as threaded from "../../pkg/threads/solver.js";
import { compile } from "./compile.ts";
import { errorMessage } from "./crash.ts";
import { reportCrashesOn } from "./pool.ts";

/** What both builds export. */
export type SolverModule = Omit<
  typeof threaded,
  "default" | "initSync" | "initThreadPool" | "rollCall" | `wbg_rayon_${string}`
>;

export interface LoadOptions {
  /** How many threads to ask for. */
  threads: number;
  /** The `channel` of the page's `Supervisor`. */
  crashChannel: string;
}

export interface LoadedSolver {
  wasm: SolverModule;
  /** How many threads answered. */
  threads: number;
  /** Why the single-threaded build took over, as a sentence for the user; else null. */
  fallback: string | null;
  /** The module's memory, if other threads can reach it. */
  sharedMemory: WebAssembly.Memory | null;
}

/** The smallest module that uses relaxed SIMD's multiply-add. */
// biome-ignore format: the sections of the binary
const MULTIPLY_ADD = Uint8Array.of(
  0, 97, 115, 109, 1, 0, 0, 0,
  1, 6, 1, 96, 1, 123, 1, 123,
  3, 2, 1, 0,
  10, 13, 1, 11, 0, 32, 0, 32, 0, 32, 0, 253, 133, 2, 11,
);

const PAGE_BYTES = 2 ** 16;
/** Room for the module's data and first stack. */
const INITIAL_PAGES = 128;
/** A shared memory reserves its maximum at once, and phones refuse a large one. */
const MAXIMUM_BYTES = [4096, 2048, 1024, 512, 256].map((mebibytes) => mebibytes * 2 ** 20);

/** Call this once per worker. To change the thread count, start another worker. */
export async function loadSolver(options: LoadOptions): Promise<LoadedSolver> {
  if (!globalThis.crossOriginIsolated) {
    return loadSingle("This page is not cross-origin isolated, so the browser allows no threads.");
  }
  try {
    return await loadThreaded(options);
  } catch (error) {
    return loadSingle(`Threads could not start: ${errorMessage(error).replace(/\.$/, "")}.`);
  }
}

async function loadThreaded(options: LoadOptions): Promise<LoadedSolver> {
  const memory = largestSharedMemory();
  const module = await compile(
    WebAssembly.validate(MULTIPLY_ADD)
      ? new URL("./threads/fused.wasm", import.meta.url)
      : new URL("./threads/solver_bg.wasm", import.meta.url),
  );
  await threaded.default({ module_or_path: module, memory });
  reportCrashesOn(options.crashChannel);
  // Without a pool, rayon runs on the calling thread.
  if (options.threads > 1) await threaded.initThreadPool(options.threads);
  return { wasm: threaded, threads: threaded.rollCall(), fallback: null, sharedMemory: memory };
}

async function loadSingle(fallback: string): Promise<LoadedSolver> {
  const module = await compile(new URL("./single/solver_bg.wasm", import.meta.url));
  await single.default({ module_or_path: module });
  // The builds declare the same classes, but private members keep TypeScript from seeing that.
  return { wasm: single as unknown as SolverModule, threads: 1, fallback, sharedMemory: null };
}

function largestSharedMemory(): WebAssembly.Memory {
  for (const memoryLimit of MAXIMUM_BYTES) {
    try {
      const pages = { initial: INITIAL_PAGES, maximum: memoryLimit / PAGE_BYTES };
      return new WebAssembly.Memory({ ...pages, shared: true });
    } catch {
      // Refused: ask for less.
    }
  }
  throw new Error("the browser refused shared memory");
}
