// The mirror of `src/experiment`. Treat these values as immutable, so that undo can keep them.

export type Vec3 = readonly [number, number, number];
export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };
export type Unit = "m" | "mm" | "um" | "nm";

/** The one value behind a link, a saved file, a lesson step, undo and the command line's flags. */
export interface Experiment {
  readonly body: Body;
  /** The unit of the body's lengths. With null, `BodyInfo.unit` says which one was assumed. */
  readonly unit: Unit | null;
  readonly magnetization: Magnetization;
  readonly materials: Materials;
  readonly solver: Settings;
  /** With null, as many as the machine has. */
  readonly threads: number | null;
  /** The page's mode. With null, the one that the page opens in. */
  readonly mode: string | null;
  /** Whatever the page wants restored, such as the camera. Rust only carries it. */
  readonly view: { readonly [key: string]: Json };
}

/** A file that was opened. The client keeps its bytes under `id`, a hash of them. */
export interface FileRef {
  readonly name: string;
  readonly id: string;
}

/** `Catalog.shapes` lists the names and their sizes. With no sizes, it has the defaults. */
export interface Shape {
  readonly name: string;
  readonly sizes: readonly number[];
}

export type Lattice = "sc" | "bcc" | "fcc";

export type Body =
  | {
      readonly kind: "shape";
      readonly shape: Shape;
      /** Vertices along the longest side. */
      readonly resolution: number;
      /** From 0 to 1: how far inner vertices move at random. */
      readonly jitter: number;
    }
  | { readonly kind: "file"; readonly files: readonly FileRef[] }
  | {
      readonly kind: "lattice";
      readonly lattice: Lattice;
      readonly shape: Shape;
      /** Cubic cells along the longest side. */
      readonly resolution: number;
    }
  | { readonly kind: "atoms"; readonly file: FileRef };

export type State =
  /** `Catalog.presets` lists the names and their values. Values left off the end take defaults. */
  | { readonly kind: "preset"; readonly name: string; readonly values: readonly number[] }
  /** Three expressions in x, y and z, with commas between them. */
  | { readonly kind: "formula"; readonly text: string; readonly normalize: boolean }
  /** One of `BodyInfo.fields`. */
  | { readonly kind: "field"; readonly name: string }
  /** A CSV file with a vector per vertex. */
  | { readonly kind: "csv"; readonly file: FileRef };

/** Turns m towards `direction` within `radius` of the path. Lengths are in the body's unit. */
export interface Stroke {
  readonly path: readonly Vec3[];
  readonly radius: number;
  readonly direction: Vec3;
}

/** The state, then each region's own state in order, then the strokes in order. */
export interface Magnetization {
  readonly state: State;
  readonly regions: readonly { readonly region: string; readonly state: State }[];
  readonly strokes: readonly Stroke[];
}

/** Saturation magnetizations in A/m. */
export interface Materials {
  /** Of whatever is not set by name. With null, `Summary.default_ms` says what was assumed. */
  readonly ms: number | null;
  /** Where regions overlap, the last one wins. */
  readonly regions: readonly { readonly region: string; readonly ms: number }[];
}

export type Method = "tet" | "dipole" | "direct" | "fem-bem";
export type Rule = "fast" | "paper";
export type Accuracy = "draft" | "normal" | "precise";

export interface Settings {
  readonly method: Method;
  readonly rule: Rule;
  readonly theta: number;
  readonly order: number;
  readonly leaf: number;
}

/** The files that an experiment needs. */
export function filesOf({ body, magnetization }: Experiment): FileRef[] {
  const states = [magnetization.state, ...magnetization.regions.map(({ state }) => state)];
  const tables = states.flatMap((state) => (state.kind === "csv" ? [state.file] : []));
  if (body.kind === "file") return [...body.files, ...tables];
  return body.kind === "atoms" ? [body.file, ...tables] : tables;
}

/** Puts another body in, without the regions, strokes and fields that belonged to the old one. */
export function withBody(experiment: Experiment, body: Body): Experiment {
  const { state } = experiment.magnetization;
  const portable = state.kind === "preset" || state.kind === "formula";
  const generated = (of: Body) => of.kind === "shape" || of.kind === "lattice";
  return {
    ...experiment,
    body,
    unit: generated(body) && generated(experiment.body) ? experiment.unit : null,
    magnetization: {
      state: portable ? state : { kind: "preset", name: "uniform", values: [0, 0, 1] },
      regions: [],
      strokes: [],
    },
    materials: { ms: experiment.materials.ms, regions: [] },
  };
}
