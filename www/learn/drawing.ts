// Puts the step's picture in the 3D view, and lets the student handle it.

import { computed, effect, untracked } from "@preact/signals";
import {
  addDragTool,
  draw,
  drawKey,
  drawLayers,
  drawPaint,
  drawStyle,
  drawVectors,
  isStale,
  type Stop,
  stopAll,
  unitSymbol,
  view,
} from "../app";
import { DEFAULT_CAMERA } from "../view";
import { answer, now, reading } from "./live";
import type { Settings } from "./scenes/scene";
import { change, visit } from "./visit";

const PREFIX = "learn/";
/** How near a handle a press has to be, in pixels: enough for a finger. */
const REACH = 28;

const picture = computed(() => reading.value?.picture);
const arrays = computed(() => reading.value?.result.body);
const ms = computed(() => reading.value?.result.ms);
const frame = computed(() => JSON.stringify(picture.value?.frame));
const shownVisit = computed(() => reading.value?.visit);

/** The result that the picture belongs to, which may be older than the page's. */
function drawBody(): void {
  void frame.value;
  if (!arrays.value || !ms.value) return;
  const unit = unitSymbol(reading.peek()?.result.info.unit ?? "");
  const air = Uint8Array.from(ms.value, (value) => +!value);
  view.setBody({ ...arrays.value, air, unit, bounds: picture.peek()?.frame });
}

/** As with the controls, nothing can be tried before the prediction is made. */
const handled = () => (visit.peek()?.step.question && !answer.peek() ? null : now.peek()?.picture);

/** Keeps to the step's own sliders. */
function changeWithin(some: Settings): void {
  const held = { ...some };
  for (const control of visit.peek()?.step.controls ?? []) {
    const value = held[control.setting];
    if (!("min" in control) || typeof value !== "number") continue;
    const most = typeof control.max === "number" ? control.max : value;
    held[control.setting] = Math.max(control.min, Math.min(most, value));
  }
  change(held);
}

function enableHandling(): Stop {
  return stopAll(
    view.on("click", ({ body }) => {
      const tapped = body && handled()?.tap?.(body.vertex);
      if (tapped) change(tapped);
    }),
    addDragTool((start) => {
      const handle = handled()?.handles?.find(({ at }) => {
        const pixel = view.project(at);
        return pixel && Math.hypot(pixel.x - start.x, pixel.y - start.y) <= REACH;
      });
      if (!handle) return null;
      return {
        move(to) {
          const point = view.unproject(to, handle.at, [0, 0, 1]);
          if (point) changeWithin(handle.moveTo(point));
        },
      };
    }),
  );
}

/** A step's zoom belongs to its own frame. Another experiment brings a camera of its own. */
function resetZoom(): void {
  if (!isStale.peek()) view.setCamera({ zoom: 1, target: [0, 0, 0] });
}

export function drawStep(): Stop {
  const cut = () => picture.value?.cut ?? null;
  return stopAll(
    effect(drawBody),
    effect(() => {
      const camera = shownVisit.value?.step.camera;
      const usual = { ...DEFAULT_CAMERA, ...picture.peek()?.camera };
      if (camera) untracked(() => view.setCamera({ ...usual, ...camera }));
    }),
    drawPaint(() => picture.value?.paint ?? "body"),
    drawStyle(() => ({ air: "ghost", ...picture.value?.style })),
    draw((plane) => view.setCut(plane), cut, null),
    drawLayers(PREFIX, () => picture.value?.layers ?? {}),
    drawVectors("learn", () => picture.value?.arrows ?? null),
    drawKey("learn", () => picture.value?.key ?? null),
    enableHandling(),
    resetZoom,
  );
}
