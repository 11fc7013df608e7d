import type { Projection } from "../model";
import { bodyArea, Compositor, type Layout } from "./compositor";
import { type Actions, attachControls, KEYBOARD_HELP, type Modifiers } from "./controls";
import { addScaled } from "./extent";
import { svg } from "./overlays/svg";
import { currentTheme, watchTheme } from "./palette";
import { exportPng } from "./png";
import { AdaptiveResolution } from "./resolution";
import type * as T from "./types";

const FILL = "position: absolute; inset: 0; width: 100%; height: 100%;";

type Direction = Partial<Pick<T.Camera, "azimuth" | "elevation">>;

/**
 * The 3D view: a body, quantities on it, and named layers, with their legends.
 *
 * A setter only keeps its argument and asks for a frame, so arrays must stay valid afterwards; after
 * changing one in place, set it again. A quantity whose length does not fit the body is not drawn.
 * Without WebGL2, `status` is "unavailable", the view says so, and its calls do nothing.
 */
export class View {
  readonly #compositor = new Compositor(() => this.#showStatus());
  readonly #content = this.#compositor.content;
  readonly #orbit = this.#compositor.orbit;
  readonly #root = document.createElement("div");
  readonly #overlay = svg("svg", { class: "view-legends" });
  readonly #notice = document.createElement("p");
  readonly #events = new EventTarget();
  readonly #resolution = new AdaptiveResolution(() => this.#changed());

  #textScale = 1;
  #tool: T.DragTool | null = null;
  #drawRequest = 0;
  #hoverRequest = 0;
  #hoverWatched = false;

