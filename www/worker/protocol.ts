// The messages between a `Connection` and its worker. One request is under way at a time.

import type { Experiment, Requests, StoredFile } from "../model/generated.ts";

/** The requests are the functions that `src/requests/mod.rs` lists. */
export type Name = keyof Requests;
export type Argument<N extends Name> = Requests[N]["argument"];
export type Reply<N extends Name> = Requests[N]["reply"];

export interface Request {
  readonly name: Name;
  readonly argument: unknown;
  readonly experiment: Experiment | null;
}

export interface Progress {
  readonly stage: string;
  /** From 0 to 1. */
  readonly fraction: number;
}

/** How many threads the worker got, and why if it could not have any. */
export interface Runtime {
  readonly threads: number;
  readonly reason: string | null;
}

export type ToWorker =
  | { readonly type: "start"; readonly threads: number; readonly crashChannel: string }
  | ({ readonly type: "request"; readonly files: readonly StoredFile[] } & Request);

export type FromWorker =
  // `cancelFlag` is a byte of the solver's own memory, if that can be shared.
  | { readonly type: "ready"; readonly runtime: Runtime; readonly cancelFlag: Uint8Array | null }
  | { readonly type: "progress"; readonly progress: Progress }
  // `held` lists the files that the worker has now.
  | { readonly type: "done"; readonly reply: unknown; readonly held: readonly string[] }
  | { readonly type: "failed"; readonly message: string; readonly held: readonly string[] }
  | { readonly type: "crashed"; readonly message: string };

/** The buffers of all typed arrays in a value, for `postMessage` to move instead of copying. */
export function buffersIn(value: unknown): ArrayBuffer[] {
  if (ArrayBuffer.isView(value)) return value.buffer instanceof ArrayBuffer ? [value.buffer] : [];
  return value !== null && typeof value === "object" ? Object.values(value).flatMap(buffersIn) : [];
}
