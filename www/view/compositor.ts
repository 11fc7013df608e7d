import type { Projection } from "../model";
import { Content } from "./content";
import { Orbit } from "./orbit";
import { drawOverlays } from "./overlays";
import type { Sheet } from "./overlays/svg";
import { Screen } from "./screen";
import type { Pixel, Vec3 } from "./types";

/** A picture's size in CSS pixels, and how its overlays are set. */
export interface Layout {
  width: number;
  height: number;
  textScale: number;
  font: string;
}

/** The body sits this far above the bottom edge, to leave room for the legends. */
const LEGEND_ROOM = 44;
/** In a narrower view the overlays are a little smaller. */
const PHONE_WIDTH = 480;

/** The rectangle in which the body is framed. */
export function bodyArea({ width, height, textScale }: Layout) {
  const [across, clear] = [Math.max(width, 1), Math.max(height, 1)];
  const down = clear - Math.min(LEGEND_ROOM * textScale, 0.15 * clear);
  return { center: { x: across / 2, y: down / 2 }, across, down };
}

/** Makes pictures of the content through the camera, for the screen and for export alike. */
export class Compositor {
  readonly content = new Content();
  readonly orbit = new Orbit();
  readonly screen: Screen;

  constructor(onStatus: () => void) {
    this.screen = new Screen(onStatus);
  }

  /** Brings the scene up to date and points its camera. Null until the scene has loaded. */
  prepare(layout: Layout) {
    if (!this.screen.engine) return null;
    const { viewer, wasm } = this.screen.engine;
    this.content.flush(viewer, wasm);
    const { center, across, down } = bodyArea(layout);
    const viewport = {
      size: [layout.width, layout.height],
      frame_center: [center.x, center.y],
      frame_size: [across, down],
    };
    const projection: Projection = JSON.parse(
      viewer.aim(JSON.stringify(this.orbit.camera), JSON.stringify(viewport)),
    );
    const project = (point: Vec3): Pixel | null => {
      const pixel = viewer.project(...point);
      return pixel ? { x: pixel[0], y: pixel[1] } : null;
    };
    return { viewer, projection, project };
  }

  /** Draws on the canvas, and returns the overlays to lay over it and whether all was drawn. */
  draw(layout: Layout, pixelRatio: number): { overlays: SVGElement[]; complete: boolean } {
    const scene = this.prepare(layout);
    if (!scene || this.screen.status !== "ready") return { overlays: [], complete: false };
    const { width, height, font } = layout;
    const textScale = layout.textScale * (width < PHONE_WIDTH ? 0.88 : 1);
    const [columns, rows] = [width, height].map((side) =>
      Math.max(1, Math.round(side * pixelRatio)),
    );
    const complete = this.screen.render(columns, rows, width);
    const sheet: Sheet = {
      width: width / textScale,
      height: height / textScale,
      scale: textScale,
      theme: this.content.theme,
      font,
    };
    return {
      overlays: [drawOverlays(sheet, this.content, scene.projection, scene.project)],
      complete,
    };
  }
}
