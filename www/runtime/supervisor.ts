// On the page: owns a solver's worker, and notices the failures that the worker cannot tell of.

import type { Report } from "./crash.ts";

/** Making the threads takes milliseconds. Each further try waits twice as long. */
const STALLED_MS = 1500;

export class Supervisor<Message> {
  /** Send this to the worker, for `loadSolver`. */
  readonly channel = `tetrapole-${crypto.getRandomValues(new Uint32Array(3)).join("-")}`;
  /** Only an isolated page has a pool. */
  readonly #reports = globalThis.crossOriginIsolated ? new BroadcastChannel(this.channel) : null;
  readonly #start: () => Worker;
  #worker: Worker;
  /** What was sent before the worker's first answer. */
  #unanswered: unknown[] | null = [];
  #patience = STALLED_MS;
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** `onCrash` is called if the worker cannot load, throws, or loses one of its threads. */
  constructor(
    create: () => Worker,
    onMessage: (message: Message) => void,
    onCrash: (error: Error) => void,
  ) {
    this.#start = () => {
      const worker = create();
      worker.onmessage = ({ data }: MessageEvent<Message>) => {
        this.#unanswered = null;
        onMessage(data);
      };
      worker.onerror = ({ message }) =>
        onCrash(new Error(message || "The solver's script did not load. Reload the page."));
      return worker;
    };
    this.#worker = this.#start();
    this.#reports?.addEventListener("message", ({ data }: MessageEvent<Report>) => {
      clearTimeout(this.#timer);
      if ("crash" in data) onCrash(new Error(data.crash));
      else if (data.isMakingThreads) this.#timer = setTimeout(() => this.#retry(), this.#patience);
    });
  }

  /** Hand nothing over before the worker's first answer, as the message may be sent again. */
  post(message: unknown, transfer: Transferable[] = []): void {
    this.#unanswered?.push(message);
    this.#worker.postMessage(message, transfer);
  }

  /** Ends the worker, and with it its threads. */
  close(): void {
    clearTimeout(this.#timer);
    this.#reports?.close();
    this.#stop();
  }

  #stop(): void {
    this.#worker.onerror = null;
    this.#worker.terminate();
  }

  /** While Firefox is remotely controlled, a worker's `new Worker` now and then never returns. */
  #retry(): void {
    if (!this.#unanswered) return;
    this.#patience *= 2;
    this.#stop();
    this.#worker = this.#start();
    for (const message of this.#unanswered) this.#worker.postMessage(message);
  }
}
