// Mouse, touch and keyboard input, as moves of the camera, picks and drags.

import type { Pixel } from "./types";

export interface Modifiers {
  shiftKey: boolean;
}

/** What input can ask of a view. Without a pixel, the middle of the view is meant. */
export interface Actions {
  orbit(right: number, down: number): void;
  pan(by: Pixel): void;
  zoom(factor: number, about?: Pixel): void;
  fit(): void;
  click(keys: Modifiers, at?: Pixel): void;
  hover(keys: Modifiers, at: Pixel | null): void;
  /** Returns null to leave the drag to the camera. */
  startDrag(keys: Modifiers, at: Pixel): ToolDrag | null;
}

/** Takes each move of a drag that belongs to a tool. */
type ToolDrag = (keys: Modifiers, at: Pixel) => void;

export const KEYBOARD_HELP =
  "Arrow keys turn it, with Shift they move it. Plus and minus zoom, Home fits it, and Enter " +
  "picks what is in the middle.";

const DEGREES_PER_PIXEL = 0.4;
/** A press that moves less than this many pixels is a click. Fingers are less steady. */
const CLICK_SLOP = { mouse: 4, touch: 9 };
const ARROW_KEYS: Record<string, Pixel | undefined> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

export function attachControls(canvas: HTMLCanvasElement, actions: Actions): void {
  attachPointers(canvas, actions);
  const onWheel = (event: WheelEvent) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 33);
    // A pinch on a touchpad arrives as small wheel steps with Ctrl held.
    const step = Math.max(-0.4, Math.min(0.4, pixels * (event.ctrlKey ? 0.01 : 0.0015)));
    actions.zoom(Math.exp(-step), pixelOf(canvas, event));
  };
  canvas.addEventListener("wheel", onWheel, { passive: false });
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  canvas.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
    const arrow = ARROW_KEYS[event.key];
    if (arrow && event.shiftKey) actions.pan({ x: 24 * arrow.x, y: 24 * arrow.y });
    else if (arrow) actions.orbit(6 * arrow.x, 6 * arrow.y);
    else if (event.key === "+" || event.key === "=") actions.zoom(1.2);
    else if (event.key === "-") actions.zoom(1 / 1.2);
    else if (event.key === "Home") actions.fit();
    else if (event.key === "Enter") actions.click(event);
    else return;
    event.preventDefault();
  });
}

function pixelOf(canvas: HTMLCanvasElement, event: MouseEvent): Pixel {
  const { left, top } = canvas.getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}

function distance(a: Pixel, b: Pixel): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

function attachPointers(canvas: HTMLCanvasElement, actions: Actions): void {
  const pressed = new Map<number, Pixel>();
  let mayClick = false;
  let drag: ToolDrag | null = null;

  canvas.addEventListener("pointerdown", (event) => {
    const at = pixelOf(canvas, event);
    if (event.isTrusted) canvas.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, at);
    drag = null;
    const primary = pressed.size === 1 && event.button === 0;
    if (primary) drag = actions.startDrag(event, at);
    mayClick = primary && !drag;
  });

  canvas.addEventListener("pointermove", (event) => {
    const [at, last] = [pixelOf(canvas, event), pressed.get(event.pointerId)];
    if (!last || drag) actions.hover(event, at);
    if (!last) return;
    const slop = CLICK_SLOP[event.pointerType === "mouse" ? "mouse" : "touch"];
    if (mayClick && distance(at, last) < slop) return;
    if (mayClick) actions.hover(event, null);
    mayClick = false;
    pressed.set(event.pointerId, at);

    const by = { x: at.x - last.x, y: at.y - last.y };
    const other = [...pressed].find(([id]) => id !== event.pointerId)?.[1];
    if (drag) {
      drag(event, at);
    } else if (other) {
      actions.pan({ x: by.x / 2, y: by.y / 2 });
      const between = { x: (at.x + other.x) / 2, y: (at.y + other.y) / 2 };
      actions.zoom(Math.max(distance(at, other), 1) / Math.max(distance(last, other), 1), between);
    } else if (event.buttons > 1 || event.shiftKey || event.ctrlKey) {
      actions.pan(by);
    } else {
      actions.orbit(DEGREES_PER_PIXEL * by.x, DEGREES_PER_PIXEL * by.y);
    }
  });

  const release = (event: PointerEvent) => {
    const at = pressed.get(event.pointerId);
    if (!pressed.delete(event.pointerId)) return;
    drag = null;
    if (mayClick && event.type === "pointerup") actions.click(event, at);
    mayClick = false;
  };
  canvas.addEventListener("pointerup", release);
  canvas.addEventListener("pointercancel", release);
  canvas.addEventListener("pointerleave", (event) => actions.hover(event, null));
}
