import {
  type Experiment,
  filesOf,
  type NamedFile,
  type Opened,
  type ResultKeys,
  type ResultUpdate,
  type Solved,
  type WithFiles,
} from "../model/index.ts";
import { defaultThreads, MAX_THREADS } from "../runtime/threads.ts";
import { Connection } from "./connection.ts";
import { findFiles, keepFiles } from "./files.ts";
import type { Progress, Runtime } from "./protocol.ts";
import { Cancelled, Lane, Queue, type RequestOptions } from "./scheduler.ts";

/** A plan that is of no more use gets this long to finish, so that a slider shows some results. */
const PATIENCE_MS = 800;

const planInputs = ({ body, materials, solver, threads }: Experiment) =>
  JSON.stringify([body, materials, solver, threads]);

/** Stores the files of a reply, so that any worker can be given them, and gives its experiment. */
async function kept(reply: Promise<WithFiles>): Promise<Experiment> {
  const { experiment, files } = await reply;
  await keepFiles(files);
  return experiment;
}

/**
 * The page's side of a solver worker. Every instance has a worker of its own, which it starts again
 * after a crash or for another number of threads. All instances share the opened files.
 */
export class Client extends Queue {
  /** The runtime is known once the worker has started, so always after the first reply. */
  runtime: Runtime | null = null;
  /** How many threads to ask for, from the next request on. Null means one per core. */
  threads: number | null;
  #worker: { readonly connection: Connection; readonly threads: number } | null = null;
  readonly #solves = new Lane();
  #planning = "";
  #last: { readonly solved: Solved; readonly keys: ResultKeys } | null = null;

  constructor(threads: number | null = null) {
    super(() => this.#connect());
    this.threads = threads;
    this.#connect();
  }

  get isSolving(): boolean {
    return this.#solves.isBusy;
  }

  /** Results arrive in order. A solve that a newer one replaces rejects with `Cancelled`. */
  solve(experiment: Experiment, onProgress?: (progress: Progress) => void): Promise<Solved> {
    const patienceMs = planInputs(experiment) === this.#planning ? undefined : PATIENCE_MS;
    return this.#solves.run(
      async ({ signal }) => {
        [this.threads, this.#planning] = [experiment.threads, planInputs(experiment)];
        try {
          const options = { experiment, signal, onProgress };
          return this.#apply(
            await this.request("solve", this.#last?.keys ?? null, options),
            experiment,
          );
        } finally {
          // After a failure, later requests go to a worker like the one that last succeeded.
          if (this.#last) this.threads = this.#last.solved.experiment.threads;
        }
      },
      { patienceMs },
    );
  }

  cancelSolves(): void {
    this.#solves.clear(0);
  }

  override cancel(): void {
    this.cancelSolves();
    super.cancel();
  }

  /** Ends the worker and frees its memory. A later request starts a new one. */
  close(): void {
    this.cancel();
    this.#worker?.connection.close(new Cancelled());
  }

  /** Recognises files by their content. What they do not replace is kept from the experiment. */
  async open(files: readonly File[], options: RequestOptions): Promise<Opened> {
    const contents = await this.#read(files, options);
    const opened = await this.request("open", contents, { ...options, transfer: true });
    if ("files" in opened) await keepFiles(opened.files);
    return opened;
  }

  /** Takes `location.search + location.hash`, or words such as "shape=disk&m=vortex". */
  async fromAddress(address: string, options?: RequestOptions): Promise<Experiment> {
    const experiment = await kept(this.request("from_address", address, options));
    // An address may only name its files. The worker gets those with a request that carries the experiment.
    return filesOf(experiment).length > 0 ? this.complete(experiment, options) : experiment;
  }

  /** Brings an experiment from a link or from storage up to date. Whatever is none is refused. */
  complete(experiment: Experiment, options?: RequestOptions): Promise<Experiment> {
    return kept(this.request("complete", null, { ...options, experiment }));
  }

  /** The experiment with the state of a region, or with null of the whole body, from a file. */
  async openState(file: File, region: string | null, options: RequestOptions): Promise<Experiment> {
    const [contents] = await this.#read([file], options);
    return kept(this.request("open_state", [contents, region], options));
  }

  /** The experiment with the m of a simulation's vertices as its state. */
  keepSimulated(experiment: Experiment, m: Float64Array): Promise<Experiment> {
    return kept(this.request("keep_simulated", m, { experiment }));
  }

  async #read(files: readonly File[], options: RequestOptions): Promise<NamedFile[]> {
    for (const { name, size } of files)
      await this.request("check_file_size", [name, size], options);
    const read = async (file: File) => ({
      name: file.name,
      bytes: new Uint8Array(await file.arrayBuffer()),
    });
    return Promise.all(files.map(read));
  }

  #apply({ keys, body, ms, nodes, octree, values }: ResultUpdate, experiment: Experiment): Solved {
    const last = this.#last;
    // The worker leaves out only what the last result has.
    const solved = {
      ...values,
      experiment,
      body: body ?? last?.solved.body,
      ms: ms ?? last?.solved.ms,
      nodes: nodes ?? last?.solved.nodes,
      octree: keys.octree === last?.keys.octree ? last.solved.octree : octree,
    } as Solved;
    this.#last = { solved, keys };
    return solved;
  }

  #connect(): Connection {
    const threads = Math.min(this.threads ?? defaultThreads(), MAX_THREADS);
    if (this.#worker?.threads !== threads || this.#worker.connection.ended) {
      this.#worker?.connection.close(new Cancelled());
      this.#worker = { connection: new Connection({ threads, findFiles }), threads };
      const note = (runtime: Runtime) => {
        this.runtime = runtime;
      };
      // If the worker fails to start, the requests say why.
      this.#worker.connection.ready.then(note, () => {});
    }
    return this.#worker.connection;
  }
}
