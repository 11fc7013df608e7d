// Failures that leave a solver's worker unusable. When a thread of the pool fails, the worker waits
// for it for ever and can pass on nothing, so threads report to the page on a channel of their own.

/** Whether an error thrown by a module has broken it: a panic, a trap, or no more memory. */
export function isCrash(error: unknown): boolean {
  return error instanceof WebAssembly.RuntimeError;
}

/** What to tell the user about anything that a module threw. */
export function errorMessage(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  if (!isCrash(error)) return message;
  // A failed allocation aborts without a message; a panic has one.
  return /unreachable/i.test(message) && !/panicked/.test(message)
    ? "The solver ran out of memory. Try a coarser mesh, a larger theta, or the command line."
    : `The solver stopped on a fault in Tetrapole, not in your input: ${message}`;
}

export interface CrashWatch {
  /** Send this to the worker, for `loadSolver`. */
  channel: string;
  /** Call this when the worker is terminated. */
  close(): void;
}

/** On the page: calls `onCrash` if the worker cannot load, throws, or loses one of its threads. */
export function watchCrashes(worker: Worker, onCrash: (error: Error) => void): CrashWatch {
  const channel = `tetrapole-${crypto.getRandomValues(new Uint32Array(3)).join("-")}`;
  // Only an isolated page has a pool.
  const reports = globalThis.crossOriginIsolated ? new BroadcastChannel(channel) : undefined;
  reports?.addEventListener("message", ({ data }) => onCrash(new Error(data)));
  const onError = (event: ErrorEvent) =>
    onCrash(new Error(event.message || "The solver's script did not load. Reload the page."));
  worker.addEventListener("error", onError);
  return {
    channel,
    close() {
      reports?.close();
      worker.removeEventListener("error", onError);
    },
  };
}

/** In a thread of the pool: tells the page's `watchCrashes`. */
export function reportCrash(channel: string, error: unknown): void {
  new BroadcastChannel(channel).postMessage(errorMessage(error));
}
