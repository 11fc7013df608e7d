// The worker's entry: loads a solver module, and then passes one request at a time on to Rust.

import type { Solver } from "../../pkg/threads/solver.js";
import { errorMessage, isCrash } from "../runtime/crash.ts";
import { type LoadOptions, loadSolver } from "../runtime/solver.ts";
import { buffersIn, type FromWorker, type Request, type ToWorker } from "./protocol.ts";

/** Progress within one stage is reported no more often than this. */
const PROGRESS_MS = 50;

let loading: Promise<Solver>;

self.onmessage = async ({ data }: MessageEvent<ToWorker>) => {
  if (data.type === "start") loading = load(data);
  try {
    const solver = await loading;
    if (data.type === "request") post(answer(solver, data));
  } catch (error) {
    post({ type: "crashed", message: errorMessage(error) });
  }
};

async function load(options: LoadOptions): Promise<Solver> {
  const { wasm, threads, fallback, sharedMemory } = await loadSolver(options);
  const cancelFlag = sharedMemory && new Uint8Array(sharedMemory.buffer, wasm.cancelAddress(), 1);
  post({ type: "ready", runtime: { threads, reason: fallback }, cancelFlag });
  return new wasm.Solver();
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
    return { type: "failed", message: errorMessage(error), held: solver.fileIds() };
  }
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