  /** Fills `host`, which must have a size of its own. */
  constructor(host: HTMLElement) {
    const { canvas } = this;
    this.#root.style.cssText = "position: relative; width: 100%; height: 100%; overflow: hidden;";
    canvas.style.cssText = `${FILL} touch-action: none; outline-offset: -3px; opacity: 0;`;
    canvas.tabIndex = 0;
    canvas.setAttribute("role", "application");
    canvas.setAttribute("aria-label", `3D view. ${KEYBOARD_HELP}`);
    this.#overlay.style.cssText = `${FILL} pointer-events: none; user-select: none;`;
    this.#notice.style.cssText = "position: absolute; inset: 38% 12% auto; text-align: center;";
    this.#notice.setAttribute("aria-live", "polite");
    this.#root.append(canvas, this.#overlay, this.#notice);
    host.append(this.#root);

    attachControls(canvas, this.#actions());
    new ResizeObserver(() => this.#draw()).observe(this.#root);
    watchTheme(() => this.#changed().setTheme(currentTheme()));
  }

  /** Its pixels can be read at any time. */
  get canvas(): HTMLCanvasElement {
    return this.#compositor.screen.canvas;
  }

  get status(): T.ViewStatus {
    return this.#compositor.screen.status;
  }

  /** The camera, the quantities and the layers stay as they are. */
  setBody(body: T.Body | null): void {
    this.#changed().setBody(body);
  }

  setPaint(paint: T.Paint): void {
    this.#changed().setPaint(paint);
  }

  /** Fields that are not given are those of a plain, solid body. */
  setStyle(style: Partial<T.BodyStyle>): void {
    this.#changed().setStyle(style);
  }

  setCut(plane: T.Plane | null): void {
    this.#changed().setCut(plane);
  }

  /** The plane that, as a cut, keeps `fraction` of the present body's extent along `normal`. */
  planeAt(normal: T.Vec3, fraction: number): T.Plane {
    return this.#content.extent.planeAt(normal, fraction);
  }

  setIsosurfaces(isosurfaces: T.Isosurfaces | null): void {
    this.#changed().setIsosurfaces(isosurfaces);
  }

  setVectors(name: string, arrows: T.VectorArrows | null): void {
    this.#changed().setVectors(name, arrows);
  }

  /** Adds, replaces or removes a layer. Translucent layers blend in the order they were added. */
  setLayer(name: string, layer: T.Layer | null): void {
    this.#changed().setLayer(name, layer);
  }

  /** Removes the layers and the keys whose names start with `prefix`. */
  clearLayers(prefix = ""): void {
    const { layers, keys } = this.#content;
    for (const name of layers.keys()) if (name.startsWith(prefix)) this.setLayer(name, null);
    for (const name of keys.keys()) if (name.startsWith(prefix)) this.setKey(name, null);
  }

  /** Adds, replaces or removes a group of lines in the key of colours. */
  setKey(name: string, entries: readonly T.KeyEntry[] | null): void {
    if (entries) this.#changed().keys.set(name, entries);
    else this.#changed().keys.delete(name);
  }

  /** Enlarges legends and labels, as for a projector. */
  setTextScale(scale: number): void {
    this.#textScale = scale;
    this.#changed();
  }

  get camera(): T.Camera {
    return this.#orbit.camera;
  }

  /** Jumps. Fields that are missing or not numbers stay as they are. */
  setCamera(camera: Partial<T.Camera>): void {
    // A store that echoes the camera event must not stop a flight.
    if (JSON.stringify(camera) === JSON.stringify(this.camera)) return;
    this.#orbit.set(camera);
    this.#changed();
  }

  /** Flies to where the whole body shows, from the given direction or the present one. */
  fit(direction: Direction = {}): void {
    this.#fly({ ...direction, zoom: 1, target: [0, 0, 0] });
  }

  /** Flies to where the sphere fills the view, from the given direction or the present one. */
  flyTo(center: T.Vec3, radius: number, direction: Direction = {}): void {
    const body = this.#content.extent;
    const target = addScaled([0, 0, 0], addScaled(center, body.center, -1), 1 / body.radius);
    this.#fly({ ...direction, target, zoom: body.radius / radius });
  }

  /** Null behind the eye, and until the view has loaded. */
  project(point: T.Vec3): T.Pixel | null {
    return this.#prepare()?.project(point) ?? null;
  }

  /** The point under `pixel` in the plane through `through`, which by default faces the eye. */
  unproject({ x, y }: T.Pixel, through: T.Vec3, normal?: T.Vec3): T.Vec3 | null {
    const scene = this.#prepare();
    const point = scene?.viewer.unproject(
      x,
      y,
      Float64Array.of(...through, ...(normal ?? scene.projection.back)),
    );
    return point ? [point[0], point[1], point[2]] : null;
  }

  pick({ x, y }: T.Pixel): T.Pick {
    const found = this.#prepare()?.viewer.pick(x, y);
    return { x, y, body: null, layer: null, ...JSON.parse(found ?? "{}") };
  }

  setDragTool(tool: T.DragTool | null): void {
    this.#tool = tool;
  }

  /** Returns a function that stops listening. */
  on<K extends keyof T.ViewEvents>(
    name: K,
    listener: (event: T.ViewEvents[K]) => void,
  ): () => void {
    const handle = (event: Event) => listener((event as CustomEvent<T.ViewEvents[K]>).detail);
    this.#events.addEventListener(name, handle);
    this.#hoverWatched ||= name === "hover";
    return () => this.#events.removeEventListener(name, handle);
  }

  /** The picture with its legends, at any size up to 8192 pixels a side. */
  toPng(width: number, height: number, ground: T.Ground = "page"): Promise<Blob> {
    return exportPng(this.#compositor, [width, height], ground, () => this.#draw());
  }

  #emit<K extends keyof T.ViewEvents>(name: K, detail: T.ViewEvents[K]): void {
    this.#events.dispatchEvent(new CustomEvent(name, { detail }));
  }

  /** Asks for a frame, and returns the content that is about to change. */
  #changed() {
    this.#drawRequest ||= requestAnimationFrame(() => this.#draw());
    return this.#content;
  }

  #draw(): void {
    if (this.#orbit.flying) {
      this.#orbit.advance();
      this.#cameraMoved();
    }
    cancelAnimationFrame(this.#drawRequest);
    this.#drawRequest = 0;
    if (this.#orbit.flying) this.#changed();
    if (this.#root.clientWidth === 0 || this.#root.clientHeight === 0) return;
    const ratio = this.#resolution.startFrame();
    this.#overlay.replaceChildren(...this.#compositor.draw(this.#layout(), ratio).overlays);
    // A canvas with nothing drawn on it is black.
    this.canvas.style.opacity = this.status === "ready" ? "1" : "0";
  }

  #showStatus(): void {
    this.#notice.textContent = this.#compositor.screen.notice;
    this.#draw();
    this.#emit("status", this.status);
  }

  #layout(): Layout {
    const [width, height] = [this.#root.clientWidth || 1, this.#root.clientHeight || 1];
    const font = getComputedStyle(this.#root).fontFamily;
    return { width, height, textScale: this.#textScale, font };
  }

  #prepare() {
    return this.#compositor.prepare(this.#layout());
  }

  #fly(to: Partial<T.Camera>): void {
    this.#orbit.fly(to);
    this.#cameraMoved();
  }

  #cameraMoved(): void {
    this.#resolution.moved();
    this.#changed();
    this.#emit("camera", this.camera);
  }

  #actions(): Actions {
    const middle = () => bodyArea(this.#layout()).center;
    const pick = ({ shiftKey }: Modifiers, at: T.Pixel) => ({ ...this.pick(at), shiftKey });
    const move = (change: (projection: Projection) => void) => {
      const scene = this.#prepare();
      if (!scene) return;
      change(scene.projection);
      this.#cameraMoved();
    };
    return {
      orbit: (right, down) => move(() => this.#orbit.orbit(right, down)),
      pan: (by) => move((projection) => this.#orbit.pan(by, projection)),
      zoom: (factor, { x, y } = middle()) =>
        move((projection) =>
          this.#orbit.zoom(factor, { x: x - middle().x, y: y - middle().y }, projection),
        ),
      fit: () => this.fit(),
      click: (keys, at = middle()) => this.#emit("click", pick(keys, at)),
      hover: (keys, at) => {
        if (!this.#hoverWatched) return;
        cancelAnimationFrame(this.#hoverRequest);
        this.#hoverRequest = requestAnimationFrame(() => this.#emit("hover", at && pick(keys, at)));
      },
      startDrag: (keys, at) => {
        const drag = this.#tool?.(pick(keys, at));
        return drag ? (...to) => drag.move(pick(...to)) : null;
      },
    };
  }
}
