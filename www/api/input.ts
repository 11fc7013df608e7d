// Checks the types of what a caller passes. Lengths, values and ranges are checked in Rust.

import { type PlanInput, SETTINGS, type SolveInput } from "../model/generated.ts";
import { MAX_THREADS } from "../runtime/threads.ts";

const SETTING_TYPES = {
  ...Object.fromEntries(
    SETTINGS.map(({ key, control }) => [key, control.kind === "choice" ? "string" : "number"]),
  ),
  accuracy: "string",
};

export function readThreads(options: unknown): number | undefined {
  const { threads } = record("options", options, ["threads"]);
  if (threads === undefined) return undefined;
  const whole = typeof threads === "number" && Number.isInteger(threads);
  if (whole && threads >= 1 && threads <= MAX_THREADS) return threads;
  throw new RangeError(
    `threads must be a whole number from 1 to ${MAX_THREADS}, not ${describe(threads)}`,
  );
}

export function readPlan(mesh: unknown, settings: unknown): PlanInput {
  const { points, tets } = record("the mesh", mesh);
  const { ms, ...rest } = record("settings", settings, [...Object.keys(SETTING_TYPES), "ms"]);
  for (const [name, type] of Object.entries(SETTING_TYPES)) {
    const value = rest[name];
    if (value === undefined) continue;
    // JSON has no NaN or infinity to pass on.
    if (typeof value !== type || (type === "number" && !Number.isFinite(value))) {
      const wanted = type === "number" ? "a finite number" : "a string";
      throw new TypeError(`${name} must be ${wanted}, not ${describe(value)}`);
    }
  }
  return {
    points: copyFloats("points", points),
    tets: tets === undefined ? null : copyIndices("tets", tets),
    ms: typeof ms === "number" ? ms : null,
    ms_per_tet: ms === undefined || typeof ms === "number" ? null : copyFloats("ms", ms),
    settings: JSON.stringify(rest),
  };
}

export function readMagnetization(m: unknown): Omit<SolveInput, "plan"> {
  if (typeName(m) !== "Object") return { m: copyFloats("m", m), given_at: "vertices" };
  const { perTet, perCorner } = record("m", m, ["perTet", "perCorner"]);
  if ((perTet === undefined) === (perCorner === undefined)) {
    throw new TypeError("m must be a flat Float64Array, or have either perTet or perCorner");
  }
  if (perTet !== undefined) return { m: copyFloats("m.perTet", perTet), given_at: "tets" };
  return { m: copyFloats("m.perCorner", perCorner), given_at: "corners" };
}

/** A copy that can be handed to the worker. It holds only the view's part of a larger buffer. */
export function copyFloats(name: string, value: unknown): Float64Array {
  requireArray(name, value, "Float64Array");
  return (value as Float64Array).slice();
}

export function copyIndices(name: string, value: unknown): Uint32Array {
  requireArray(name, value, "Uint32Array");
  return (value as Uint32Array).slice();
}

function requireArray(name: string, value: unknown, type: string): void {
  if (typeName(value) === type) return;
  const convertible = Array.isArray(value) || ArrayBuffer.isView(value);
  const remedy = convertible ? `: convert it with ${type}.from(…)` : "";
  throw new TypeError(`${name} must be a flat ${type}, not ${describe(value)}${remedy}`);
}

export function record(name: string, value: unknown, keys?: string[]): Record<string, unknown> {
  if (typeName(value) !== "Object") {
    throw new TypeError(`${name} must be an object, not ${describe(value)}`);
  }
  const unknown = keys && Object.keys(value as object).find((key) => !keys.includes(key));
  if (unknown) throw new TypeError(`${name} has no "${unknown}": it takes ${keys.join(", ")}`);
  return value as Record<string, unknown>;
}

/** Unlike `instanceof`, this also knows the arrays of another frame. */
function typeName(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  return typeof value === "object" && value !== null ? typeName(value) : String(value);
}
