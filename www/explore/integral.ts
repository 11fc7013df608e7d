// The integrated energy, which follows the picture, and the forces as arrows.

import { computed, signal } from "@preact/signals";
import {
  client,
  delay,
  drawKey,
  drawLayers,
  follow,
  isSolving,
  type Stop,
  solved,
  stopAll,
  type TaskControls,
} from "../app";
import type { Integrated, Solved } from "../model";
import { format } from "../ui";
import type { KeyEntry, Layer } from "../view";
import { Client } from "../worker/client";
import { live } from "./live";
import { look } from "./look";
import { sidesOf } from "./vectors";

/** The integral waits this long after a solve, so that the quicker sampled error goes first. */
const PAUSE_MS = 300;
const ARROWS = [
  { name: "force", unit: "N", color: "#cc3399" },
  { name: "torque", unit: "N m", color: "#009988" },
] as const;

const found = signal<{ of: Solved; values: Integrated | null } | null>(null);

/** How much of the integral's present level is done. */
export const integralProgress = signal(0);

/** The integral is undefined while it is under way. Atoms have none, and neither has a result whose integral failed. */
export const integrated = computed(() => {
  if (solved.value?.summary.tets === 0) return null;
  return found.value?.of === solved.value ? found.value.values : undefined;
});

/**
 * Integrates in the background. Without shared memory only a restart can stop the integral, so it
 * then gets a worker of its own, and the page's worker keeps its plan and its simulation.
 */
export function keepIntegrated(): Stop {
  const isDue = computed(() => !(isSolving.value || live.value) && integrated.value === undefined);
  let ownWorker: Client | undefined;
  const onProgress = ({ fraction }: { fraction: number }) => {
    integralProgress.value = fraction;
  };
  const integrate = async (of: Solved, { signal, isNewest }: TaskControls) => {
    onProgress({ fraction: 0 });
    await delay(PAUSE_MS);
    if (!isNewest()) return;
    if (client.runtime?.reason) ownWorker ??= new Client(1);
    const options = { experiment: of.experiment, signal, isBackground: true, onProgress };
    const values = await (ownWorker ?? client)
      .request("integrated", null, options)
      .catch(() => null);
    if (isNewest()) found.value = { of, values };
  };
  return stopAll(
    follow(() => (isDue.value ? solved.value : null), integrate, { patienceMs: 0 }),
    () => ownWorker?.close(),
  );
}

/** The regions that have a force, with what is smaller than its error set to 0. */
export const forces = computed(() => {
  const regions = Object.entries(integrated.value?.regions ?? {});
  if (regions.length < 2) return [];
  const above = (error: number) => (part: number) => (Math.abs(part) > error ? part : 0);
  return regions.map(([name, region]) => ({
    ...region,
    name,
    force: region.force.map(above(region.force_error)),
    torque: region.torque.map(above(region.torque_error)),
  }));
});

/** The longest arrow of each kind reaches less than halfway to the nearest other region. */
const arrows = computed(() => {
  const info = solved.value?.info;
  if (!info || !look.get("forces") || forces.value.length === 0) return [];
  const tails = forces.value.map(({ centroid }) => centroid.map((x) => x / info.metres_per_unit));
  const distances = tails.flatMap((a, at) =>
    tails.slice(0, at).map((b) => Math.hypot(...a.map((x, axis) => x - b[axis]))),
  );
  const size = Math.max(...sidesOf(info.bounds));
  const length = Math.max(0.15 * size, Math.min(0.4 * size, 0.46 * Math.min(...distances)));
  return ARROWS.flatMap(({ name, unit, color }) => {
    const largest = Math.max(...forces.value.map((region) => Math.hypot(...region[name])));
    if (largest === 0) return [];
    const vectors = forces.value.flatMap((region) =>
      region[name].map((x) => (x * length) / largest),
    );
    const layer: Layer = {
      kind: "arrows",
      positions: tails.flat(),
      vectors,
      paint: color,
      width: 6,
      behind: "top",
    };
    const label = `${format.capitalised(name)}, up to ${format.spoken(format.si(largest, unit))}`;
    const key: KeyEntry = { label, color, mark: "arrow" };
    return [{ name, layer, key }];
  });
});

export function drawForces(isMuted: () => boolean): Stop {
  const shown = () => (isMuted() || live.value ? [] : arrows.value);
  return stopAll(
    drawLayers("forces/", () =>
      Object.fromEntries(shown().map(({ name, layer }) => [name, layer])),
    ),
    drawKey("forces", () => shown().map(({ key }) => key)),
  );
}
