/** The most threads that can be asked for. */
export const MAX_THREADS = 64;

/** One per core, up to where starting more costs more than they save. */
export function defaultThreads(): number {
  return Math.min(navigator.hardwareConcurrency || 1, 16);
}
