// Paints m on the body. A stroke is part of the experiment, so the solver applies it.

import { computed, effect, signal } from "@preact/signals";
import { addDragTool, drawKey, drawLayer, edit, type Stop, solved, stopAll, view } from "../app";
import type { Stroke, Vec3 } from "../model";
import { format } from "../ui";
import type { Drag, Layer, PointerPick } from "../view";
import { sidesOf } from "./vectors";

/** A drag adds a point to its path once it has moved this share of the radius. */
const SPACING = 0.25;

/** Whether the mode on screen offers the brush. */
export const hasBrush = signal(false);
export const isPainting = signal(false);
export const brushDirection = signal<Vec3>([0, 0, -1]);
/** As a share of the body's longest side. */
export const brushSize = signal(0.15);

const hovered = signal<Vec3 | null>(null);

const radius = computed(() => {
  const longest = solved.value ? Math.max(...sidesOf(solved.value.info.bounds)) : 1;
  return Number((brushSize.value * longest).toPrecision(3));
});

export function setPainting(isOn: boolean): void {
  isPainting.value = isOn;
}

export function editStrokes(change: (strokes: readonly Stroke[]) => readonly Stroke[]): void {
  edit((now) => ({
    ...now,
    magnetization: { ...now.magnetization, strokes: change(now.magnetization.strokes) },
  }));
}

/** To about a hundredth of the radius, which keeps links short. */
function rounded(point: Vec3): Vec3 {
  const grain = 10 ** Math.floor(Math.log10(radius.peek()) - 2);
  const [x, y, z] = point.map((part) => Number((Math.round(part / grain) * grain).toPrecision(12)));
  return [x, y, z];
}

export function dab(point: Vec3): Stroke {
  const stroke = {
    path: [rounded(point)],
    radius: radius.peek(),
    direction: brushDirection.peek(),
  };
  editStrokes((strokes) => [...strokes, stroke]);
  return stroke;
}

function beginStroke({ body }: PointerPick): Drag | null {
  if (!body) return null;
  let stroke: Stroke | null = dab(body.point);
  const move = ({ body: hit }: PointerPick) => {
    hovered.value = hit?.point ?? null;
    if (!hit || !stroke) {
      // Off the body the stroke breaks, so that it does not paint across a gap.
      stroke = hit && dab(hit.point);
      return;
    }
    const before = stroke;
    const end = before.path[before.path.length - 1];
    if (Math.hypot(...hit.point.map((part, i) => part - end[i])) < SPACING * before.radius) return;
    const longer = { ...before, path: [...before.path, rounded(hit.point)] };
    editStrokes((strokes) => strokes.map((other) => (other === before ? longer : other)));
    stroke = longer;
  };
  return { move };
}

function cursor(): Layer | null {
  if (!hovered.value) return null;
  return { kind: "spheres", centers: hovered.value, radii: radius.value, behind: "xray" };
}

function paint(): Stop {
  const label = `Drag to paint m = (${brushDirection.value.map((part) => format.compact(part)).join(", ")})`;
  return stopAll(
    addDragTool(beginStroke),
    view.on("hover", (pick) => {
      hovered.value = pick?.body?.point ?? null;
    }),
    drawLayer("explore/brush", cursor),
    drawKey("explore/brush", () => [{ label, color: "ink", mark: "ring" }]),
    () => {
      hovered.value = null;
    },
  );
}

/** While the brush is on, a drag that starts on the body paints, and any other turns the view. */
export function enableBrush(): Stop {
  hasBrush.value = true;
  const stop = effect(() => (isPainting.value ? paint() : undefined));
  return stopAll(stop, () => {
    hasBrush.value = false;
    isPainting.value = false;
  });
}
