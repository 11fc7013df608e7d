import { defaultThreads, MAX_THREADS } from "../runtime/threads.ts";
import { Connection, type Listeners } from "./connection.ts";
import type { Request, Runtime } from "./protocol.ts";

/** A request was cancelled, or a newer one took its place. There is nothing to report. */
export class Cancelled extends Error {
  override readonly name = "Cancelled";
}

export interface JobOptions extends Listeners {
  /** A newer request with the same tag takes this one's place, if this one is still waiting. */
  readonly latest?: string | undefined;
  /** Aborting a request that is under way restarts the worker. */
  readonly signal?: AbortSignal | undefined;
}

interface Job {
  /** Called when the job's turn comes, so that it sees what earlier jobs left. */
  readonly request: () => Request;
  readonly options: JobOptions;
  resolve(value: unknown): void;
  reject(error: unknown): void;
}

const threadsFor = (chosen: number | null) => Math.min(chosen ?? defaultThreads(), MAX_THREADS);

/** Runs requests in order on a worker, which it starts again whenever it has to. */
export class Queue {
  readonly #onReady: (runtime: Runtime) => void;
  #threads: number;
  #connection: Connection;
  #waiting: Job[] = [];
  #running: Job | null = null;

  constructor(threads: number | null, onReady: (runtime: Runtime) => void) {
    this.#onReady = onReady;
    this.#threads = threadsFor(threads);
    this.#connection = new Connection(this.#threads, onReady);
  }

  /** Takes effect from the next request on. */
  setThreads(threads: number | null): void {
    this.#threads = threadsFor(threads);
  }

  add(request: () => Request, options: JobOptions): Promise<unknown> {
    const { latest, signal } = options;
    if (signal?.aborted) return Promise.reject(new Cancelled());
    if (latest) this.#dropWaiting((job) => job.options.latest === latest);
    return new Promise((resolve, reject) => {
      const job = { request, options, resolve, reject };
      signal?.addEventListener("abort", () => this.cancel((other) => other === job));
      this.#waiting.push(job);
      void this.#runNext();
    });
  }

  cancel(matches: (job: { readonly options: JobOptions }) => boolean): void {
    this.#dropWaiting(matches);
    if (this.#running && matches(this.#running)) this.#connection.close(new Cancelled());
  }

  /** Cancels everything and frees the worker's memory. A later request starts a new worker. */
  close(): void {
    this.#dropWaiting(() => true);
    this.#connection.close(new Cancelled());
  }

  #dropWaiting(matches: (job: Job) => boolean): void {
    for (const job of this.#waiting.filter(matches)) job.reject(new Cancelled());
    this.#waiting = this.#waiting.filter((job) => !matches(job));
  }

  async #runNext(): Promise<void> {
    const job = this.#running ? undefined : this.#waiting.shift();
    if (!job) return;
    this.#running = job;
    try {
      job.resolve(await this.#connect().run(job.request(), job.options));
    } catch (error) {
      job.reject(error);
    }
    // Lets whoever awaits the job take note of its result before the next request is built.
    await Promise.resolve();
    this.#running = null;
    void this.#runNext();
  }

  #connect(): Connection {
    if (this.#connection.closed || this.#connection.threads !== this.#threads) {
      this.#connection.close(new Cancelled());
      this.#connection = new Connection(this.#threads, this.#onReady);
    }
    return this.#connection;
  }
}
