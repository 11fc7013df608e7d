import { filesOf, type Progress } from "../model/index.ts";
import { Supervisor } from "../runtime/supervisor.ts";
import { findFiles } from "./files.ts";
import type { FromWorker, Request, Runtime, ToWorker } from "./protocol.ts";

export interface Listeners {
  readonly onProgress?: ((progress: Progress) => void) | undefined;
}

interface Pending extends Listeners {
  resolve(value: unknown): void;
  reject(error: Error): void;
}

/** One worker, from its start to its end. Its pool of threads is built once. */
export class Connection {
  /** Once closed, by a crash or on purpose, it takes no more requests. */
  closed = false;
  /** How many it asked for. */
  readonly threads: number;
  readonly #worker = new Supervisor<FromWorker>(
    () => new Worker(new URL("./worker.js", import.meta.url), { type: "module" }),
    (message) => this.#receive(message),
    (error) => this.close(error),
  );
  readonly #onReady: (runtime: Runtime) => void;
  #held: readonly string[] = [];
  #pending: Pending | null = null;

  constructor(threads: number, onReady: (runtime: Runtime) => void) {
    this.#onReady = onReady;
    this.threads = threads;
    this.#post({ type: "start", threads, crashChannel: this.#worker.channel });
  }

  run(request: Request, listeners: Listeners): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.#pending = { ...listeners, resolve, reject };
      const needed = request.experiment ? filesOf(request.experiment).map(({ id }) => id) : [];
      findFiles(needed.filter((id) => !this.#held.includes(id)))
        .then((files) => this.#post({ type: "request", ...request, files }))
        .catch(reject);
    });
  }

  /** Ends the worker, and rejects the request under way with `reason`. */
  close(reason: Error): void {
    this.closed = true;
    this.#worker.close();
    this.#pending?.reject(reason);
    this.#pending = null;
  }

  #post(message: ToWorker): void {
    this.#worker.post(message);
  }

  #receive(message: FromWorker): void {
    switch (message.type) {
      case "ready":
        this.#onReady(message.runtime);
        break;
      case "progress":
        this.#pending?.onProgress?.(message.progress);
        break;
      case "done":
        this.#held = message.held;
        this.#pending?.resolve(message.value);
        break;
      case "failed":
        this.#held = message.held;
        this.#pending?.reject(new Error(message.message));
        break;
      case "crashed":
        this.close(new Error(message.message));
        break;
    }
  }
}
