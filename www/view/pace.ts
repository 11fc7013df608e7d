/** Beyond this, more device pixels cost time and show nothing more. */
const MAX_PIXEL_RATIO = 2;
const SLOW_FRAME_MS = 70;
/** How long the camera must rest before the picture is drawn sharp again. */
const REST_MS = 250;

/** Chooses each frame's resolution: half of the full one while a slow picture is being moved. */
export class Pace {
  readonly #redraw: () => void;
  #rest: ReturnType<typeof setTimeout> | undefined;
  #moved = false;
  #lastFrame = 0;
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
      const now = performance.now();
      if (this.#lastFrame && now - this.#lastFrame > SLOW_FRAME_MS) this.#slowFrames++;
      else if (!this.#coarse) this.#slowFrames = 0;
      [this.#moved, this.#lastFrame] = [false, now];
      this.#rest = setTimeout(() => this.#rested(), REST_MS);
    }
    return Math.min(devicePixelRatio, MAX_PIXEL_RATIO) * (this.#coarse ? 0.5 : 1);
  }

  stop(): void {
    clearTimeout(this.#rest);
  }

  get #coarse(): boolean {
    return this.#slowFrames >= 3;
  }

  #rested(): void {
    if (this.#coarse) this.#redraw();
    [this.#lastFrame, this.#slowFrames] = [0, 0];
  }
}
