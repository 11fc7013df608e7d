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

/** What the page's `Supervisor` hears on its channel. */
export type Report = { readonly crash: string } | { readonly isMakingThreads: boolean };

/** In a thread of the pool. */
export function reportCrash(channel: string, error: unknown): void {
  new BroadcastChannel(channel).postMessage({ crash: errorMessage(error) } satisfies Report);
}
