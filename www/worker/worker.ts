// The worker's entry: loads a solver module, then answers one request at a time.

import { errorMessage, isCrash } from "../runtime/crash.ts";
import { loadSolver } from "../runtime/solver.ts";
import type { Context } from "./context.ts";
import { handlers, type Kind } from "./handlers.ts";
import type { FromWorker, Request, Start, ToWorker } from "./protocol.ts";

/** Progress within one stage is reported no more often than this. */
const PROGRESS_MS = 50;

type Loaded = Pick<Context, "wasm" | "session">;
type Handler = (context: Context, args: unknown) => unknown;

let loading: Promise<Loaded>;

self.onmessage = async ({ data }: MessageEvent<ToWorker>) => {
  if (data.type === "start") loading = load(data);
  try {
    const loaded = await loading;
    if (data.type === "request") await answer(loaded, data);
  } catch (error) {
    post({ type: "crashed", message: errorMessage(error) });
  }
};

async function load({ threads, crashChannel }: Start): Promise<Loaded> {
  const solver = await loadSolver({ threads, crashChannel });
  post({ type: "ready", runtime: { threads: solver.threads, reason: solver.fallback } });
  return { wasm: solver.wasm, session: new solver.wasm.Session() };
}

async function answer(loaded: Loaded, request: Extract<ToWorker, Request>): Promise<void> {
  const { session } = loaded;
  try {
    for (const { bytes } of request.files) session.addFile(bytes);
    const handler = handlers[request.kind as Kind] as Handler;
    const value = await handler(contextOf(loaded, request), request.args);
    post({ type: "done", value, held: session.fileIds() });
  } catch (error) {
    if (isCrash(error)) throw error;
    post({ type: "failed", message: errorMessage(error), held: session.fileIds() });
  }
}

function contextOf({ wasm, session }: Loaded, request: Request): Context {
  let last = { stage: "", time: 0 };
  const context: Context = {
    wasm,
    session,
    experiment() {
      if (!request.experiment) throw new Error("Nothing has been solved yet.");
      return request.experiment;
    },
    solved() {
      session.solve(JSON.stringify(context.experiment()), context.progress);
      return session;
    },
    progress(stage, fraction) {
      const time = performance.now();
      if (stage === last.stage && time - last.time < PROGRESS_MS) return;
      last = { stage, time };
      post({ type: "progress", progress: { stage, fraction } });
    },
  };
  return context;
}

function post(message: FromWorker): void {
  self.postMessage(message, { transfer: [...new Set(buffersIn(message))] });
}

function buffersIn(value: unknown): ArrayBuffer[] {
  if (ArrayBuffer.isView(value)) return value.buffer instanceof ArrayBuffer ? [value.buffer] : [];
  return value !== null && typeof value === "object" ? Object.values(value).flatMap(buffersIn) : [];
}
