// Paints m on the body. A stroke is part of the experiment, so the solver applies it.

import { computed, effect, signal } from "@preact/signals";
import { addDragTool, drawKey, drawLayer, edit, type Stop, solved, stopAll, view } from "../app";
import type { PartPlace, Stroke, Vec3 } from "../model";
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

/** Rounds a point to about a hundredth of the radius, which keeps links short. */
function rounded(point: Vec3): Vec3 {
  const grain = 10 ** Math.floor(Math.log10(radius.peek()) - 2);
  const [x, y, z] = point.map((part) => Number((Math.round(part / grain) * grain).toPrecision(12)));
  return [x, y, z];
}

/** A stroke in the coordinates of the whole body, and the part that it is painted on. */
interface Painted {
  readonly stroke: Stroke;
  readonly part: PartPlace;
}

const partAt = (vertex: number) =>
  solved.peek()?.parts.findLast(({ first_vertex }) => first_vertex <= vertex);

function painted(stroke: Stroke, part: PartPlace): Painted {
  edit({ kind: "paint", part: part.name, pose: part.pose, stroke });
  return { stroke, part };
}

/** Starts a stroke at a point, on the part that has `vertex`. */
export function dab(point: Vec3, vertex: number): Painted | undefined {
  const part = partAt(vertex);
  const direction = brushDirection.peek();
  return part && painted({ path: [rounded(point)], radius: radius.peek(), direction }, part);
}

function beginStroke({ body }: PointerPick): Drag | null {
  if (!body) return null;
  let last = dab(body.point, body.vertex);
  const move = ({ body: hit }: PointerPick) => {
    hovered.value = hit?.point ?? null;
    if (!hit || !last || partAt(hit.vertex)?.name !== last.part.name) {
      // Off its part the stroke breaks, so that it does not paint across a gap.
      last = hit ? dab(hit.point, hit.vertex) : undefined;
      return;
    }
    const { stroke, part } = last;
    const end = stroke.path[stroke.path.length - 1];
    if (Math.hypot(...hit.point.map((along, i) => along - end[i])) < SPACING * stroke.radius)
      return;
    last = painted({ ...stroke, path: [...stroke.path, rounded(hit.point)] }, part);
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
