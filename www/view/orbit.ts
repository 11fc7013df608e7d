import type { Projection } from "../model";
import { addScaled } from "./extent";
import type { Camera, Pixel } from "./types";

/** From the front right and above, so that x runs to the right and y away. */
export const DEFAULT_CAMERA: Camera = { azimuth: -58, elevation: 26, zoom: 1, target: [0, 0, 0] };

const ZOOM_RANGE = [0.02, 2000] as const;
/** How far from the body the target may go, in its radii. */
const MAX_PAN = 100;
const FLIGHT_MS = 450;

function clamp(value: unknown, low: number, high: number, otherwise: number): number {
  return Number.isFinite(value) ? Math.min(high, Math.max(low, Number(value))) : otherwise;
}

/** The same angle, from -180 to 180. */
function wrap(degrees: number): number {
  return degrees - 360 * Math.round(degrees / 360);
}

/** Holds the camera and moves it. */
export class Orbit {
  camera = DEFAULT_CAMERA;
  #flight: { from: Camera; to: Camera; start: number } | null = null;

  get flying(): boolean {
    return this.#flight !== null;
  }

  set(change: Partial<Camera>): void {
    this.#flight = null;
    this.camera = this.#merged(change);
  }

  fly(change: Partial<Camera>): void {
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) this.set(change);
    else this.#flight = { from: this.camera, to: this.#merged(change), start: performance.now() };
  }

  /** Moves a flight on to the present. */
  advance(): void {
    if (!this.#flight) return;
    const { from, to, start } = this.#flight;
    const time = (performance.now() - start) / FLIGHT_MS;
    if (time >= 1) {
      this.set(to);
      return;
    }
    const share = time * time * (3 - 2 * time);
    // Width and target move in step, so the destination never swings out of sight.
    this.camera = {
      azimuth: from.azimuth + share * wrap(to.azimuth - from.azimuth),
      elevation: from.elevation + share * (to.elevation - from.elevation),
      zoom: 1 / ((1 - share) / from.zoom + share / to.zoom),
      target: addScaled(from.target, addScaled(to.target, from.target, -1), share),
    };
  }

  /** Turns the body to the right and downwards, in degrees. */
  orbit(right: number, down: number): void {
    this.set({ azimuth: this.camera.azimuth - right, elevation: this.camera.elevation + down });
  }

  pan({ x, y }: Pixel, { right, up, pixelsPerUnit }: Projection): void {
    const sideways = addScaled(this.camera.target, right, -x / pixelsPerUnit);
    this.set({ target: addScaled(sideways, up, y / pixelsPerUnit) });
  }

  /** Zooms about the point `offset` pixels from the target, which stays in its place. */
  zoom(factor: number, offset: Pixel, projection: Projection): void {
    const before = this.camera.zoom;
    this.set({ zoom: before * factor });
    const drift = before / this.camera.zoom - 1;
    this.pan({ x: drift * offset.x, y: drift * offset.y }, projection);
  }

  /** A camera may come from a link, so whatever is not a usable number stays as it was. */
  #merged(change: Partial<Camera>): Camera {
    const now = this.camera;
    const along = (axis: number) =>
      clamp(change.target?.[axis], -MAX_PAN, MAX_PAN, now.target[axis]);
    return {
      azimuth: wrap(clamp(change.azimuth, -1e6, 1e6, now.azimuth)),
      elevation: clamp(change.elevation, -90, 90, now.elevation),
      zoom: clamp(change.zoom, ...ZOOM_RANGE, now.zoom),
      target: [along(0), along(1), along(2)],
    };
  }
}
