// Puts the open tool's scene in the 3D view.

import { computed, effect, untracked } from "@preact/signals";
import {
  drawBody,
  drawKey,
  drawLayer,
  drawLayers,
  drawnBody,
  drawPaint,
  drawStyle,
  isPhone,
  type Stop,
  stopAll,
  view,
} from "../app";
import { drawCut } from "../explore";
import type { KeyEntry, Layer } from "../view";
import { at, boxes, type Scene } from "./parts";
import { isForeign, shown, tree } from "./shown";
import { hovered } from "./state";
import { tool } from "./tools";

const PREFIX = "traversal/";
const GHOST = 0.1;

const scene = computed((): Scene | null => shown.value && tool.value.scene(shown.value));

/** A trace has only points, which are drawn as atoms are. */
function drawPoints(): Stop {
  return effect(() => {
    if (!isForeign.value || !tree.value) return untracked(drawBody);
    const cloud = { points: tree.value.points };
    view.setBody(cloud);
    drawnBody.value = cloud;
    return undefined;
  });
}

function hoveredCells(): Layer | null {
  const pair = hovered.value?.pair;
  if (!pair || !tree.value || Math.max(...pair) >= tree.value.level.length) return null;
  const paint = { categories: [0, 1], palette: ["target", "ink"] } as const;
  return boxes(tree.value, pair, { paint, width: 3, fill: 0.12, behind: "top" });
}

function hoveredLabel(): Layer | null {
  const { vertex, text } = hovered.value ?? {};
  if (vertex === undefined || !text || !tree.value) return null;
  return {
    kind: "labels",
    labels: [{ at: at(tree.value.points, vertex), text, offset: [0, -26] }],
  };
}

/** A phone's view has no room for the lines that explain a shape rather than a colour. */
function key(): KeyEntry[] | null {
  const isSpare = ({ mark }: KeyEntry) => isPhone.value && (mark === "ring" || mark === "arrow");
  return scene.value?.key.filter((entry) => !isSpare(entry)) ?? null;
}

export function drawScene(): Stop {
  const paint = computed(() => scene.value?.paint ?? "body");
  const opacity = computed(() => scene.value?.opacity ?? GHOST);
  return stopAll(
    drawPoints(),
    drawCut(),
    drawPaint(() => paint.value),
    drawStyle(() => ({ opacity: opacity.value })),
    drawLayers(PREFIX, () => scene.value?.layers ?? {}),
    drawKey("traversal", key),
    drawLayer("traversal-hover/cells", hoveredCells),
    drawLayer("traversal-hover/label", hoveredLabel),
  );
}
