import type {
  Catalog,
  Experiment,
  ExportKind,
  FormulaError,
  Link,
  Opened,
  Progress,
  SampledError,
  Solved,
  Sources,
} from "../model/index.ts";
import { keepFiles } from "./files.ts";
import type { Args, Kind, Value } from "./handlers.ts";
import type { Runtime } from "./protocol.ts";
import { Cancelled, type JobOptions, Queue } from "./queue.ts";
import type { Keys } from "./requests/solve.ts";

export { Cancelled, type Runtime };

export interface RequestOptions extends JobOptions {
  /** What the request is about. By default, the experiment that was solved last. */
  readonly experiment?: Experiment;
}

/** An outdated plan gets this long to finish, since a new worker takes a while to start. */
const PATIENCE_MS = 800;
/** The sampled error waits for a pause this long, so that it never delays a slider or a brush. */
const PAUSE_MS = 250;

const planInputs = ({ body, materials, solver, threads }: Experiment) =>
  JSON.stringify([body, materials, solver, threads]);

/**
 * The page's side of a solver worker. Every instance has a worker of its own, and all share the
 * opened files. A request that fails rejects with a message for the user and changes nothing.
 */
export class Client {
  /** Known once the worker has started, so always after the first answer. */
  runtime: Runtime | null = null;
  readonly #queue: Queue;
  #last: { readonly solved: Solved; readonly keys: Keys } | null = null;
  /** The solves that are under way or waiting, oldest first. */
  #solving: { readonly inputs: string; readonly abort: AbortController }[] = [];

  constructor(threads: number | null = null) {
    this.#queue = new Queue(threads, (runtime) => {
      this.runtime = runtime;
    });
  }

  /**
   * Results arrive in order. When a newer solve is asked for, one that still waits rejects with
   * `Cancelled`; one that is under way finishes, unless it is slow and its plan is of no more use.
   */
  async solve(experiment: Experiment, onProgress?: (progress: Progress) => void): Promise<Solved> {
    const attempt = { inputs: planInputs(experiment), abort: new AbortController() };
    for (const older of this.#solving) {
      setTimeout(() => {
        if (older.inputs !== this.#solving.at(-1)?.inputs) older.abort.abort();
      }, PATIENCE_MS);
    }
    this.#solving.push(attempt);
    this.#queue.setThreads(experiment.threads);
    try {
      const request = () => ({ kind: "solve", args: this.#last?.keys ?? null, experiment });
      const options = { latest: "solve", signal: attempt.abort.signal, onProgress };
      const { keys, ...changed } = (await this.#queue.add(request, options)) as Value<"solve">;
      // The worker leaves out only what `#last` already has.
      const solved = { ...this.#last?.solved, ...changed, experiment } as Solved;
      this.#last = { solved, keys };
      return solved;
    } finally {
      this.#solving = this.#solving.filter((other) => other !== attempt);
      // After a failure, later requests go to a worker like the one that last succeeded.
      if (this.#last && this.#solving.length === 0) {
        this.#queue.setThreads(this.#last.solved.experiment.threads);
      }
    }
  }

  /** Stops whatever runs or waits, at once. Those requests reject with `Cancelled`. */
  cancel(): void {
    this.#queue.cancel(() => true);
  }

  /** Ends the worker and frees its memory. */
  close(): void {
    this.#queue.close();
  }

  /** Rejects with `Cancelled` if `solved` is outdated before the check begins. */
  async sampledError(solved: Solved): Promise<SampledError> {
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    if (this.#solving.length > 0 || solved !== this.#last?.solved) throw new Cancelled();
    return this.request("sampledError", null);
  }

  catalog(): Promise<Catalog> {
    return this.request("catalog", null);
  }

  /** Null if the solver has no octree. */
  sources(vertex: number): Promise<Sources | null> {
    return this.request("sources", vertex, { latest: "sources" });
  }

  /** Per vertex, an index into `summary.materials`, or its length for a vertex in no region. */
  regions(): Promise<Uint32Array> {
    return this.request("regions", null);
  }

  /** Null if the formula is sound. */
  checkFormula(text: string): Promise<FormulaError | null> {
    return this.request("checkFormula", text, { latest: "checkFormula" });
  }

  /** Recognises files by their content. What they do not replace is kept from `experiment`. */
  async open(files: readonly File[], experiment: Experiment): Promise<Opened> {
    const { opened, stored } = await this.request("open", files, { experiment });
    await keepFiles(stored);
    return opened;
  }

  /** The bytes of a file to save. */
  export(kind: ExportKind, experiment: Experiment): Promise<Uint8Array<ArrayBuffer>> {
    return this.request("export", kind, { experiment });
  }

  /** A CSV file with a row per point. */
  exportProbes(points: Float64Array): Promise<Uint8Array<ArrayBuffer>> {
    return this.request("exportProbes", points);
  }

  /** Takes `location.search + location.hash`, or words such as "shape=disk&m=vortex". */
  async fromAddress(address: string): Promise<Experiment> {
    const { experiment, stored } = await this.request("fromAddress", address);
    await keepFiles(stored);
    return experiment;
  }

  /** "?words#rest", for the address bar. It only names files, which this browser has kept. */
  address(experiment: Experiment): Promise<string> {
    return this.request("address", experiment, { latest: "address" });
  }

  /** The same with the files inside, for somebody else's browser. */
  link(experiment: Experiment): Promise<Link> {
    return this.request("link", null, { experiment });
  }

  /** Runs any of the `handlers` in the worker, after the requests before it. */
  request<K extends Kind>(kind: K, args: Args<K>, options: RequestOptions = {}): Promise<Value<K>> {
    const experiment = () => options.experiment ?? this.#last?.solved.experiment ?? null;
    const request = () => ({ kind, args, experiment: experiment() });
    return this.#queue.add(request, options) as Promise<Value<K>>;
  }
}
