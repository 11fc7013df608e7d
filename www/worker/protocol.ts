// The messages between a `Connection` and its worker. One request is under way at a time.

import type { Experiment, Progress } from "../model/index.ts";

export interface StoredFile {
  readonly id: string;
  readonly bytes: Uint8Array;
}

/** How many threads the worker got, and why if it has only one. */
export interface Runtime {
  readonly threads: number;
  readonly reason: string | null;
}

export interface Request {
  readonly kind: string;
  readonly args: unknown;
  readonly experiment: Experiment | null;
}

export interface Start {
  readonly threads: number;
  readonly crashChannel: string;
}

export type ToWorker =
  | ({ readonly type: "start" } & Start)
  | ({ readonly type: "request"; readonly files: readonly StoredFile[] } & Request);

export type FromWorker =
  | { readonly type: "ready"; readonly runtime: Runtime }
  | { readonly type: "progress"; readonly progress: Progress }
  // `held` lists the files that the worker has now.
  | { readonly type: "done"; readonly value: unknown; readonly held: readonly string[] }
  | { readonly type: "failed"; readonly message: string; readonly held: readonly string[] }
  | { readonly type: "crashed"; readonly message: string };
