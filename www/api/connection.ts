// Calls into the solver's worker, as promises.

import { Supervisor } from "../runtime/supervisor.ts";
import { buffersOf } from "./buffers.ts";
import type { Call, Handlers, Reply } from "./solver.worker.ts";

interface Pending {
  resolve(value: never): void;
  reject(error: Error): void;
}

export class Connection {
  readonly #worker = new Supervisor<Reply>(
    startWorker,
    (reply) => this.#receive(reply),
    (error) => this.close(error.message),
  );
  /** The worker answers in the order of the calls. */
  readonly #pending: Pending[] = [];
  #closedBecause: string | undefined;

  get crashChannel(): string {
    return this.#worker.channel;
  }

  /** Hands the input's arrays over to the worker, so they must be copies. */
  call<Name extends keyof Handlers>(
    name: Name,
    input: Parameters<Handlers[Name]>[0],
  ): Promise<Awaited<ReturnType<Handlers[Name]>>> {
    return new Promise((resolve, reject) => {
      if (this.#closedBecause) throw new Error(this.#closedBecause);
      this.#worker.post({ name, input } satisfies Call, buffersOf(input));
      this.#pending.push({ resolve, reject });
    });
  }

  /** Ends the worker, and with it its threads. Calls under way, and all later ones, reject. */
  close(reason: string): void {
    this.#closedBecause ??= reason;
    this.#worker.close();
    for (const { reject } of this.#pending.splice(0)) reject(new Error(this.#closedBecause));
  }

  #receive(reply: Reply): void {
    if ("value" in reply) this.#pending.shift()?.resolve(reply.value as never);
    else if (reply.crashed) this.close(reply.error);
    else this.#pending.shift()?.reject(new Error(reply.error));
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
