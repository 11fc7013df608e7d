// What colours the body.

import { computed, signal } from "@preact/signals";
import { body, client, follow, type Stop, solved } from "../app";
import type { Solved } from "../model";
import type { Color, KeyEntry, Paint, ScalarPaint } from "../view";
import { shown } from "./live";
import { AXES, look } from "./look";
import { perVector } from "./vectors";

/** µ₀ in mT per A/m. */
const MILLITESLA = 4e-4 * Math.PI;
/** Paul Tol's muted scheme: safe for colour-blind readers, and apart from near, far and target. */
const REGION_COLOURS: readonly Color[] = [
  "#44aa99",
  "#ddcc77",
  "#6655aa",
  "#cc6677",
  "#117733",
  "#88ccee",
  "#999933",
  "#aa4499",
];

export const regionColour = (index: number) => REGION_COLOURS[index % REGION_COLOURS.length];

/** How to show H in the unit that the user chose: its symbol, and what to multiply A/m by. */
export function fieldUnit(): { symbol: string; unit: string; factor: number } {
  const unit = look.get("fieldUnit");
  return unit === "mT"
    ? { symbol: "µ₀H", unit, factor: MILLITESLA }
    : { symbol: "H", unit, factor: 1 };
}

function fieldPaint(h: Float64Array): ScalarPaint {
  const component = look.get("component");
  const { symbol, unit, factor } = fieldUnit();
  if (component === "all") {
    const values = perVector(h, (vector) => factor * Math.hypot(...vector));
    return { values, title: `Field |${symbol}|`, unit, map: "sequential" };
  }
  const axis = AXES.indexOf(component);
  const values = perVector(h, (vector) => factor * vector[axis]);
  return { values, title: `Field ${symbol}, ${component}`, unit };
}

function mAtNodes({ m, m_at_jumps }: Solved): Float64Array {
  const all = new Float64Array(m.length + m_at_jumps.length);
  all.set(m);
  all.set(m_at_jumps, m.length);
  return all;
}

/** The numbers that colour the body, or null where directions or regions do. */
export const scalarPaint = computed((): ScalarPaint | null => {
  const [result, colour, component] = [shown.value, look.get("colour"), look.get("component")];
  if (!result || colour === "region") return null;
  if (colour === "u") return { values: result.u, title: "Potential u", unit: "A" };
  if (colour === "h") return fieldPaint(result.h);
  if (component === "all") return null;
  const axis = AXES.indexOf(component);
  return {
    values: perVector(mAtNodes(result), (m) => m[axis]),
    title: `Magnetization m, ${component}`,
  };
});

/** Each vertex's index in `summary.materials`. It is fetched only while it is shown. */
const regions = signal<{ of: Solved["body"]; indices: Uint32Array } | null>(null);

export function fetchRegions(): Stop {
  return follow(
    () => (look.get("colour") === "region" ? solved.value : null),
    async (of, { isNewest }) => {
      const indices = await client.request("regions", null);
      if (isNewest()) regions.value = { of: of.body, indices };
    },
  );
}

export function bodyPaint(): Paint {
  const result = shown.value;
  if (!result) return "body";
  if (scalarPaint.value) {
    const range = look.get("range");
    const isOrdered = range !== null && range[0] < range[1];
    const contours = look.get("contours");
    return { ...scalarPaint.value, range: isOrdered ? range : undefined, contours };
  }
  if (look.get("colour") === "m") return { directions: mAtNodes(result), title: "Direction of m" };
  if (regions.value?.of !== body.value) return "body";
  const none = result.summary.materials.length;
  const { length } = REGION_COLOURS;
  const categories = regions.value.indices.map((at) => (at < none ? at % length : length));
  return { categories, palette: [...REGION_COLOURS, "body"] };
}

export function regionKey(): KeyEntry[] | null {
  const materials = solved.value?.summary.materials ?? [];
  if (look.get("colour") !== "region") return null;
  const key: KeyEntry[] = materials
    .slice(0, REGION_COLOURS.length)
    .map(({ region }, index) => ({ label: region, color: regionColour(index) }));
  const others = materials.length - key.length;
  if (others > 0) key.push({ label: `${others} more, in the same colours`, color: "background" });
  const hasRest = regions.value?.indices.includes(materials.length);
  return hasRest ? [...key, { label: "In no region", color: "body" }] : key;
}
