// The worker's entry: loads a solver module, and then passes one request at a time on to Rust.

import type { Solver } from "../../pkg/threads/solver.js";
import { errorMessage, isCrash } from "../runtime/crash.ts";
import { type LoadedSolver, type LoadOptions, loadSolver } from "../runtime/solver.ts";
import { buffersIn, type FromWorker, type Request, type ToWorker } from "./protocol.ts";

/** Progress within one stage is reported no more often than this. */
const PROGRESS_MS = 50;

let loading: Promise<LoadedSolver & { solver: Solver }>;

self.onmessage = async ({ data }: MessageEvent<ToWorker>) => {
  if (data.type === "start") loading = load(data);
  try {
    const { solver, wasm, loadRest } = await loading;
    if (data.type !== "request") return;
    const reply = answer(solver, data);
    if (!loadRest || !wasm.wantedRest()) return post(reply);
    const again = () => answer(solver, { ...data, files: [] });
    post(await loadRest().then(again, (error) => failure(solver, error)));
  } catch (error) {
    post({ type: "crashed", message: errorMessage(error) });
  }
};

async function load(options: LoadOptions): Promise<Awaited<typeof loading>> {
  const loaded = await loadSolver(options);
  const { wasm, threads, fallback, sharedMemory } = loaded;
  const cancelFlag = sharedMemory && new Uint8Array(sharedMemory.buffer, wasm.cancelAddress(), 1);
  post({ type: "ready", runtime: { threads, reason: fallback }, cancelFlag });
  return { ...loaded, solver: new wasm.Solver() };
}

function answer(solver: Solver, request: Extract<ToWorker, Request>): FromWorker {
  const { name, argument, experiment, files } = request;
  try {
    for (const { bytes } of files) solver.addFile(bytes);
    const json = experiment && JSON.stringify(experiment);
    const reply: unknown = solver.answer(name, argument, json, progressReporter());
    return { type: "done", reply, held: solver.fileIds() };
  } catch (error) {
    if (isCrash(error)) throw error;
    return failure(solver, error);
  }
}

function failure(solver: Solver, error: unknown): FromWorker {
  return { type: "failed", message: errorMessage(error), held: solver.fileIds() };
}

function progressReporter() {
  let last = { stage: "", time: 0 };
  return (stage: string, fraction: number) => {
    const time = Date.now();
    if (stage === last.stage && time - last.time < PROGRESS_MS) return;
    last = { stage, time };
    post({ type: "progress", progress: { stage, fraction } });
  };
}

function post(message: FromWorker): void {
  self.postMessage(message, { transfer: buffersIn(message) });
}
