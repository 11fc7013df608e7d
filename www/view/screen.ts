import type { Viewer } from "../../pkg/viewer/viewer.js";
import { loadViewer, type ViewerModule } from "../runtime/viewer";
import type { ViewStatus } from "./types";

const NOTICES = {
  noWebgl:
    "The 3D view needs WebGL2, which this browser does not offer. Numbers and exports still " +
    "work. To see the picture, turn on graphics acceleration or try another browser.",
  lost: "The browser paused the 3D view. It returns by itself; if not, reload the page.",
  failed: "The 3D view could not be loaded. Numbers and exports still work. Reload to try again.",
};

/** The canvas with its WebGL context and renderer, through their loading, loss and return. */
export class Screen {
  readonly canvas = document.createElement("canvas");
  status: ViewStatus = "loading";
  /** What to tell the user in place of a picture. */
  notice = "";
  /** Outlives a lost context, so picking goes on. */
  engine: { viewer: Viewer; wasm: ViewerModule } | null = null;
  readonly #gl: WebGL2RenderingContext | null;
  readonly #onStatus: () => void;

  /** `onStatus` is never called before the constructor returns. */
  constructor(onStatus: () => void) {
    this.#onStatus = onStatus;
    // The picture is drawn only on demand, so it must stay readable between frames.
    this.#gl = this.canvas.getContext("webgl2", { alpha: false, preserveDrawingBuffer: true });
    if (!this.#gl) {
      [this.status, this.notice] = ["unavailable", NOTICES.noWebgl];
      queueMicrotask(onStatus);
      return;
    }
    this.canvas.addEventListener("webglcontextlost", (event) => {
      // Without this the browser never restores the context.
      event.preventDefault();
      this.engine?.viewer.detach();
      this.#report("lost", NOTICES.lost);
    });
    this.canvas.addEventListener("webglcontextrestored", () => this.#attach());
    this.#load().catch((error) => {
      console.warn(error);
      this.#report("unavailable", NOTICES.failed);
    });
  }

  /** Draws `width` by `height` device pixels. Returns false if the picture has another size. */
  render(width: number, height: number, cssWidth: number): boolean {
    const [canvas, gl] = [this.canvas, this.#gl];
    if (!gl || gl.isContextLost() || this.status !== "ready") return false;
    if (canvas.width !== width) canvas.width = width;
    if (canvas.height !== height) canvas.height = height;
    // A browser that is short of memory gives a smaller buffer than was asked for.
    const [gotWidth, gotHeight] = [gl.drawingBufferWidth, gl.drawingBufferHeight];
    try {
      this.engine?.viewer.render(gotWidth, gotHeight, gotWidth / cssWidth);
    } catch (error) {
      if (!gl.isContextLost()) throw error;
    }
    return gotWidth === width && gotHeight === height && !gl.isContextLost();
  }

  async #load(): Promise<void> {
    const wasm = await loadViewer();
    this.engine = { viewer: new wasm.Viewer(), wasm };
    this.#attach();
  }

  #attach(): void {
    if (!this.engine || !this.#gl || this.#gl.isContextLost()) return;
    this.engine.viewer.attach(this.#gl);
    this.#report("ready", "");
  }

  #report(status: ViewStatus, notice: string): void {
    [this.status, this.notice] = [status, notice];
    this.#onStatus();
  }
}
