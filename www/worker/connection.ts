import type { Experiment, StoredFile } from "../model/generated.ts";
import { Supervisor } from "../runtime/supervisor.ts";
import {
  buffersIn,
  type FromWorker,
  type Progress,
  type Request,
  type Runtime,
} from "./protocol.ts";
import { Cancelled } from "./scheduler.ts";

/** A worker that has the cancel flag is restarted only if it has not stopped after this long. */
const WAIT_WITH_FLAG_MS = 2000;
/** Without shared memory nothing can interrupt a request, so it gets only this long to finish. */
const WAIT_WITHOUT_FLAG_MS = 150;

export interface RunOptions {
  readonly onProgress?: ((progress: Progress) => void) | undefined;
  /** Whether the argument's typed arrays may be moved to the worker instead of copied. */
  readonly transfer?: boolean;
}

export interface ConnectionOptions {
  readonly threads: number;
  /** The files of an experiment, other than those that the worker holds. */
  readonly findFiles?: (of: Experiment, held: readonly string[]) => Promise<StoredFile[]>;
}

interface Interruption {
  /** Whether to end a worker that does not stop in time. */
  readonly mayRestart: boolean;
}

interface Settlers<T> {
  resolve(value: T): void;
  reject(error: Error): void;
}

/** One worker, from its start to its end. Its pool of threads is built once. */
export class Connection {
  /** Why the worker ended, if it has. The connection then takes no more requests. */
  ended: Error | null = null;
  /** Settles when the solver has loaded, or has failed to. */
  readonly ready: Promise<Runtime>;
  #starting: Settlers<Runtime> | null = null;
  readonly #options: ConnectionOptions;
  readonly #worker = new Supervisor<FromWorker>(
    startWorker,
    (message) => this.#receive(message),
    (error) => this.close(error),
  );
  #cancelFlag: Uint8Array | null = null;
  #restart: ReturnType<typeof setTimeout> | undefined;
  #held: readonly string[] = [];
  #pending: (RunOptions & Settlers<unknown>) | null = null;
  #interruption: Interruption | null = null;

  constructor(options: ConnectionOptions) {
    this.#options = options;
    this.ready = new Promise((resolve, reject) => {
      this.#starting = { resolve, reject };
    });
    const { threads } = options;
    this.#worker.post({ type: "start", threads, crashChannel: this.#worker.channel });
  }

  /** The previous request must have settled. */
  run(request: Request, options: RunOptions): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.ended) throw this.ended;
      this.#pending = { ...options, resolve, reject };
      this.#interruption = null;
      if (this.#cancelFlag) Atomics.store(this.#cancelFlag, 0, 0);
      this.#send(request, options).catch(reject);
    });
  }

  /** Makes the request under way settle soon. The worker and its plan are kept if possible. */
  interrupt(interruption: Interruption): void {
    this.#interruption = interruption;
    if (this.#starting || !this.#pending) return;
    if (this.#cancelFlag) Atomics.store(this.#cancelFlag, 0, 1);
    if (!interruption.mayRestart) return;
    const wait = this.#cancelFlag ? WAIT_WITH_FLAG_MS : WAIT_WITHOUT_FLAG_MS;
    this.#restart ??= setTimeout(() => this.close(new Cancelled()), wait);
  }

  /** Ends the worker, and rejects the request under way with `reason`. */
  close(reason: Error): void {
    this.ended ??= reason;
    this.#cancelFlag = null;
    this.#worker.close();
    this.#starting?.reject(this.ended);
    this.#takePending()?.reject(this.ended);
  }

  async #send(request: Request, { transfer }: RunOptions): Promise<void> {
    const { experiment } = request;
    const files = (experiment && (await this.#options.findFiles?.(experiment, this.#held))) ?? [];
    const moved = transfer && !this.#starting ? buffersIn(request.argument) : [];
    this.#worker.post({ type: "request", ...request, files }, moved);
  }

  #takePending() {
    const pending = this.#pending;
    clearTimeout(this.#restart);
    [this.#pending, this.#restart] = [null, undefined];
    return pending;
  }

  #receive(message: FromWorker): void {
    switch (message.type) {
      case "ready":
        this.#starting?.resolve(message.runtime);
        [this.#starting, this.#cancelFlag] = [null, message.cancelFlag];
        if (this.#interruption) this.interrupt(this.#interruption);
        break;
      case "progress":
        if (!this.#interruption) this.#pending?.onProgress?.(message.progress);
        break;
      case "done":
        this.#held = message.held;
        this.#takePending()?.resolve(message.reply);
        break;
      case "failed":
        this.#held = message.held;
        this.#takePending()?.reject(new Error(message.message));
        break;
      case "crashed":
        this.close(new Error(message.message));
        break;
    }
  }
}

function startWorker(): Worker {
  if (typeof Worker === "undefined") {
    throw new Error("createSolver needs a browser. Elsewhere, use the `tetrapole` command line.");
  }
  try {
    // Bundlers find the worker by exactly this form.
    return new Worker(new URL("./solver.worker.js", import.meta.url), { type: "module" });
  } catch (cause) {
    const remedy = "Serve Tetrapole's files over HTTP, from the same origin as the page.";
    throw new Error(`The solver's worker could not start. ${remedy}`, { cause });
  }
}
