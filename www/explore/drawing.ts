// The result in the 3D view, as the View panel sets it.

import { computed } from "@preact/signals";
import {
  draw,
  drawBody,
  drawKey,
  drawLayer,
  drawnBody,
  drawPaint,
  drawStyle,
  drawVectors,
  isDark,
  octree,
  type Stop,
  stopAll,
  view,
} from "../app";
import { format } from "../ui";
import {
  type Color,
  type Isosurfaces,
  type KeyEntry,
  type Layer,
  type Plane,
  SLATE,
  type VectorArrows,
} from "../view";
import { backdrop } from "./backdrop";
import { shown } from "./live";
import { look } from "./look";
import { bodyPaint, fetchRegions, regionKey } from "./paint";
import { rowsOf } from "./vectors";

const GHOST = 0.12;
const VEILED = 0.45;
const GREEN = "#009e73";
/** Each faces the opening camera, so that the cut face is in sight. */
const CUT_NORMALS = { x: [1, 0, 0], y: [0, -1, 0], z: [0, 0, 1] } as const;

const isPlain = computed(() => backdrop.value.isPlain);
const outline = computed(() => backdrop.value.outline ?? "ink");
const isVeiled = computed(() => backdrop.value.isVeiled);

function cuttingPlane(): Plane | null {
  if (backdrop.value.cut !== undefined) return backdrop.value.cut;
  const axis = look.get("cut");
  if (axis === "off" || !drawnBody.value) return null;
  const sign = look.get("cutFlipped") ? -1 : 1;
  const [x, y, z] = CUT_NORMALS[axis].map((part) => sign * part);
  const at = look.get("cutAt");
  return view.planeAt([x, y, z], x + y + z > 0 ? at : 1 - at);
}

/** The cutting plane alone, placed on the body that `drawBody` draws. */
export const drawCut = (): Stop => draw((plane) => view.setCut(plane), cuttingPlane, null);

export const octreeDepth = computed(() => octree.value?.level.reduce((a, b) => Math.max(a, b), 0));

/** The level that is shown, or null for the leaves. */
export function shownLevel(): number | null {
  const level = look.get("level");
  return level === null ? null : Math.min(level, octreeDepth.value ?? 0);
}

const shownCells = computed(() => {
  if (!octree.value || !look.get("octree")) return null;
  const { parent, level } = octree.value;
  const [wanted, parents] = [shownLevel(), new Set(parent)];
  return [...level.keys()].filter((at) =>
    wanted === null ? !parents.has(at) : level[at] === wanted,
  );
});

function octreeLayer(): Layer | null {
  if (!octree.value || !shownCells.value) return null;
  const bounds = rowsOf(octree.value.bounds, 6, shownCells.value);
  return { kind: "boxes", bounds, paint: "ink", opacity: 0.6, clip: true, behind: "xray" };
}

/** What lies inside the body makes it give way. */
function opacity(): number {
  if (look.get("isosurfaces") > 0) return Math.min(look.get("opacity"), GHOST);
  return Math.min(look.get("opacity"), shownCells.value || isVeiled.value ? VEILED : 1);
}

/** A solid body is pale in both themes, so the dark theme's ink would be lost on it. */
const arrowInk = (): Color => (isDark.value && opacity() > VEILED ? SLATE : "ink");

function arrowsOfM(): VectorArrows | null {
  if (!shown.value || !look.get("arrowsM")) return null;
  // At a jump a vertex has the mean of the sides, whose direction means little where it is short.
  const scaled = shown.value.m_at_jumps.length > 0;
  return { vectors: shown.value.m, color: arrowInk(), count: look.get("arrowCount"), scaled };
}

function arrowsOfH(): VectorArrows | null {
  if (!shown.value || !look.get("arrowsH")) return null;
  const color = look.get("arrowsM") ? GREEN : arrowInk();
  return { vectors: shown.value.h, color, count: look.get("arrowCount"), scaled: true };
}

function isosurfaces(): Isosurfaces | null {
  const levels = look.get("isosurfaces");
  return shown.value?.info.tets && levels > 0 ? { values: shown.value.u, levels } : null;
}

function key(): KeyEntry[] {
  const entries = regionKey() ?? [];
  const arrows = { "Magnetization m": arrowsOfM(), "Field H, length to scale": arrowsOfH() };
  for (const [label, drawn] of Object.entries(arrows)) {
    if (drawn) entries.push({ label, color: drawn.color, mark: "arrow" });
  }
  if (shownCells.value) {
    const level = shownLevel();
    const cells = format.counted(shownCells.value.length, "cell");
    const label = `Octree ${level === null ? "leaves" : `level ${level}`}: ${cells}`;
    entries.push({ label, color: "ink", mark: "box" });
  }
  return entries;
}

/**
 * Draws the body with its paint, cut, isosurfaces, arrows and octree. While `isMuted`, the body is
 * a plain ghost, so that the caller's own colours are the only ones in the picture.
 */
export function drawResult(isMuted: () => boolean): Stop {
  const muted = computed(isMuted);
  const unlessMuted =
    <T>(describe: () => T) =>
    () =>
      muted.value ? null : describe();
  const style = () => ({
    opacity: muted.value ? GHOST : opacity(),
    sectionOpacity: isPlain.value ? 0 : null,
    outlineColor: outline.value,
    meshEdges: look.get("edges"),
  });
  return stopAll(
    drawBody(),
    drawCut(),
    fetchRegions(),
    drawPaint(() => (muted.value || isPlain.value ? "body" : bodyPaint())),
    drawStyle(style),
    draw<Isosurfaces | null>((found) => view.setIsosurfaces(found), unlessMuted(isosurfaces), null),
    drawVectors("m", unlessMuted(arrowsOfM)),
    drawVectors("h", unlessMuted(arrowsOfH)),
    drawLayer("explore/octree", unlessMuted(octreeLayer)),
    drawKey("explore", unlessMuted(key)),
  );
}
