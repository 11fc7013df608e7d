/** Beyond this, more device pixels cost time and show nothing more. */
const MAX_PIXEL_RATIO = 2;
const SLOW_FRAME_MS = 70;
/** How long the camera must rest before the picture is drawn sharp again. */
const REST_MS = 250;

/** Chooses each frame's resolution: half of the full one while a slow picture is being moved. */
export class AdaptiveResolution {
  readonly #redraw: () => void;
  #rest: ReturnType<typeof setTimeout> | undefined;
  #moved = false;
  #slowFrames = 0;

  constructor(redraw: () => void) {
    this.#redraw = redraw;
  }

  moved(): void {
    this.#moved = true;
    clearTimeout(this.#rest);
  }

  /** Returns the device pixels to draw per CSS pixel. */
  startFrame(): number {
    if (this.#moved) {
      this.#moved = false;
      // Drawing ends in another process, so its time shows only in how late the next frame is.
      const start = performance.now();
      requestAnimationFrame(() => {
        if (performance.now() - start > SLOW_FRAME_MS) this.#slowFrames++;
        clearTimeout(this.#rest);
        if (!this.#moved) this.#rest = setTimeout(() => this.#rested(), REST_MS);
      });
    }
    return Math.min(devicePixelRatio, MAX_PIXEL_RATIO) * (this.#coarse ? 0.5 : 1);
  }

  get #coarse(): boolean {
    return this.#slowFrames >= 3;
  }

  #rested(): void {
    if (this.#coarse) this.#redraw();
    this.#slowFrames = 0;
  }
}
