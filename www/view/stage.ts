import { Content } from "./content";
import { drawFurniture } from "./furniture";
import type { Sheet } from "./furniture/svg";
import { type Lens, Rig } from "./rig";
import { Screen } from "./screen";
import type { Pixel, Vec3 } from "./types";

/** A picture's size in CSS pixels, and how its furniture is set. */
export interface Layout {
  width: number;
  height: number;
  textScale: number;
  font: string;
}

/** The body sits this far above the bottom edge, to leave room for the legends. */
const LEGEND_ROOM = 44;
/** In a narrower view the furniture is a little smaller. */
const PHONE_WIDTH = 480;

/** The rectangle in which the body is framed. */
export function stageOf({ width, height, textScale }: Layout) {
  const [across, clear] = [Math.max(width, 1), Math.max(height, 1)];
  const down = clear - Math.min(LEGEND_ROOM * textScale, 0.15 * clear);
  return { center: { x: across / 2, y: down / 2 }, across, down };
}

/** Makes pictures of the content through the camera, for the screen and for export alike. */
export class Stage {
  readonly content = new Content();
  readonly rig = new Rig();
  readonly screen: Screen;

  constructor(onStatus: () => void) {
    this.screen = new Screen(onStatus);
  }

  /** Brings the scene up to date and points its camera. Null until the scene has loaded. */
  prepare(layout: Layout) {
    if (!this.screen.engine) return null;
    const { viewer, wasm } = this.screen.engine;
    this.content.flush(viewer, wasm);
    const { center, across, down } = stageOf(layout);
    const window = {
      size: [layout.width, layout.height],
      stage_center: [center.x, center.y],
      stage_size: [across, down],
    };
    const lens: Lens = JSON.parse(
      viewer.aim(JSON.stringify(this.rig.camera), JSON.stringify(window)),
    );
    const project = (point: Vec3): Pixel | null => {
      const pixel = viewer.project(...point);
      return pixel ? { x: pixel[0], y: pixel[1] } : null;
    };
    return { viewer, lens, project };
  }

  /** Draws on the canvas, and returns the furniture to lay over it and whether all was drawn. */
  draw(layout: Layout, pixelRatio: number): { furniture: SVGElement[]; complete: boolean } {
    const scene = this.prepare(layout);
    if (!scene || this.screen.status !== "ready") return { furniture: [], complete: false };
    const { width, height, font } = layout;
    const textScale = layout.textScale * (width < PHONE_WIDTH ? 0.88 : 1);
    const [columns, rows] = [width, height].map((side) =>
      Math.max(1, Math.round(side * pixelRatio)),
    );
    const complete = this.screen.render(columns, rows, width);
    const sheet: Sheet = {
      left: 0,
      top: 0,
      right: width / textScale,
      bottom: height / textScale,
      scale: textScale,
      theme: this.content.theme,
      font,
    };
    return { furniture: [drawFurniture(sheet, this.content, scene.lens, scene.project)], complete };
  }
}
