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
  signal.addEventListener("abort", onAbort);
  return work.finally(() => signal.removeEventListener("abort", onAbort));
}

/** What a job knows of its place in line. */
export interface Turn {
  /** Pass it to the job's requests. */
  readonly signal: AbortSignal;
  /** False once a newer job waits, or none is wanted any more. */
  isNewest(): boolean;
}

export interface TurnOptions {
  /** How long a job that is under way may go on before it is aborted. By default, to its end. */
  readonly patienceMs?: number | undefined;
  /** Cancels this job. */
  readonly signal?: AbortSignal | undefined;
}

interface Job {
  readonly abort: AbortController;
  start(): Promise<void>;
  reject(error: Error): void;
}

/**
 * Runs one job at a time, and of those that have to wait only the newest. So a dragged slider shows
 * some results on the way, and never builds up a backlog.
 */
export class Latest {
  #running: Job | null = null;
  #waiting: Job | null = null;
  #newest: Job | null = null;
  #timer: ReturnType<typeof setTimeout> | undefined;

  get isBusy(): boolean {
    return this.#running !== null;
  }

  /** Rejects with `Cancelled` if the job is replaced or aborted, or fails when it is outdated. */
  run<T>(work: (turn: Turn) => Promise<T>, { patienceMs, signal }: TurnOptions = {}): Promise<T> {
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
          reject(isNewest() ? error : new Cancelled());
        }
        this.#startNext();
      };
      job = { abort, start, reject };
      this.#replaceWaiting(job);
    });
    if (!this.#running) this.#startNext();
    else if (patienceMs === undefined) this.#stopTimer();
    else this.#timer ??= setTimeout(() => this.#running?.abort.abort(), patienceMs);
    const cancel = () => (this.#waiting === job ? this.drop() : abort.abort());
    return whileListening(signal, cancel, outcome);
  }

  /** Wants no more results. A job that is under way runs to its end. */
  drop(): void {
    this.#replaceWaiting(null);
  }

  /** The same, but a job that is under way is aborted. */
  cancel(): void {
    this.drop();
    this.#running?.abort.abort();
  }

  #replaceWaiting(job: Job | null): void {
    this.#waiting?.reject(new Cancelled());
    [this.#waiting, this.#newest] = [job, job];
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
