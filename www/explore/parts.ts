// Changes to an assembly. A part's Ms and state are those of the region with its name.

import { type Body, type Experiment, type Part, type State, withBody, withStates } from "../model";

const PART_RESOLUTION = 15;
const UP: State = { kind: "preset", name: "uniform", values: [0, 0, 1] };
const DISK: Body = {
  kind: "shape",
  shape: { name: "disk", sizes: [20, 5] },
  resolution: PART_RESOLUTION,
  jitter: 0,
};

const partsOf = ({ body }: Experiment) => (body.kind === "assembly" ? body.parts : []);

export const withParts = (now: Experiment, parts: readonly Part[]): Experiment => ({
  ...now,
  body: { kind: "assembly", parts },
});

/** An opened mesh becomes the first part. Anything else gives way to two disk magnets. */
export function asParts(now: Experiment): Experiment {
  const empty = withBody(now, { kind: "assembly", parts: [] });
  if (now.body.kind === "file") return withNewPart({ ...empty, unit: now.unit }, now);
  const disks = {
    ...empty,
    unit: "mm" as const,
    magnetization: { ...empty.magnetization, state: UP },
  };
  const lower: Part = { name: "lower", body: DISK, turn: [0, 0, 0], gap: null, offset: [0, 0, 0] };
  return withParts(disks, [lower, { ...lower, name: "upper", gap: { axis: "z", width: 10 } }]);
}

/** Adds the body of `opened` with its file's magnetization, or else a copy of the last part's body. */
export function withNewPart(now: Experiment, opened?: Experiment): Experiment {
  const parts = partsOf(now);
  const last = parts.at(-1);
  let number = parts.length + 1;
  while (parts.some(({ name }) => name === `part ${number}`)) number++;
  const name = `part ${number}`;
  const gap = last ? (last.gap ?? { axis: "x" as const, width: 5 }) : null;
  const body = opened?.body ?? last?.body ?? DISK;
  const next = withParts(now, [...parts, { name, body, turn: [0, 0, 0], gap, offset: [0, 0, 0] }]);
  const state = opened ? opened.magnetization.state : stateOf(now, last?.name);
  return state?.kind === "field" ? withState(next, name, { kind: "field", name }) : next;
}

export const stateOf = (now: Experiment, name: string | undefined) =>
  now.magnetization.regions.findLast(({ region }) => region === name)?.state ?? null;

export function withState(now: Experiment, region: string, state: State | null): Experiment {
  const others = now.magnetization.regions.filter((set) => set.region !== region);
  const regions = state ? [...others, { region, state }] : others;
  return withStates(now, { regions });
}

/** With null, removes the part. What was set for it, or for a region within it, follows. */
export function withPartNamed(now: Experiment, old: string, name: string | null): Experiment {
  const isOwn = (region: string) => region === old || region.startsWith(`${old}/`);
  const follow = <T extends { region: string | null }>(sets: readonly T[]) =>
    sets.flatMap((set) => {
      if (set.region === null || !isOwn(set.region)) return [set];
      return name === null ? [] : [{ ...set, region: name + set.region.slice(old.length) }];
    });
  const states = follow(now.magnetization.regions).map((set) => {
    const isOwnField = set.state.kind === "field" && set.state.name === old && name !== null;
    return isOwnField ? { ...set, state: { kind: "field" as const, name } } : set;
  });
  const parts = partsOf(now)
    .flatMap((part) => (part.name !== old ? [part] : name === null ? [] : [{ ...part, name }]))
    .map((part, at) => (at === 0 ? { ...part, gap: null } : part));
  return {
    ...withParts(now, parts),
    magnetization: { ...now.magnetization, regions: states },
    materials: { ...now.materials, regions: follow(now.materials.regions) },
    ...(now.micromagnetics && {
      micromagnetics: { ...now.micromagnetics, constants: follow(now.micromagnetics.constants) },
    }),
  };
}
