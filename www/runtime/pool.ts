// Starts the Web Workers of rayon's pool. The bundler puts this file in the place of
// wasm-bindgen-rayon's own starter, so `initThreadPool` calls `startWorkers` below.

import type { wbg_rayon_PoolBuilder } from "../../pkg/threads/solver.js";
import type { Report } from "./crash.ts";

/** The one message that a thread receives. It answers with null, or with why it failed. */
export interface ThreadStart {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  receiver: number;
  crashChannel: string;
}

/** Some browsers queue workers past a limit of theirs, and never say so. */
const PATIENCE_MS = 20_000;

/** Held for good: Firefox collects workers that nothing refers to, even while they run. */
const workers: Worker[] = [];
let crashChannel = "";

export function reportCrashesOn(channel: string): void {
  crashChannel = channel;
}

export async function startWorkers(
  module: WebAssembly.Module,
  memory: WebAssembly.Memory,
  builder: wbg_rayon_PoolBuilder,
): Promise<void> {
  const start = { module, memory, receiver: builder.receiver(), crashChannel };
  const reports = new BroadcastChannel(crashChannel);
  reports.postMessage({ isMakingThreads: true } satisfies Report);
  const threads = Array.from({ length: builder.numThreads() }, () => startThread(start));
  reports.postMessage({ isMakingThreads: false } satisfies Report);
  try {
    await Promise.all(threads);
  } catch (error) {
    for (const worker of workers.splice(0)) worker.terminate();
    throw error;
  }
  builder.build();
}

function startThread(start: ThreadStart): Promise<void> {
  return new Promise((resolve, reject) => {
    const worker = new Worker(new URL("./thread.worker.js", import.meta.url), { type: "module" });
    workers.push(worker);
    setTimeout(() => reject(new Error("a thread did not answer")), PATIENCE_MS);
    worker.onmessage = ({ data }) => (data === null ? resolve() : reject(new Error(data)));
    worker.onerror = (event) => {
      event.preventDefault();
      reject(new Error(event.message || "a thread's script did not load"));
    };
    worker.postMessage(start);
  });
}
