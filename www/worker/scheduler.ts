// Decides what work runs when. A *request* is one message to a worker, and goes through that
// worker's `Queue`. A *job* is a function that may make many requests, and runs in a `Lane`.
// tests/unit/scheduler.spec.ts has a test for each rule.
//
// 1. A worker takes one request at a time, in the order of asking.
// 2. A background request goes after all others. It is interrupted for them, and starts again.
// 3. A lane runs one job at a time. Of the jobs that wait in it, only the newest is kept.
// 4. An outdated job may go on for as long as the newer job has patience, and is then cancelled.
//    Its failure is no error.
// 5. A signal cancels its job or request, whether that waits or runs, and cancels nothing else.
// 6. A worker that cannot be interrupted is restarted only to stop a cancelled request, and never
//    while it holds a simulation.

import type { Experiment, StreamStep } from "../model/generated.ts";
import type { Connection, RunOptions } from "./connection.ts";
import type { Argument, Name, Reply } from "./protocol.ts";

/** Work was cancelled, or newer work took its place. There is nothing to report. */
export class Cancelled extends Error {
  override readonly name = "Cancelled";
}

/** Calls `onAbort` if the signal aborts before `work` has settled. Leaves no listener behind. */
export function whileListening<T>(
  signal: AbortSignal | undefined,
  onAbort: () => void,
  work: Promise<T>,
): Promise<T> {
  if (!signal) return work;
  if (signal.aborted) onAbort();
  signal.addEventListener("abort", onAbort);
  return work.finally(() => signal.removeEventListener("abort", onAbort));
}

export interface RequestOptions extends RunOptions {
  /** What the request is about. By default, the experiment that was solved last before its turn. */
  readonly experiment?: Experiment;
  /** Rejects the request with `Cancelled` at once, and stops its work in the worker. */
  readonly signal?: AbortSignal | undefined;
  /** Marks work that the user does not wait for (rule 2). */
  readonly isBackground?: boolean;
  /** Marks a stream whose state lives in the worker between its steps (rule 6). */
  readonly holdsWorker?: boolean;
}

/** A background request gets this long to finish before it is interrupted. */
const GRACE_MS = 250;

/** The requests whose replies are steps of a stream. */
type StreamName = { [N in Name]: Reply<N> extends StreamStep<unknown, unknown> ? N : never }[Name];

type Runner = Pick<Connection, "run" | "interrupt">;

interface Entry extends RequestOptions {
  readonly name: Name;
  readonly argument: unknown;
  resolve(reply: never): void;
  reject(error: unknown): void;
}

