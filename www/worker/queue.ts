import type { Experiment, StreamStep } from "../model/generated.ts";
import type { Connection, RunOptions } from "./connection.ts";
import { Cancelled, whileListening } from "./latest.ts";
import type { Argument, Name, Reply } from "./protocol.ts";

export interface RequestOptions extends RunOptions {
  /** What the request is about. By default, the queue's `experiment` when its turn comes. */
  readonly experiment?: Experiment;
  /** Rejects the request with `Cancelled` at once, and stops its work in the worker. */
  readonly signal?: AbortSignal | undefined;
  /** For long work that nobody waits for: it stops for other requests, and then starts again. */
  readonly givesWay?: boolean;
}

/** A request that gives way gets this long to finish first. */
const GRACE_MS = 250;

/** The requests whose replies are steps of a stream. */
type StreamName = { [N in Name]: Reply<N> extends StreamStep<unknown, unknown> ? N : never }[Name];

type Runner = Pick<Connection, "run" | "interrupt">;

interface Job {
  readonly name: Name;
  readonly argument: unknown;
  readonly options: RequestOptions;
  isCancelled: boolean;
  isPostponed?: boolean;
  resolve(reply: never): void;
  reject(error: unknown): void;
}

/**
 * Sends requests to a worker in order, one at a time. A request that fails rejects with a message
 * for the user. The page and `createSolver` both go through it.
 */
export class Queue {
  /** The experiment that was solved last. */
  protected experiment: Experiment | null = null;
  readonly #connect: () => Runner;
  #waiting: Job[] = [];
  #running: { readonly job: Job; readonly worker: Runner } | null = null;

  /** `connect` gives the worker for the next request, and may start a new one. */
  constructor(connect: () => Runner) {
    this.#connect = connect;
  }

  request<N extends Name>(
    name: N,
    argument: Argument<N>,
    options: RequestOptions = {},
  ): Promise<Reply<N>> {
    if (options.signal?.aborted) return Promise.reject(new Cancelled());
    let job: Job;
    const reply = new Promise<Reply<N>>((resolve, reject) => {
      job = { name, argument, options, isCancelled: false, resolve, reject };
      this.#waiting.push(job);
    });
    // The address is rewritten at every move of the camera, and can wait.
    const running = this.#running;
    if (running?.job.options.givesWay && name !== "address") {
      setTimeout(() => {
        if (this.#running !== running || running.job.isPostponed) return;
        running.job.isPostponed = true;
        running.worker.interrupt();
      }, GRACE_MS);
    }
    void this.#runAll();
    return whileListening(options.signal, () => this.#cancel(job), reply);
  }

  /** Gives each partial result. The next is asked for only when the loop over them goes on. */
  async *stream<N extends StreamName>(
    name: N,
    first: Argument<N>,
    options: RequestOptions = {},
  ): AsyncGenerator<Reply<N>["value"]> {
    for (let argument: Argument<N> | null = first; argument !== null; ) {
      const step: Reply<N> = await this.request(name, argument, options);
      yield step.value;
      argument = step.next as Argument<N> | null;
    }
  }

  /** Stops whatever runs or waits. Those requests reject with `Cancelled`. */
  cancel(): void {
    for (const job of [...this.#waiting, this.#running?.job]) if (job) this.#cancel(job);
  }

  #cancel(job: Job): void {
    job.isCancelled = true;
    job.reject(new Cancelled());
    this.#waiting = this.#waiting.filter((other) => other !== job);
    if (this.#running?.job === job) this.#running.worker.interrupt();
  }

  async #runAll(): Promise<void> {
    while (!this.#running) {
      const job = this.#waiting.shift();
      if (!job) return;
      const { name, argument, options } = job;
      const experiment = options.experiment ?? this.experiment;
      try {
        const worker = this.#connect();
        this.#running = { job, worker };
        job.resolve((await worker.run({ name, argument, experiment }, options)) as never);
        if (name === "solve" && !job.isCancelled) this.experiment = experiment;
      } catch (error) {
        if (job.isPostponed && !job.isCancelled) this.#waiting.push(job);
        else job.reject(error);
        job.isPostponed = false;
      }
      this.#running = null;
    }
  }
}
