// The slice and the field lines.

import { computed } from "@preact/signals";
import {
  client,
  draw,
  drawKey,
  drawLayer,
  isDark,
  type Stop,
  stopAll,
  type TaskControls,
} from "../app";
import { backdrop } from "../explore";
import type { FieldQuantity, LineChoice, SlicePlane } from "../model";
import type { Color, KeyEntry, Layer, ScalarPaint } from "../view";
import { afterDrag, answerAboutResult } from "./answer";
import { frame, hasLines, meetsMagnet, planeInUse, rectangle } from "./frame";
import { type Settings, settings } from "./settings";
import { shownAs } from "./units";

export const FINE_SAMPLES = 256;
/** A slice has the same colours in both themes, so its lines do not follow the theme either. */
const ON_PALE: Color = "#1b2230";
const ON_DEEP: Color = "#ffffff";
/** The key shows those lines on a patch of the slice's colours. */
const [PALE, DEEP]: Color[] = ["#f2efee", "#781c6d"];
/** White lines would be lost on the palest colours, so the bar runs on by this share. */
const HEADROOM = 0.3;

type Painted = Pick<Settings, "quantity" | "part">;

interface PlaneQuestion {
  plane: SlicePlane;
  painted: Painted | null;
  lines: LineChoice | null;
}

const lineChoice = () => ({ vector: settings.get("linesOf"), count: settings.get("lineCount") });

const quantityOf = ({ quantity, part }: Painted): FieldQuantity =>
  quantity === "u" ? "potential" : ({ [part]: quantity } as FieldQuantity);

function planeQuestion(): PlaneQuestion | null {
  if (!planeInUse()) return null;
  const painted = { quantity: settings.get("quantity"), part: settings.get("part") };
  return {
    plane: rectangle(FINE_SAMPLES),
    painted: settings.get("slice") ? painted : null,
    lines: hasLines("plane") ? lineChoice() : null,
  };
}

/** A coarse picture comes first. The fine one follows unless the plane is still being dragged. */
async function* askPlane({ plane, painted, lines }: PlaneQuestion, task: TaskControls) {
  const asked = { plane, quantity: painted && quantityOf(painted), lines, coarse_first: true };
  for await (const found of client.stream("on_plane", asked, task)) {
    yield { ...found, slice: painted && found.slice && { ...found.slice, ...painted } };
    if (found.plane.samples < plane.samples && !(await afterDrag(task))) return;
  }
}

export const onPlane = answerAboutResult("Slice", planeQuestion, askPlane);

const inSpace = answerAboutResult(
  "Field lines",
  () => (hasLines("space") ? ([frame(), lineChoice()] as const) : null),
  async function* (asked, task) {
    if (await afterDrag(task)) yield client.request("lines_in_space", asked, task);
  },
);

export const lines = computed(() => inSpace.answer.value ?? onPlane.answer.value?.lines ?? null);

export const slicePaint = computed((): ScalarPaint | null => {
  const slice = onPlane.answer.value?.slice;
  if (!slice) return null;
  const { symbol, unit, factor } = shownAs(slice.quantity);
  const isLength = slice.quantity !== "u" && slice.part === "length";
  const name = isLength ? `Field |${symbol}|` : `Field ${symbol}, ${slice.part}`;
  const fixed = settings.get("range");
  const log = isLength && settings.get("log") && (!fixed || fixed[0] > 0);
  const [least, most] = slice.range.map((end) => factor * end);
  const low = isLength && !log ? 0 : least;
  const headroom = isLength && hasLines("plane") ? HEADROOM : 0;
  const high = log ? most * (most / low) ** headroom : most * (1 + headroom);
  return {
    values: slice.values.map((value) => factor * value),
    title: slice.quantity === "u" ? "Potential u" : name,
    unit,
    map: isLength ? "heat" : "diverging",
    log,
    range: fixed ?? [low, high],
    contours: settings.get("contours"),
  };
});

function sliceLayer(): Layer | null {
  const [plane, paint] = [onPlane.answer.value?.plane, slicePaint.value];
  if (!plane || !paint) return null;
  const { origin, u, v, samples } = plane;
  // A plane that passes the magnet by would hide it.
  const opacity = meetsMagnet() ? 1 : 0.85;
  return { kind: "image", origin, u, v, columns: samples, rows: samples, paint, opacity };
}

const lineColour = computed((): Color => {
  if (hasLines("space")) return "ink";
  // The dark theme's ink would vanish where the lines cross the body's palest colours.
  if (!slicePaint.value) return isDark.value ? "muted" : "ink";
  return slicePaint.value.map === "heat" ? ON_DEEP : ON_PALE;
});

/** Among white lines, a white outline would be just one more. */
const outlineColour = computed((): Color => {
  if (!slicePaint.value) return "ink";
  return slicePaint.value.map === "heat" && !hasLines("plane") ? ON_DEEP : ON_PALE;
});

function linesLayer(): Layer | null {
  if (!lines.value?.starts.length) return null;
  const { positions, starts } = lines.value;
  return { kind: "lines", positions, starts, paint: lineColour.value, width: 1.5 };
}

/** Without a slice, the lines would seem to end in mid-air where the plane does. */
function borderLayer(): Layer | null {
  const plane = onPlane.answer.value?.plane;
  if (!plane || slicePaint.value || !hasLines("plane")) return null;
  const { origin, u, v } = plane;
  const corner = (s: number, t: number) => origin.map((at, axis) => at + s * u[axis] + t * v[axis]);
  const positions = [corner(0, 0), corner(1, 0), corner(1, 1), corner(0, 1), corner(0, 0)].flat();
  return { kind: "lines", positions, starts: [0], paint: "muted", width: 1 };
}

function marksLayer(): Layer | null {
  if (!lines.value?.markTails.length) return null;
  const [{ markTails, markVectors, flatMarks }, paint] = [lines.value, lineColour.value];
  return flatMarks.length > 0
    ? { kind: "triangles", positions: flatMarks, paint, fill: 1 }
    : { kind: "arrows", positions: markTails, vectors: markVectors, paint, width: 3 };
}

function key(): KeyEntry[] | null {
  if (!lines.value?.starts.length) return null;
  const { vector, isProjected } = lines.value;
  const label = `Lines of ${vector.toUpperCase()}${isProjected ? ", projected on the plane" : ""}`;
  const color = lineColour.value;
  const ground = color === ON_DEEP ? DEEP : color === ON_PALE ? PALE : undefined;
  return [{ label, color, ground, mark: "arrow" }];
}

function bodyGivesWay(): typeof backdrop.value {
  const plane = planeInUse();
  return {
    ...(plane && { cut: meetsMagnet() ? plane : null }),
    isPlain: settings.get("slice"),
    outline: outlineColour.value,
    isVeiled: hasLines("space"),
  };
}

export function drawPicture(): Stop {
  const setBackdrop = (wanted: typeof backdrop.value) => {
    backdrop.value = wanted;
  };
  return stopAll(
    onPlane.start(),
    inSpace.start(),
    draw(setBackdrop, bodyGivesWay, {}),
    drawLayer("field/slice", sliceLayer),
    drawLayer("field/border", borderLayer),
    drawLayer("field/lines", linesLayer),
    drawLayer("field/marks", marksLayer),
    drawKey("field/lines", key),
  );
}