/** The requests for one worker. A request that fails rejects with a message for the user. */
export class Queue {
  readonly #connect: () => Runner;
  #lastSolved: Experiment | null = null;
  #waiting: Entry[] = [];
  #running: { entry: Entry; worker: Runner; fate?: "cancelled" | "postponed" } | null = null;
  /** How many open streams hold the worker. */
  #holds = 0;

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
    let entry: Entry;
    const reply = new Promise<Reply<N>>((resolve, reject) => {
      entry = { ...options, name, argument, resolve, reject };
      this.#waiting.push(entry);
    });
    if (this.#running?.entry.isBackground) setTimeout(() => this.#interruptIfDue(), GRACE_MS);
    void this.#runAll();
    return whileListening(options.signal, () => this.#cancel(entry), reply);
  }

  /** Gives each partial result. The next is asked for only when the loop over them goes on. */
  async *stream<N extends StreamName>(
    name: N,
    first: Argument<N>,
    options: RequestOptions = {},
  ): AsyncGenerator<Reply<N>["value"]> {
    const hold = options.holdsWorker ? 1 : 0;
    this.#holds += hold;
    try {
      for (let argument: Argument<N> | null = first; argument !== null; ) {
        const step: Reply<N> = await this.request(name, argument, options);
        yield step.value;
        argument = step.next as Argument<N> | null;
      }
    } finally {
      this.#holds -= hold;
      if (this.#running?.fate) this.#interruptIfDue();
    }
  }

  /** Cancels every request but those in the background. */
  cancel(): void {
    for (const entry of [...this.#waiting, this.#running?.entry])
      if (entry && !entry.isBackground) this.#cancel(entry);
  }

  #cancel(entry: Entry): void {
    entry.reject(new Cancelled());
    this.#waiting = this.#waiting.filter((other) => other !== entry);
    if (this.#running?.entry !== entry) return;
    this.#running.fate = "cancelled";
    this.#interruptIfDue();
  }

  #interruptIfDue(): void {
    const running = this.#running;
    if (running?.fate === "cancelled") {
      running.worker.interrupt({ mayRestart: this.#holds === 0 && !running.entry.holdsWorker });
    } else if (running?.entry.isBackground && this.#waiting.some((entry) => !entry.isBackground)) {
      running.fate = "postponed";
      running.worker.interrupt({ mayRestart: false });
    }
  }

  async #runAll(): Promise<void> {
    while (!this.#running && this.#waiting.length > 0) {
      const entry = this.#waiting.find(({ isBackground }) => !isBackground) ?? this.#waiting[0];
      this.#waiting = this.#waiting.filter((other) => other !== entry);
      const { name, argument, experiment = this.#lastSolved } = entry;
      try {
        const worker = this.#connect();
        this.#running = { entry, worker };
        entry.resolve((await worker.run({ name, argument, experiment }, entry)) as never);
        if (name === "solve" && !this.#running.fate) this.#lastSolved = experiment;
      } catch (error) {
        if (this.#running?.fate === "postponed") this.#waiting.unshift(entry);
        else entry.reject(error);
      }
      this.#running = null;
    }
  }
}

/** What a job knows of its place in its lane. */
export interface Turn {
  /** The job passes this signal to its requests. */
  readonly signal: AbortSignal;
  /** False once a newer job waits, or the lane has been cleared. */
  isNewest(): boolean;
}

export interface JobOptions {
  /** How long the job under way may go on before it is cancelled. By default, to its end. */
  readonly patienceMs?: number | undefined;
  /** Cancels this job. */
  readonly signal?: AbortSignal | undefined;
}

interface Job {
  readonly abort: AbortController;
  start(): Promise<void>;
  reject(error: Error): void;
}

/** Jobs that replace each other. A dragged slider shows some results, and builds no backlog. */
export class Lane {
  #running: Job | null = null;
  #waiting: Job | null = null;
  #newest: Job | null = null;
  #timer: ReturnType<typeof setTimeout> | undefined;

  get isBusy(): boolean {
    return this.#running !== null;
  }

  /** Rejects with `Cancelled` if the job is replaced or cancelled, or fails when it is outdated. */
  run<T>(work: (turn: Turn) => Promise<T>, { patienceMs, signal }: JobOptions = {}): Promise<T> {
    const abort = new AbortController();
    let job: Job;
    const outcome = new Promise<T>((resolve, reject) => {
      const isNewest = () => this.#newest === job;
      const start = async () => {
        try {
          const result = await work({ signal: abort.signal, isNewest });
          if (abort.signal.aborted) reject(new Cancelled());
          else resolve(result);
        } catch (error) {
          reject(isNewest() && !abort.signal.aborted ? error : new Cancelled());
        }
        this.#startNext();
      };
      job = { abort, start, reject };
      this.#replaceNewest(job, patienceMs);
    });
    if (!this.#running) this.#startNext();
    const cancel = () => (this.#waiting === job ? this.clear() : abort.abort());
    return whileListening(signal, cancel, outcome);
  }

  /** Drops the job that waits, and makes the job under way outdated. */
  clear(patienceMs?: number): void {
    this.#replaceNewest(null, patienceMs);
  }

  #replaceNewest(job: Job | null, patienceMs: number | undefined): void {
    this.#waiting?.reject(new Cancelled());
    [this.#waiting, this.#newest] = [job, job];
    const outdated = this.#running?.abort;
    if (!outdated || patienceMs === undefined) this.#stopTimer();
    else if (patienceMs === 0) outdated.abort();
    else this.#timer ??= setTimeout(() => outdated.abort(), patienceMs);
  }

  #startNext(): void {
    this.#stopTimer();
    [this.#running, this.#waiting] = [this.#waiting, null];
    void this.#running?.start();
  }

  #stopTimer(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }
}
