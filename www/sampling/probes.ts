// The probe, the line probe and the points of an opened file.

import { computed, signal } from "@preact/signals";
import {
  addDragTool,
  client,
  drawKey,
  drawLayer,
  type Stop,
  stopAll,
  type TaskControls,
  view,
} from "../app";
import { perVector, vectorAt } from "../explore";
import type { Drag, KeyEntry, Label, Layer, PointerPick } from "../view";
import { answerAboutResult } from "./answer";
import { planeInUse } from "./frame";
import { type Handle, magnet, move, planeAxis, pointOf, roundStep, vector } from "./places";
import { settings, unlinkedPoints } from "./settings";
import { shownAs } from "./units";

/** The count is even, so that a line through the middle has no sample on a central vertex or atom. */
const LINE_SAMPLES = 400;
/** How near a press must be to take a handle, in pixels. */
const GRIP = 18;
/** The probe's arrow, in the magnet's longest side. */
const ARROW = 0.22;

export const filePoints = computed(() => {
  const linked = settings.get("points");
  return linked.length > 0 ? Float64Array.from(linked) : (unlinkedPoints.value?.points ?? null);
});

async function* askPoints(points: Float64Array, task: TaskControls) {
  yield client.request("samples", points, task);
}

export const probe = answerAboutResult(
  "Probe",
  () => (settings.get("probe") ? Float64Array.from(pointOf("point")) : null),
  askPoints,
);

export const fileProbes = answerAboutResult("Probes", () => filePoints.value, askPoints);

export const lineProbe = answerAboutResult(
  "Line probe",
  () => (settings.get("line") ? { from: pointOf("start"), to: pointOf("end") } : null),
  async function* (ends, task) {
    yield client.request("samples_along", { ...ends, count: LINE_SAMPLES }, task);
  },
);

/** The sample of the line probe that the pointer is over in the plot. */
export const pointedAt = signal<number | null>(null);

export const lengths = (vectors: Float64Array, factor: number) =>
  perVector(vectors, (vector) => factor * Math.hypot(...vector));

const handles = (): Handle[] => [
  ...(settings.get("probe") ? (["point"] as const) : []),
  ...(settings.get("line") ? (["start", "end"] as const) : []),
];

/** A handle moves on the slice's plane if there is one, and else across the view. */
function startDrag(start: PointerPick): Drag | null {
  const handle = handles().find((candidate) => {
    const at = view.project(pointOf(candidate));
    return at && Math.hypot(at.x - start.x, at.y - start.y) < GRIP;
  });
  if (!handle) return null;
  const [from, plane, step] = [pointOf(handle), planeInUse(), roundStep() / 10];
  return {
    move(pixel) {
      const to = view.unproject(pixel, plane?.point ?? from, plane?.normal);
      if (!to) return;
      const rounded = (axis: number) =>
        plane && axis === planeAxis() ? plane.point[axis] : step * Math.round(to[axis] / step);
      move(handle, vector(rounded));
    },
  };
}

function handlesLayer(): Layer | null {
  const positions = handles().flatMap(pointOf);
  if (positions.length === 0) return null;
  return { kind: "points", positions, paint: "target", size: 15, behind: "top", isHandle: true };
}

function arrowLayer(): Layer | null {
  if (!probe.answer.value) return null;
  const { h } = probe.answer.value;
  const scale = (ARROW * magnet.value.side) / (Math.hypot(...h) || 1);
  const [positions, vectors] = [pointOf("point"), h.map((part) => scale * part)];
  return { kind: "arrows", positions, vectors, paint: "target", width: 4, behind: "top" };
}

function lineLayer(): Layer | null {
  if (!settings.get("line")) return null;
  const positions = [...pointOf("start"), ...pointOf("end")];
  return { kind: "lines", positions, paint: "target", width: 3, behind: "xray" };
}

function endLabels(): Layer | null {
  const label = (handle: Handle, text: string): Label => ({
    at: pointOf(handle),
    text,
    offset: [30, 0],
  });
  const labels = [label("start", "Start"), label("end", "End")];
  return settings.get("line") ? { kind: "labels", labels } : null;
}

function pointedLayer(): Layer | null {
  if (pointedAt.value === null || !lineProbe.answer.value) return null;
  const positions = vectorAt(lineProbe.answer.value.points, pointedAt.value);
  return { kind: "points", positions, paint: "ink", size: 10, behind: "top" };
}

function fileLayer(): Layer | null {
  if (!fileProbes.answer.value) return null;
  const [{ points, h }, { symbol, unit, factor }] = [fileProbes.answer.value, shownAs("h")];
  const [values, title] = [lengths(h, factor), `|${symbol}| at the probes`];
  const paint = { values, title, unit, map: "sequential", log: true } as const;
  const size = values.length > 500 ? 5 : 11;
  return { kind: "points", positions: points, paint, size, behind: "xray" };
}

function key(): KeyEntry[] {
  const entries = [
    ["probe", { label: "Probe, with the direction of H", color: "target", mark: "arrow" }],
    ["line", { label: "Line probe", color: "target", mark: "line" }],
  ] as const;
  return entries.filter(([tool]) => settings.get(tool)).map(([, entry]) => entry);
}

export function drawProbes(): Stop {
  return stopAll(
    probe.start(),
    lineProbe.start(),
    fileProbes.start(),
    addDragTool(startDrag),
    drawLayer("field/file", fileLayer),
    drawLayer("field/line", lineLayer),
    drawLayer("field/arrow", arrowLayer),
    drawLayer("field/handles", handlesLayer),
    drawLayer("field/pointed", pointedLayer),
    drawLayer("field/ends", endLabels),
    drawKey("field/probes", key),
  );
}
