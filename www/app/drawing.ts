// The one 3D view that all modes share, and ways to draw in it that clean up after themselves.

import { computed, effect, signal } from "@preact/signals";
import {
  type Body,
  type BodyStyle,
  type DragTool,
  type KeyEntry,
  type Layer,
  type Layers,
  type Paint,
  type VectorArrows,
  View,
} from "../view";
import type { Stop } from "./mode";
import { solved } from "./solver";

export const viewHost = document.createElement("div");
viewHost.className = "view-host";

/** Creating it starts the renderer's download. */
export const view = new View(viewHost);
export const viewStatus = signal(view.status);
view.on("status", (status) => {
  viewStatus.value = status;
});

export const unitSymbol = (unit: string) => (unit === "um" ? "µm" : unit);

/** Parts of the result, as signals that fire only when that part changes. */
export const body = computed(() => solved.value?.body ?? null);
export const octree = computed(() => solved.value?.octree ?? null);
export const lengthUnit = computed(() => unitSymbol(solved.value?.info.unit ?? "nm"));
const ms = computed(() => solved.value?.ms ?? null);
const nodes = computed(() => solved.value?.nodes);

export function stopAll(...stops: readonly Stop[]): Stop {
  return () => {
    for (const stop of stops) stop();
  };
}

/** Passes `describe()` to `apply` whenever a signal that it reads changes, and `blank` at the end. */
export function draw<T>(
  apply: (value: NoInfer<T>) => void,
  describe: () => T,
  blank: NoInfer<T>,
): Stop {
  const stop = effect(() => apply(describe()));
  return stopAll(stop, () => apply(blank));
}

export const drawPaint = (describe: () => Paint) =>
  draw((paint) => view.setPaint(paint), describe, "body");

export const drawStyle = (describe: () => Partial<BodyStyle>) =>
  draw((style) => view.setStyle(style), describe, {});

export const drawLayer = (name: string, describe: () => Layer | null) =>
  draw((layer) => view.setLayer(name, layer), describe, null);

export const drawKey = (name: string, describe: () => readonly KeyEntry[] | null) =>
  draw((entries) => view.setKey(name, entries), describe, null);

export const drawVectors = (name: string, describe: () => VectorArrows | null) =>
  draw((arrows) => view.setVectors(name, arrows), describe, null);

/** What `drawBody` last gave the view. Read it before asking the view about the body. */
export const drawnBody = signal<Body | null>(null);

/** Keeps the solved mesh or atoms in the view, unpainted. */
export function drawBody(): Stop {
  return effect(() => {
    if (!body.value || !ms.value) return;
    const { points, tets } = body.value;
    const air = ms.value.includes(0) ? Uint8Array.from(ms.value, (value) => +!value) : undefined;
    const drawn = {
      points,
      tets: tets.length > 0 ? tets : undefined,
      air,
      nodes: nodes.value,
      unit: lengthUnit.value,
    };
    view.setBody(drawn);
    drawnBody.value = drawn;
  });
}

let dragTools: readonly DragTool[] = [];

function offerDrag(start: Parameters<DragTool>[0]): ReturnType<DragTool> {
  for (const tool of dragTools) {
    const drag = tool(start);
    if (drag) return drag;
  }
  return null;
}

/** Like `view.setDragTool`, but tools live side by side. The newest is asked first. */
export function addDragTool(tool: DragTool): Stop {
  const use = (tools: readonly DragTool[]) => {
    dragTools = tools;
    view.setDragTool(tools.length > 0 ? offerDrag : null);
  };
  use([tool, ...dragTools]);
  return () => use(dragTools.filter((other) => other !== tool));
}

/** Several layers by name. `prefix` tells them from all others. */
export function drawLayers(prefix: string, describe: () => Layers): Stop {
  const apply = (layers: Layers) => {
    view.clearLayers(prefix);
    for (const [name, layer] of Object.entries(layers)) view.setLayer(prefix + name, layer || null);
  };
  return draw(apply, describe, {});
}
