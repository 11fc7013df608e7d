import type { Viewer } from "../../pkg/viewer/viewer.js";
import type { ViewerModule } from "../runtime/viewer";
import { Extent } from "./extent";
import { doubles, encodeLayer } from "./layers";
import { encodePaint, type Legend, toWasm, unitRgb, withOpacities } from "./paint";
import { currentTheme, type Scheme } from "./palette";
import { roundValues, scaleOf } from "./scale";
import type * as T from "./types";

/** Sends one part to the scene, and returns its legend if it has one. */
type Sender = (viewer: Viewer, wasm: ViewerModule, theme: Scheme) => Legend | undefined;

const PLAIN: T.BodyStyle = {
  opacity: 1,
  sectionOpacity: null,
  outline: true,
  outlineColor: "ink",
  meshEdges: false,
  air: "hidden",
};

/**
 * All that a view was asked to show. A part is sent to the scene only when a frame or a pick needs
 * it, so calls may come in any order and any number, even before the WebAssembly has loaded.
 */
export class Content {
  body: T.Body | null = null;
  extent = new Extent(null);
  theme: Scheme = currentTheme();
  readonly layers = new Map<string, T.Layer>();
  readonly keys = new Map<string, readonly T.KeyEntry[]>();
  /** The body comes first, since sending it empties the scene. */
  readonly #parts = new Map<string, { send: Sender; sent: boolean; legend?: Legend | undefined }>();

  constructor() {
    this.setBody(null);
    this.setStyle({});
    this.setPaint("body");
  }

  get legends(): Legend[] {
    return [...this.#parts.values()].flatMap((part) => part.legend ?? []);
  }

  flush(viewer: Viewer, wasm: ViewerModule): void {
    for (const part of this.#parts.values()) {
      if (part.sent) continue;
      part.sent = true;
      try {
        part.legend = part.send(viewer, wasm, this.theme);
      } catch (error) {
        // One bad part must not take the others with it.
        reportError(error);
      }
    }
  }

  setTheme(theme: Scheme): void {
    if (theme === this.theme) return;
    this.theme = theme;
    for (const [name, part] of this.#parts) part.sent &&= name === "body";
  }

  setBody(body: T.Body | null): void {
    this.body = body;
    this.extent = new Extent(body);
    const frame = JSON.stringify(this.extent);
    for (const part of this.#parts.values()) part.sent = false;
    this.#set("body", (viewer) => {
      const { points = [], tets = new Uint32Array(), air = new Uint8Array() } = body ?? {};
      viewer.setBody(frame, doubles(points), tets, air, body?.nodes ?? new Uint32Array());
    });
  }

  setStyle(given: Partial<T.BodyStyle>): void {
    const style = { ...PLAIN, ...given };
    this.#set("style", (viewer, _, theme) => {
      const resolved = {
        ...style,
        sectionOpacity: style.sectionOpacity ?? style.opacity,
        showAir: style.air === "ghost",
        outlineColor: unitRgb(style.outlineColor, theme),
        plainColor: unitRgb("body", theme),
        background: unitRgb("background", theme),
      };
      viewer.setStyle(JSON.stringify(resolved));
    });
  }

  setPaint(paint: T.Paint): void {
    this.#set("paint", (viewer, wasm, theme) => {
      const encoded = encodePaint(wasm, paint, theme);
      viewer.setPaint(toWasm(wasm, encoded));
      const count = encoded.entries.length / 4;
      const isPerNode = Boolean(this.body?.nodes?.includes(count - 1));
      return isPerNode || this.#isPerVertex(count) ? encoded.legend : undefined;
    });
  }

  setCut(plane: T.Plane | null): void {
    this.#set("cut", (viewer) => {
      viewer.setCut(doubles(plane ? [...plane.point, ...plane.normal] : []));
    });
  }

  setIsosurfaces(isosurfaces: T.Isosurfaces | null): void {
    this.#set("isosurfaces", (viewer) => {
      const { values = [], levels = 0 } = isosurfaces ?? {};
      viewer.setIsosurfaces(doubles(values), doubles(innerLevels(values, levels)), 1);
    });
  }

  setVectors(name: string, arrows: T.VectorArrows | null): void {
    this.#set(`vectors:${name}`, (viewer, wasm, theme) => {
      viewer.removeVectors(name);
      if (!arrows || !this.#isPerVertex(arrows.vectors.length / 3)) return;
      const { vectors, color, count, scaled = false, on } = arrows;
      const paint = encodePaint(wasm, color, theme);
      const style = JSON.stringify({ count: Math.max(0, Math.round(count)), scaled, on });
      viewer.setVectors(name, style, doubles(vectors), toWasm(wasm, paint));
    });
  }

  setLayer(name: string, layer: T.Layer | null): void {
    if (layer) this.layers.set(name, layer);
    else if (!this.layers.delete(name)) return;
    this.#set(`layer:${name}`, (viewer, wasm, theme) => {
      if (!layer || layer.kind === "labels") {
        this.#parts.delete(`layer:${name}`);
        return void viewer.removeLayer(name);
      }
      const { style, points, sizes, starts } = encodeLayer(layer);
      let paint = encodePaint(wasm, layer.paint ?? "ink", theme);
      if (typeof layer.opacity === "object") paint = withOpacities(paint, layer.opacity);
      viewer.setLayer(name, style, points, sizes, starts, toWasm(wasm, paint));
      return paint.legend;
    });
  }

  #set(name: string, send: Sender | ((...args: Parameters<Sender>) => void)): void {
    this.#parts.set(name, { send: send as Sender, sent: false });
  }

  #isPerVertex(count: number): boolean {
    return count > 0 && 3 * count === this.body?.points.length;
  }
}

/** About `count` round levels strictly inside the values' range. */
function innerLevels(values: T.Numbers, count: number): number[] {
  const { low, high } = scaleOf({ values, map: "sequential" });
  const margin = 0.02 * (high - low);
  return count < 1 ? [] : roundValues(low + margin, high - margin, 1.5 * count);
}
