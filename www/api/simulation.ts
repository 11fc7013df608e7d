import {
  NAMED_MATERIALS,
  type Protocol,
  type SimulationReading,
  type Vec3,
} from "../model/generated.ts";
import type { Queue } from "../worker/scheduler.ts";
import { copyFloats, copyIndices, describe, readPlan, record } from "./input.ts";
import type * as Public from "./public.ts";

function number(name: string, value: unknown): number {
  if (typeof value === "number" && Number.isFinite(value)) return value;
  throw new TypeError(`${name} must be a finite number, not ${describe(value)}`);
}

function count(name: string, value: unknown): number {
  if (Number.isInteger(value) && number(name, value) >= 0 && number(name, value) < 2 ** 31)
    return number(name, value);
  throw new TypeError(`${name} must be a whole number, not ${describe(value)}`);
}

function vector(name: string, value: unknown): Vec3 {
  const parts = Array.from((value ?? []) as Iterable<unknown>, (part) => number(name, part));
  if (parts.length === 3) return [parts[0], parts[1], parts[2]];
  throw new TypeError(`${name} must have three numbers: x, y and z`);
}

const optional = <T>(read: (name: string, value: unknown) => T, name: string, value: unknown) =>
  value === undefined ? null : read(name, value);

function material(given: unknown): unknown {
  if (typeof given !== "string") return record("a material", given);
  const named = NAMED_MATERIALS.find(({ name }) => name === given.toLowerCase());
  if (named) return named.material;
  throw new RangeError(
    `there is no material "${given}": use ${NAMED_MATERIALS.map(({ name }) => name).join(", ")}`,
  );
}

/** JSON has no NaN or infinity to pass on. */
const finite = (key: string, value: unknown) =>
  typeof value === "number" ? number(key, value) : value;

const reading = ({ mean_m, ...rest }: SimulationReading) => ({ ...rest, meanM: mean_m });

export async function createSimulation(
  queue: Queue,
  mesh: unknown,
  options: unknown,
): Promise<Public.Simulation> {
  const given = record("options", options, ["unit", "material", "regions", "demag"]);
  const { points, tets, settings } = readPlan(
    mesh,
    typeof given.demag === "object" ? given.demag : {},
  );
  const simulation = await queue.request("api_simulation", {
    points,
    tets: tets ?? copyIndices("tets", undefined),
    unit: number("unit", given.unit),
    materials: JSON.stringify([given.material].flat().map(material), finite),
    regions: optional(copyIndices, "regions", given.regions),
    settings: given.demag === false ? null : settings,
  });
  const run = async (
    options: unknown,
    keys: string[],
    read: (given: Record<string, unknown>) => Protocol,
  ) => {
    const given = record("options", options, ["m", ...keys]);
    const [m, field] = [optional(copyFloats, "m", given.m), optional(vector, "field", given.field)];
    const result = await queue.request("api_run", { simulation, m, field, protocol: read(given) });
    const { iterations, converged, notices, stray_fields: strayFields } = result.outcome;
    const readings = result.readings.map(reading);
    const time = readings.at(-1)?.time ?? 0;
    return {
      ...reading(result.last),
      time,
      m: result.m,
      readings,
      iterations,
      converged,
      notices,
      strayFields,
    };
  };
  return Object.freeze({
    relax: (options = {}) =>
      run(options, ["field", "torque", "stable", "maxIterations"], (given) => ({
        kind: "relax",
        torque: optional(number, "torque", given.torque),
        stable: Boolean(given.stable),
        max_iterations: optional(count, "maxIterations", given.maxIterations),
      })),
    evolve: (options) =>
      run(options, ["field", "alpha", "time", "every", "tolerance"], (given) => ({
        kind: "evolve",
        alpha: number("alpha", given.alpha),
        time: number("time", given.time),
        every: number("every", given.every ?? given.time),
        tolerance: optional(number, "tolerance", given.tolerance),
        relax_first: false,
      })),
    hysteresis: (options) =>
      run(options, ["from", "to", "steps", "back", "torque"], (given) => ({
        kind: "hysteresis",
        from: vector("from", given.from),
        to: vector("to", given.to),
        steps: count("steps", given.steps),
        back: Boolean(given.back),
        torque: optional(number, "torque", given.torque),
      })),
    free: () => void queue.request("api_free", simulation).catch(() => {}),
  } satisfies Public.Simulation);
}
