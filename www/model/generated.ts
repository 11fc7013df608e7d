// Written by `cargo xtask types` from the Rust definitions. Change those, not this file.

export type Vec3 = readonly [number, number, number];
export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

export type Requests = {
  readonly api_plan: { readonly argument: PlanInput, readonly reply: readonly [number, PlanFacts] },
  readonly api_potential: { readonly argument: SolveInput, readonly reply: Float64Array },
  readonly api_solve: { readonly argument: SolveInput, readonly reply: Solution },
  readonly api_free: { readonly argument: number, readonly reply: null },
  readonly api_probe: { readonly argument: readonly [SolveInput, Float64Array], readonly reply: FieldValues },
  readonly api_integrate: { readonly argument: readonly [SolveInput, Uint32Array | null], readonly reply: Integrals },
  readonly api_simulation: { readonly argument: SimulationInput, readonly reply: number },
  readonly api_run: { readonly argument: RunInput, readonly reply: RunResult },
  readonly catalog: { readonly argument: null, readonly reply: Catalog },
  readonly check_formula: { readonly argument: string, readonly reply: FormulaError | null },
  readonly complete: { readonly argument: null, readonly reply: WithFiles },
  readonly from_address: { readonly argument: string, readonly reply: WithFiles },
  readonly address: { readonly argument: null, readonly reply: string | null },
  readonly check_file_size: { readonly argument: readonly [string, number], readonly reply: null },
  readonly check_words: { readonly argument: string, readonly reply: null },
  readonly open: { readonly argument: ReadonlyArray<NamedFile>, readonly reply: Opened },
  readonly open_state: { readonly argument: readonly [NamedFile, string | null], readonly reply: WithFiles },
  readonly save: { readonly argument: null, readonly reply: Uint8Array<ArrayBuffer> },
  readonly link: { readonly argument: null, readonly reply: Link },
  readonly decide: { readonly argument: DecideQuestion, readonly reply: TraversalOutline | null },
  readonly open_trace: { readonly argument: Uint8Array<ArrayBuffer>, readonly reply: TraversalOutline },
  readonly write_trace: { readonly argument: null, readonly reply: Uint8Array<ArrayBuffer> },
  readonly reach: { readonly argument: readonly [Subject, Direction], readonly reply: Reach },
  readonly pair: { readonly argument: readonly [number, number], readonly reply: PairReport },
  readonly overhang: { readonly argument: number, readonly reply: Overhang | null },
  readonly between: { readonly argument: readonly [number, number], readonly reply: ListEntry | null },
  readonly per_vertex: { readonly argument: Measure, readonly reply: Float64Array },
  readonly matrix: { readonly argument: MatrixWindow, readonly reply: Uint16Array },
  readonly timeline: { readonly argument: number, readonly reply: Timeline },
  readonly frame: { readonly argument: TimelineMove, readonly reply: Frame },
  readonly audit: { readonly argument: null, readonly reply: Audit },
  readonly pin: { readonly argument: boolean, readonly reply: null },
  readonly compare_with_pin: { readonly argument: null, readonly reply: TraceComparison },
  readonly contributions: { readonly argument: number, readonly reply: Contributions },
  readonly convergence: { readonly argument: readonly [number, number], readonly reply: Convergence },
  readonly operator_chain: { readonly argument: readonly [number, number], readonly reply: Chain },
  readonly exact_potential: { readonly argument: null, readonly reply: Reference },
  readonly outline_study: { readonly argument: Study, readonly reply: StudyResults },
  readonly advance_study: { readonly argument: StudySoFar, readonly reply: StreamStep<StudyResults, StudySoFar> },
  readonly study_csv: { readonly argument: StudySoFar, readonly reply: string },
  readonly compare: { readonly argument: readonly [Settings, Settings], readonly reply: Differences },
  readonly charges: { readonly argument: null, readonly reply: Charges },
  readonly hat: { readonly argument: HatQuestion, readonly reply: Hat },
  readonly pieces: { readonly argument: number, readonly reply: Pieces },
  readonly series: { readonly argument: Float64Array, readonly reply: BodySeries },
  readonly series_by_order: { readonly argument: readonly [number, number, number], readonly reply: Series },
  readonly moments: { readonly argument: MomentsQuestion, readonly reply: Moments },
  readonly local_expansion: { readonly argument: LocalQuestion, readonly reply: LocalExpansion },
  readonly settled: { readonly argument: number, readonly reply: Settled },
  readonly count_work: { readonly argument: boolean, readonly reply: PairCounts },
  readonly barnes_hut: { readonly argument: Float64Array, readonly reply: ReadonlyArray<ReadonlyArray<CellId>> },
  readonly error_budget: { readonly argument: Precision, readonly reply: ErrorBudget },
  readonly time_direct_sum: { readonly argument: null, readonly reply: number },
  readonly samples: { readonly argument: Float64Array, readonly reply: Samples },
  readonly samples_along: { readonly argument: Segment, readonly reply: Samples },
  readonly on_plane: { readonly argument: PlaneQuestion, readonly reply: StreamStep<PlanePicture, PlaneQuestion> },
  readonly lines_in_space: { readonly argument: readonly [Bounds, LineChoice], readonly reply: Lines },
  readonly tensor: { readonly argument: null, readonly reply: Tensor },
  readonly export_samples: { readonly argument: Float64Array, readonly reply: Uint8Array<ArrayBuffer> },
  readonly export_slice: { readonly argument: SlicePlane, readonly reply: Uint8Array<ArrayBuffer> },
  readonly advance_simulation: { readonly argument: Advance, readonly reply: StreamStep<SimulationFrame, Advance> },
  readonly keep_simulated: { readonly argument: Float64Array, readonly reply: WithFiles },
  readonly simulation_csv: { readonly argument: readonly [Protocol, ReadonlyArray<SimulationReading>], readonly reply: string },
  readonly solve: { readonly argument: ResultKeys | null, readonly reply: ResultUpdate },
  readonly sampled_error: { readonly argument: null, readonly reply: SampledError },
  readonly integrated: { readonly argument: null, readonly reply: Integrated | null },
  readonly sources: { readonly argument: number, readonly reply: Sources | null },
  readonly regions: { readonly argument: null, readonly reply: Uint32Array },
  readonly export: { readonly argument: ResultExport, readonly reply: Uint8Array<ArrayBuffer> },
  readonly export_probes: { readonly argument: Float64Array, readonly reply: Uint8Array<ArrayBuffer> },
  readonly sweep_variables: { readonly argument: null, readonly reply: ReadonlyArray<SweepVariable> },
  readonly advance_sweep: { readonly argument: readonly [Sweep, number], readonly reply: StreamStep<SweepRow, readonly [Sweep, number]> },
  readonly sweep_csv: { readonly argument: readonly [Sweep, ReadonlyArray<SweepRow>], readonly reply: string },
};

export type Acceptable = { readonly list: string, readonly pairs: number, readonly point_pairs: number,
/**
 * The one with the most pairs of points.
 */
readonly largest: readonly [number, number], };

/**
 * A named choice of theta, order and leaf size.
 */
export type Accuracy = "draft" | "normal" | "precise";

/**
 * What the adaptive rule has made of a pair's radii.
 */
export type Adapted = {
/**
 * To the furthest corner of the source's tetrahedra.
 */
readonly source_reach: number, readonly target_margin: number, readonly source_margin: number,
/**
 * Whether the target counts as half the source, being smaller than that.
 */
readonly is_target_raised: boolean, };

export type Advance = { readonly protocol: Protocol,
/**
 * How many readings the page has. With none, a new run starts.
 */
readonly known: number | null, };

/**
 * The first stage of a plan that has to be redone when the setting changes.
 */
export type Affects = "everything" | "tree" | "traversal" | "expansions";

/**
 * The energy density K (1 - (m . e)^2), where e is the axis at length 1.
 */
export type Anisotropy = {
/**
 * In J/m^3.
 */
readonly k: number, readonly axis: Vec3, };

/**
 * What had to be assumed to fit a file's positions to a part.
 */
export type Assumption = { readonly "kind": "centred" } | { readonly "kind": "own_frame" } | { readonly "kind": "unit", readonly metres: number, };

/**
 * Everything that is wrong with a trace.
 */
export type Audit = { readonly sound: boolean,
/**
 * Pairs of points.
 */
readonly missed_pairs: number, readonly doubled_pairs: number,
/**
 * False if the trace was so faulty that counting those two stopped early.
 */
readonly counted_all: boolean,
/**
 * Pairs of cells that break their list's rule.
 */
readonly theta_pairs: number,
/**
 * Cells with a point beyond a radius.
 */
readonly radius_cells: number,
/**
 * Cells that reach outside their parent.
 */
readonly nesting_cells: number,
/**
 * At most [`Self::MOST_FINDINGS`] of each kind.
 */
readonly findings: ReadonlyArray<Finding>, readonly listed_all: boolean,
/**
 * All the faults, with the largest group first.
 */
readonly groups: ReadonlyArray<FaultGroup>, readonly profile: TraceProfile, };

export type Axis = { readonly label: string,
/**
 * Empty for a pure number.
 */
readonly unit: string, readonly log: boolean, };

export type Body = { readonly "kind": "shape", readonly shape: Shape, readonly resolution: number, readonly jitter: number, } | { readonly "kind": "file", readonly files: ReadonlyArray<FileRef>, } | { readonly "kind": "lattice", readonly lattice: Lattice, readonly shape: Shape, readonly resolution: number, } | { readonly "kind": "atoms", readonly file: FileRef, } | { readonly "kind": "assembly", readonly parts: ReadonlyArray<Part>, };

export type BodyArrays = { readonly points: Float64Array,
/**
 * Empty for atoms.
 */
readonly tets: Uint32Array, };

export type BodyHit = { readonly vertex: number, readonly point: Vec3, readonly normal: Vec3, readonly onSection: boolean, };

/**
 * What `tetrapole info --json` prints. Lengths are in the body's unit.
 */
export type BodyInfo = { readonly format: string, readonly vertices: number, readonly tets: number,
/**
 * The volume of all elements, with the air.
 */
readonly volume: number,
/**
 * For a curved shape: the mesh's volume over the true one, less 1. Of parts, the worst.
 */
readonly volume_error: number | null, readonly bounds: Bounds, readonly unit: string, readonly unit_reason: string, readonly metres_per_unit: number, readonly regions: { readonly [key in string]: number }, readonly vectors: { readonly [key in string]: FieldMean },
/**
 * The same fields, in the file's order.
 */
readonly fields: ReadonlyArray<FieldInfo>, readonly grid?: readonly [number, number, number], readonly empty_cells?: number,
/**
 * Whether the tetrahedra fill equal boxes, so that a state can be written as OVF.
 */
readonly is_grid: boolean, readonly quality: Quality | null, readonly notices: ReadonlyArray<string>, };

/**
 * The whole body's series, with the sphere outside which it converges.
 */
export type BodySeries = { readonly center: Vec3, readonly radius: number, readonly at: Series, };

/**
 * An axis-aligned box.
 */
export type Bounds = { readonly min: Vec3, readonly max: Vec3, };

/**
 * A condition on a step.
 */
export type Breakpoint = { readonly "on": "cell", readonly "value": number } | { readonly "on": "pair", readonly "value": readonly [number, number] } | { readonly "on": "far" } | { readonly "on": "near" } | { readonly "on": "split" } | { readonly "on": "level", readonly "value": number } | { readonly "on": "near-miss", readonly "value": number } | { readonly "on": "broken" };

export type Breakpoints = { readonly list: ReadonlyArray<Breakpoint>,
/**
 * Whether a step must meet all of them, rather than any.
 */
readonly all: boolean, };

/**
 * What can be chosen, as the solver defines it.
 */
export type Catalog = { readonly shapes: ReadonlyArray<Entry>, readonly presets: ReadonlyArray<Entry>,
/**
 * What an address without words stands for.
 */
readonly defaults: Experiment, };

/**
 * A cell's place in [`Octree::cells`].
 */
export type CellId = number;

/**
 * How one source vertex's m becomes potential at one target vertex.
 */
export type Chain = {
/**
 * The pair of cells that carries it: target and source.
 */
readonly pair: readonly [number, number], readonly exact: number,
/**
 * A single P2P if the pair is near.
 */
readonly links: ReadonlyArray<ChainLink>,
/**
 * The powers of x, y and z that each coefficient belongs to, lowest degree first.
 */
readonly terms: ReadonlyArray<readonly [number, number, number]>, };

export type ChainLink = { readonly operator: Operator,
/**
 * The cell that holds the expansion afterwards. For L2P and P2P, the target's leaf.
 */
readonly cell: number,
/**
 * The potential at the target, if this expansion were evaluated there.
 */
readonly value: number,
/**
 * All as potentials, with r the cell's source radius: M_n / r^(|n| + 1), or L_n r^|n| / n!.
 * For L2P, each term's share of `value`.
 */
readonly coefficients: ReadonlyArray<number>, };

/**
 * The charges whose Coulomb potential is u.
 */
export type Charges = {
/**
 * The faces across which M jumps: the skin, and interfaces.
 */
readonly faces: ReadonlyArray<ReadonlyArray<Vec3>>,
/**
 * The jump in M . n, at the middle of each.
 */
readonly sigma: ReadonlyArray<number>,
/**
 * -div M at each vertex, as a mean over its tetrahedra.
 */
readonly rho: ReadonlyArray<number>,
/**
 * The integrals of |sigma| and of |rho|.
 */
readonly on_surface: number, readonly in_volume: number,
/**
 * The signed sum of both, which the divergence theorem makes zero.
 */
readonly net: number, };

export type Chart = {
/**
 * A word or two, for a tab.
 */
readonly name: string, readonly title: string,
/**
 * How to read it.
 */
readonly note: string, readonly x: Axis, readonly y: Axis, readonly curves: ReadonlyArray<Curve>, };

/**
 * A result beside the right value.
 */
export type Check = { readonly name: string, readonly value: number, readonly right: number, };

/**
 * The exact demagnetizing factors of a shape of one material, along its axes.
 */
export type ClosedForm = {
/**
 * Whose formula it is.
 */
readonly source: string, readonly factors: Vec3, };

export type ComparedSide = { readonly energy: number, readonly energy_reduced: number | null,
/**
 * The error of u against the direct sum, at a sample of vertices.
 */
readonly error: number, readonly setup_s: number, readonly potential_s: number, readonly bytes: number, };

/**
 * What one pair of cells adds.
 */
export type Contribution = { readonly target: number, readonly source: number, readonly value: number,
/**
 * `value` less the exact integrals of the same sources.
 */
readonly error: number,
/**
 * The radii's sum over the distance.
 */
readonly ratio: number, };

/**
 * Every contribution to one vertex's potential.
 */
export type Contributions = { readonly vertex: number, readonly near: ReadonlyArray<Contribution>,
/**
 * The far cells that add the most error come first.
 */
readonly far: ReadonlyArray<Contribution>, readonly near_sum: number, readonly far_sum: number,
/**
 * What the jumps in m add, if it has any. They are summed apart from these lists.
 */
readonly jumps: number | null,
/**
 * The solver's u less those sums: what its `precision` and its shorter near integrals cost, and
 * its series for the jumps.
 */
readonly rounding: number, readonly precision: Precision, readonly solver: number, readonly exact: number, };

export type Control = { readonly "kind": "choice", readonly options: ReadonlyArray<readonly [string, string]>, } | { readonly "kind": "slider", readonly min: number, readonly max: number, readonly step: number, };

/**
 * How far M2L from one cell to another is from the exact integrals, whether or not it is used.
 */
export type Convergence = {
/**
 * At how many of the target's vertices: all, unless the cells are large.
 */
readonly samples: number,
/**
 * The root mean square of the exact potential there.
 */
readonly exact: number,
/**
 * The error's root mean square, for each order from 1. Empty if the cells share their centre.
 */
readonly errors: ReadonlyArray<number>,
/**
 * The error's largest size at any one vertex, for each order.
 */
readonly worst: ReadonlyArray<number>, };

/**
 * The energy density K (a^2 b^2 + b^2 c^2 + c^2 a^2), with m's components along a cube's edges.
 */
export type CubicAnisotropy = {
/**
 * In J/m^3.
 */
readonly k: number,
/**
 * Two of the edges. Of the second, only the part across the first counts.
 */
readonly axes: readonly [Vec3, Vec3], };

export type Curve = { readonly label: string,
/**
 * Tells curves apart. The page has the colours.
 */
readonly colour: number, readonly line: LineStyle, readonly points: ReadonlyArray<Point>,
/**
 * The slope of log y against log x.
 */
readonly slope: number | null, };

export type DecideQuestion = { readonly settings: Settings,
/**
 * The body and the Ms of each tetrahedron. Without them, the last body is kept.
 */
readonly body: readonly [BodyArrays, Float64Array] | null, };

/**
 * A pair of cells and what becomes of it.
 */
export type Decided = { readonly target: number, readonly source: number, readonly verdict: Verdict,
/**
 * The one that takes the pair, unless it is split.
 */
readonly list: number | null, };

export type Differences = {
/**
 * At each vertex.
 */
readonly u: Float64Array,
/**
 * The length of the difference at each vertex.
 */
readonly h: Float64Array, readonly sides: readonly [ComparedSide, ComparedSide],
/**
 * The L2 norm of the difference over that of the second.
 */
readonly relative_u: number, readonly relative_h: number,
/**
 * The largest difference at a vertex.
 */
readonly max_u: number, readonly max_h: number, };

export type Direction = "sources" | "targets";

/**
 * One thing that a user does to an experiment. Where `region` or `part` is None, it means the whole body.
 */
export type Edit = { readonly "kind": "body", readonly body: Body, readonly shared: Shared, } | { readonly "kind": "shape", readonly part: string | null, readonly shape: Shape, } | { readonly "kind": "resolution", readonly resolution: number, } | { readonly "kind": "jitter", readonly jitter: number, } | { readonly "kind": "lattice", readonly lattice: Lattice | null, } | { readonly "kind": "unit", readonly unit: Unit | null, } | { readonly "kind": "make_parts", readonly unit: Unit | null, } | { readonly "kind": "add_part", readonly name: string | null, readonly body: Body, readonly gap: Gap | null, readonly has_state: boolean, } | { readonly "kind": "copy_part", readonly part: string, readonly gap: Gap | null, } | { readonly "kind": "rename_part", readonly part: string, readonly name: string, } | { readonly "kind": "remove_part", readonly part: string, } | { readonly "kind": "turn", readonly part: string, readonly turn: Vec3, } | { readonly "kind": "move", readonly part: string, readonly offset: Vec3, } | { readonly "kind": "gap", readonly part: string, readonly gap: Gap | null, } | { readonly "kind": "state", readonly region: string | null, readonly state: StateSpec | null, } | { readonly "kind": "clear_states" } | { readonly "kind": "normalize", readonly normalize: boolean, } | { readonly "kind": "simulated", readonly parts: ReadonlyArray<Simulated>, } | { readonly "kind": "paint", readonly part: string | null, readonly pose: Pose, readonly stroke: Stroke, } | { readonly "kind": "clear_strokes" } | { readonly "kind": "material", readonly region: string | null, readonly properties: Properties, } | { readonly "kind": "named_material", readonly region: string | null, readonly name: string, } | { readonly "kind": "clear_ms", readonly region: string | null, } | { readonly "kind": "clear_material", readonly region: string | null, } | { readonly "kind": "field", readonly field: Vec3, } | { readonly "kind": "alpha", readonly alpha: number, } | { readonly "kind": "demag", readonly demag: boolean, } | { readonly "kind": "accuracy", readonly accuracy: Accuracy, } | { readonly "kind": "setting", readonly key: keyof Settings, readonly value: Json, } | { readonly "kind": "threads", readonly threads: number | null, };

/**
 * The terms of the energy, in J.
 */
export type Energies = { readonly demag: number, readonly exchange: number,
/**
 * Uniaxial and cubic together.
 */
readonly anisotropy: number, readonly dmi: number, readonly zeeman: number, readonly total: number, };

export type Entry = { readonly name: string, readonly label: string, readonly about: string, readonly parameters: ReadonlyArray<Parameter>, };

/**
 * One body's reduced energy, with one approximation more at each step.
 */
export type ErrorBudget = {
/**
 * The integrated energy, which has only the mesh's error.
 */
readonly integrated: number,
/**
 * The lumped energy from the direct sum's u at the vertices.
 */
readonly lumped: number,
/**
 * The lumped energy from the FMM's u, in 64 bits.
 */
readonly truncated: number,
/**
 * The lumped energy from the FMM's u, at the precision that was asked for.
 */
readonly rounded: number, };

/**
 * What the user has said. Only [`Experiment::apply`] changes it.
 */
export type Experiment = { readonly body: Body,
/**
 * The unit of the body's lengths. If it is not given, the session assumes one.
 */
readonly unit: Unit | null, readonly magnetization: Magnetization, readonly materials: Materials, readonly micromagnetics: Micromagnetics, readonly solver: Settings,
/**
 * If the number is not given, the solver uses a thread for each core.
 */
readonly threads: number | null,
/**
 * The page's mode, if it is not the one that the page opens in.
 */
readonly mode: string | null,
/**
 * Whatever the page wants restored, such as the camera. Rust only carries it.
 */
readonly view: { readonly [key in string]: Json }, };

/**
 * What the lists hold of a pair of cells.
 */
export type Fate = "far" | "near" | "split" | "inside" | "missed";

export type Fault = "missed" | "doubled" | "theta" | "radius" | "nesting";

/**
 * Faults of one kind, in one list, between the same levels.
 */
export type FaultGroup = { readonly fault: Fault, readonly list: string | null, readonly target_level: number | null, readonly source_level: number | null,
/**
 * Pairs of cells, or for a fault of one cell, cells.
 */
readonly count: number,
/**
 * The one that is furthest from its rule, or else the largest.
 */
readonly worst: Finding, };

export type FieldInfo = { readonly name: string, readonly location: Location, readonly mean: Vec3, readonly max_length: number, };

export type FieldMean = { readonly on: Location, readonly mean: Vec3, };

/**
 * One number of a sample.
 */
export type FieldQuantity = "potential" | { readonly "length": FieldVector } | { readonly "x": FieldVector } | { readonly "y": FieldVector } | { readonly "z": FieldVector };

export type FieldValues = {
/**
 * The scalar potential, one value per point.
 */
readonly u: Float64Array,
/**
 * H = -grad u, as x, y, z per point.
 */
readonly h: Float64Array, };

export type FieldVector = "h" | "b";

/**
 * Stands for a file in an experiment, which so stays small enough to copy at every edit.
 */
export type FileRef = { readonly name: string,
/**
 * The 64-bit FNV-1a hash of the bytes, in hexadecimal. Stored formats depend on it.
 */
readonly id: string, };

export type Finding = { readonly fault: Fault,
/**
 * The cell at fault, or the pair's, by its index in its own tree. Only missed points may lie in no cell.
 */
readonly target: number | null, readonly source: number | null,
/**
 * The ids of the target and the source cell, where they have any.
 */
readonly target_id: string | null, readonly source_id: string | null,
/**
 * The list that has the pair.
 */
readonly list: string | null,
/**
 * The point that is furthest outside.
 */
readonly point: number | null, readonly message: string, };

/**
 * Where a part lies among the positions of a file that holds its state.
 */
export type Fit = { readonly pose: Pose, readonly assumptions: ReadonlyArray<Assumption>,
/**
 * The part's shape when a simulation first started from the file. The file may still give Ms, so
 * from then on it is stretched with the shape, as the simulated state is.
 */
readonly shape: Shape | null, };

/**
 * What is wrong with a formula, and where.
 */
export type FormulaError = { readonly message: string,
/**
 * The characters at fault, counted from 0 in UTF-16 as JavaScript does. `end` is excluded.
 */
readonly start: number, readonly end: number, };

/**
 * The traversal just after one step.
 */
export type Frame = {
/**
 * The step's number, from 0.
 */
readonly index: number, readonly step: Decided, readonly test: MacTest,
/**
 * In place of `test`, for a trace with rules of its own.
 */
readonly rules: ReadonlyArray<RuleTest>,
/**
 * The pair whose split gave this step. `None` for the roots.
 */
readonly opened: Decided | null,
/**
 * Whether `opened` came off the stack for this step.
 */
readonly popped: boolean,
/**
 * The top is last.
 */
readonly stack: ReadonlyArray<Decided>,
/**
 * The pairs of `opened` that are still to come.
 */
readonly waiting: ReadonlyArray<readonly [number, number]>, readonly tally: Tally,
/**
 * Whether a breakpoint holds here.
 */
readonly is_break: boolean, };

/**
 * Puts a part's bounding box behind that of the part before, in line along an axis.
 */
export type Gap = { readonly axis: GapAxis, readonly width: number, };

export type GapAxis = "x" | "y" | "z";

export type GivenAt = "vertices" | "tets" | "corners";

/**
 * What one vertex adds to u, and what a point dipole of the same moment would.
 */
export type Hat = {
/**
 * The tetrahedra that have the vertex as a corner.
 */
readonly tets: ReadonlyArray<ReadonlyArray<Vec3>>,
/**
 * The rest has an entry per point.
 */
readonly exact: ReadonlyArray<number>, readonly dipole: ReadonlyArray<number>, readonly error: ReadonlyArray<number>, };

export type HatQuestion = { readonly vertex: number, readonly points: Float64Array, };

/**
 * What lies under a pixel, in the mesh's coordinates.
 */
export type Hits = { readonly body: BodyHit | null, readonly layer: LayerHit | null, };

/**
 * The memory that one part of a plan holds.
 */
export type Holding = { readonly name: string, readonly bytes: number, };

export type Integrals = {
/**
 * -1/2 times the integral of M . H.
 */
readonly energy: number,
/**
 * The energy over Ms^2 V, with the largest Ms and the magnetic volume.
 */
readonly energyReduced: number,
/**
 * An estimate of the energy's relative error, from integration and series together.
 */
readonly error: number,
/**
 * By their number.
 */
readonly regions: ReadonlyArray<RegionIntegrals>, };

/**
 * What integrating over the magnet gives, in SI.
 */
export type Integrated = {
/**
 * -mu0 / 2 times the integral of M . H, in J.
 */
readonly energy: number,
/**
 * E / (mu0 Ms² V), with the largest Ms and the magnetic volume.
 */
readonly energy_reduced: number,
/**
 * An estimate of the energy's relative error, from integration and series together.
 */
readonly error: number,
/**
 * By name. A connected body that is in no region is "body 1", "body 2" and so on.
 */
readonly regions: { readonly [key in string]: RegionResult }, readonly seconds: number, readonly notices: ReadonlyArray<string>, };

/**
 * Simple, body-centred or face-centred cubic.
 */
export type Lattice = "sc" | "bcc" | "fcc";

export type LayerHit = { readonly name: string, readonly item: number, readonly point: Vec3, };

/**
 * How many points the leaves hold, apart from the empty ones.
 */
export type Leaves = { readonly count: number, readonly empty: number, readonly least: number, readonly median: number, readonly most: number,
/**
 * The cell that holds most.
 */
readonly fullest: number, };

export type LineChoice = { readonly vector: FieldVector, readonly count: number, };

export type LineStyle = "solid" | "plain" | "dashed" | "bound" | "front";

export type Lines = { readonly vector: FieldVector,
/**
 * The lines' points, end to end.
 */
readonly positions: Float64Array,
/**
 * The index of each line's first point.
 */
readonly starts: Uint32Array,
/**
 * Arrows that show the direction.
 */
readonly markTails: Float64Array, readonly markVectors: Float64Array,
/**
 * For lines in a plane, the same arrows as triangles in it.
 */
readonly flatMarks: Float64Array,
/**
 * Whether the field leaves the plane, so that the lines follow only its part in it.
 */
readonly isProjected: boolean, };

/**
 * An address with the experiment's files inside, or why they do not fit in one.
 */
export type Link = { readonly "address": string } | { readonly "refusal": string };

/**
 * A pair and its place in the file.
 */
export type ListEntry = { readonly list: number,
/**
 * The kind of the entry's list, unless the entry is the reverse of an M2P or a P2L pair.
 */
readonly kind: ListKind, readonly is_reversed: boolean, readonly index: number, readonly target: number, readonly source: number, };

export type ListKind = "p2p" | "m2l" | "m2p" | "p2l";

export type ListWork = { readonly name: string, readonly kind: ListKind, readonly accept: ReadonlyArray<string>,
/**
 * Pairs of cells. A mutual one counts twice.
 */
readonly pairs: number, readonly point_pairs: number,
/**
 * The source's level, with the same two counts.
 */
readonly by_level: ReadonlyArray<readonly [number, number, number]>, };

/**
 * One cell's local expansion, after some of its far cells have added to it.
 */
export type LocalExpansion = {
/**
 * The far cells of this cell and of its ancestors, in the order in which they add: largest first.
 */
readonly far: ReadonlyArray<CellId>,
/**
 * At each point: the potential of the far cells that have added, and the polynomial.
 */
readonly exact: ReadonlyArray<number>, readonly polynomial: ReadonlyArray<number>,
/**
 * The polynomial's value at the cell's centre, and its slopes there along x and y.
 */
readonly leading: readonly [number, number, number], };

export type LocalQuestion = { readonly cell: CellId,
/**
 * How many of its far cells have added to it.
 */
readonly added: number, readonly points: Float64Array, };

/**
 * Where a field's vectors sit.
 */
export type Location = "vertex" | "cell";

/**
 * The MAC's two sides for one pair.
 */
export type MacTest = { readonly target_radius: number, readonly source_radius: number, readonly distance: number, readonly theta: number,
/**
 * The pair passes at any larger theta. Infinite for cells with the same centre.
 */
readonly flip: number, readonly passes: boolean,
/**
 * False where the rule decides without asking.
 */
readonly is_asked: boolean,
/**
 * Only the adaptive rule has these figures.
 */
readonly adapted: Adapted | null, };

/**
 * The constants of a magnetic material, in SI.
 */
export type MagneticMaterial = {
/**
 * In A/m. Air has 0.
 */
readonly ms: number,
/**
 * A in J/m, for the energy density A |grad m|^2.
 */
readonly exchange: number, readonly anisotropy: Anisotropy, readonly cubic: CubicAnisotropy,
/**
 * Interfacial D in J/m^2, for D (mz div m - m . grad mz), where z is the axis of the part.
 */
readonly dmi: number, };

/**
 * How m is made: from the state, each region's own state, a simulation's, and the strokes, in that order.
 */
export type Magnetization = { readonly state: StateSpec,
/**
 * Where regions overlap, the last one wins.
 */
readonly regions: ReadonlyArray<RegionState>,
/**
 * The m that a simulation came to, part by part. Ms still follows the states.
 */
readonly simulated?: ReadonlyArray<Simulated>, readonly strokes: ReadonlyArray<Stroke>, };

/**
 * The material properties that the user has set.
 */
export type Materials = {
/**
 * The named material that the whole body was given. Its Ms then holds throughout, whereas an Ms
 * by itself only scales the pattern of Ms that a file may have.
 */
readonly name?: string,
/**
 * In the order in which they were set, since the last value wins where regions overlap.
 */
readonly regions: ReadonlyArray<RegionMaterial>, readonly ms?: number, readonly exchange?: number, readonly anisotropy?: Anisotropy, readonly cubic?: CubicAnisotropy, readonly dmi?: number, };

/**
 * A square of the matrix, whose rows are targets and whose columns are sources, in tree order.
 */
export type MatrixWindow = {
/**
 * The square's corner, counted from the first target and the first source.
 */
readonly target: number, readonly source: number,
/**
 * In points.
 */
readonly span: number,
/**
 * Along each side.
 */
readonly pixels: number, };

/**
 * Something to count at each target.
 */
export type Measure = "near" | "m2l" | "diverging" | "changed" | "error";

export type Measured = { readonly vertices: number, readonly threads: number, readonly setup_s: number | null,
/**
 * The time for u alone, from a plan that is at hand.
 */
readonly potential_s: number | null, readonly bytes: number | null,
/**
 * The bytes by what holds them.
 */
readonly storage: ReadonlyArray<readonly [string, number]>, readonly precision: string | null,
/**
 * The reduced energy from the lumped H.
 */
readonly energy_reduced: number | null,
/**
 * The reduced energy from the direct H.
 */
readonly energy_direct: number | null,
/**
 * The relative L2 error of u against the direct sum, at a sample of vertices.
 */
readonly error: number | null,
/**
 * What a simulation gave, as x and y of its chart.
 */
readonly curve: ReadonlyArray<readonly [number, number]>, };

/**
 * Which solver computes the potential.
 */
export type Method = "tet" | "dipole" | "direct" | "fem-bem";

/**
 * The conditions of a simulation.
 */
export type Micromagnetics = {
/**
 * The applied mu0 H, in tesla.
 */
readonly field: Vec3,
/**
 * Gilbert's damping.
 */
readonly alpha: number,
/**
 * Whether the stray field acts.
 */
readonly demag: boolean, };

/**
 * Q_n, the sum of q d^n, where d is a pole's place from the centre.
 */
export type Moment = {
/**
 * What each pole adds.
 */
readonly terms: ReadonlyArray<number>, readonly sum: number,
/**
 * By M2M from the moments about the origin, without another look at the poles.
 */
readonly shifted: number, };

export type Moments = { readonly moments: ReadonlyArray<Moment>, readonly exact: ReadonlyArray<number>, readonly series: ReadonlyArray<number>, };

export type MomentsQuestion = { readonly cluster: Poles, readonly wanted: ReadonlyArray<readonly [number, number, number]>,
/**
 * Leaves only this moment's term in the series.
 */
readonly only: readonly [number, number, number] | null, readonly points: Float64Array, };

/**
 * A way along the timeline. None goes past either end.
 */
export type Move = { readonly "move": "stay" } | { readonly "move": "play", readonly "by": number } | { readonly "move": "over" } | { readonly "move": "next" } | { readonly "move": "previous" };

export type NamedFile = { readonly name: string, readonly bytes: Uint8Array<ArrayBuffer>, };

export type NamedMaterial = { readonly name: string, readonly label: string, readonly material: MagneticMaterial,
/**
 * Where the values come from. They hold at room temperature.
 */
readonly source: string, };

/**
 * An entry per cell in each array but `order`. In the solver's own tree, cell 0 is the root.
 */
export type Octree = {
/**
 * -1 for a root.
 */
readonly parent: Int32Array, readonly level: Uint32Array,
/**
 * A cell holds the vertices `order[start]` to `order[start + count - 1]`.
 */
readonly start: Uint32Array, readonly count: Uint32Array,
/**
 * Six numbers per cell: the lowest corner, then the highest.
 */
readonly bounds: Float64Array,
/**
 * Three numbers per cell: the centre of its expansions.
 */
readonly center: Float64Array, readonly sourceRadius: Float64Array, readonly targetRadius: Float64Array, readonly order: Uint32Array, };

/**
 * What a file turned out to be. The first four give the next experiment to solve.
 */
export type Opened = { readonly "kind": "mesh" } & WithFiles | { readonly "kind": "atoms" } & WithFiles | { readonly "kind": "vectors" } & WithFiles | { readonly "kind": "experiment" } & WithFiles | { readonly "kind": "probes", readonly name: string, readonly points: Float64Array, } | { readonly "kind": "trace", readonly name: string, readonly bytes: Uint8Array<ArrayBuffer>, };

export type Operator = "P2M" | "M2M" | "M2L" | "L2L" | "L2P" | "P2P";

/**
 * One of the two is there.
 */
export type Outcome = { readonly measured?: Measured | null, readonly refused?: string | null, };

/**
 * Why a cell's source radius is more than its vertices need: their hat functions reach to the far
 * corners of their tetrahedra.
 */
export type Overhang = {
/**
 * The point that sets the source radius, before any change by the adaptive rule.
 */
readonly furthest: Vec3,
/**
 * How many tetrahedra have corners both in the cell and outside it.
 */
readonly count: number,
/**
 * The first `setting` of `tets` reach the source radius.
 */
readonly setting: number,
/**
 * Up to [`Self::MOST_TETS`] of them, those that reach furthest first.
 */
readonly tets: ReadonlyArray<ReadonlyArray<Vec3>>, };

export type Overview = {
/**
 * None for a trace with rules of its own.
 */
readonly theta: number | null, readonly work: Work, readonly lists: ReadonlyArray<ListWork>, readonly has_steps: boolean,
/**
 * The relative L2 error of a trace's values, if it has exact ones beside them.
 */
readonly error: number | null,
/**
 * How many far pairs have a source at each level.
 */
readonly far_by_level: ReadonlyArray<number>,
/**
 * Far pairs whose spheres touch, so that their series need not converge.
 */
readonly diverging: number,
/**
 * The far pairs whose series converge slowest, with the ratio by which they do.
 */
readonly worst: ReadonlyArray<readonly [ListEntry, number]>, };

/**
 * A pair's cells in each trace that has them.
 */
export type PairChange = { readonly before: readonly [number, number] | null, readonly after: readonly [number, number] | null, readonly point_pairs: number, };

export type PairCounts = { readonly vertices: number, readonly near_pairs: number, readonly m2l_pairs: number, readonly cells: number, readonly leaves: number,
/**
 * The counts of Barnes-Hut's near pairs and M2P, if they were asked for.
 */
readonly barnes_hut: readonly [number, number] | null, };

export type PairReport = { readonly target: number, readonly source: number, readonly test: MacTest,
/**
 * In place of `test`, for a trace with rules of its own.
 */
readonly rules: ReadonlyArray<RuleTest>,
/**
 * By about this factor the error falls with each order, if the pair is far.
 */
readonly ratio: number, readonly fate: Fate,
/**
 * The first few entries that cover all of the pair. A sound trace has one at most.
 */
readonly covering: ReadonlyArray<ListEntry>,
/**
 * The solver's decisions from the roots towards the pair, and the theta at which each flips.
 * The list ends early if the traversal never meets the pair, and is empty for a file's trace.
 */
readonly splits: ReadonlyArray<readonly [Decided, number]>, };

export type Parameter = { readonly label: string, readonly default: number, readonly kind: ParameterKind, };

export type ParameterKind = "length" | "share" | "number" | "integer";

/**
 * One body of an assembly.
 */
export type Part = { readonly name: string,
/**
 * A shape or a mesh file.
 */
readonly body: Body,
/**
 * In degrees: about x, then about y, then about z.
 */
readonly turn: Vec3, readonly gap: Gap | null, readonly offset: Vec3,
/**
 * Whether the part's file is read in the assembly's unit, even if it states another.
 */
readonly takes_unit?: boolean, };

/**
 * Where a part is. A body that is no assembly has one part, without a name.
 */
export type PartPlace = { readonly name: string | null, readonly first_vertex: number, readonly pose: Pose, };

/**
 * A step's number in each trace. One of them lacks it if the other goes on alone.
 */
export type Parting = { readonly before: number | null, readonly after: number | null, readonly message: string, };

export type Piece = { readonly corners: ReadonlyArray<Vec3>,
/**
 * The piece's share of the tetrahedron's volume, which is negative if the piece is subtracted.
 */
readonly share: number,
/**
 * At the target, with the piece's sign.
 */
readonly potential: number, };

/**
 * One tetrahedron as a signed sum of four, each with the target as its apex over one face.
 */
export type Pieces = { readonly tet: ReadonlyArray<Vec3>, readonly target: Vec3,
/**
 * The potential at the target, integrated in one go.
 */
readonly whole: number, readonly pieces: readonly [Piece, Piece, Piece, Piece],
/**
 * The sum of the pieces' potentials.
 */
readonly sum: number, };

export type PlanFacts = {
/**
 * The memory that the plan holds.
 */
readonly bytes: number,
/**
 * Pairs of vertices that interact directly.
 */
readonly nearPairs: number,
/**
 * Pairs of cells that interact by expansion.
 */
readonly m2lPairs: number,
/**
 * The stages of planning.
 */
readonly timings: ReadonlyArray<Timing>,
/**
 * The settings in force, with the defaults filled in.
 */
readonly settings: Settings, };

export type PlanInput = { readonly points: Float64Array, readonly tets: Uint32Array | null,
/**
 * At most one of these two is given.
 */
readonly ms: number | null, readonly ms_per_tet: Float64Array | null,
/**
 * A JSON object with any of the settings, and `accuracy`.
 */
readonly settings: string, };

export type PlanePicture = { readonly plane: SlicePlane, readonly slice: Slice | null, readonly lines: Lines | null, };

export type PlaneQuestion = { readonly plane: SlicePlane, readonly quantity: FieldQuantity | null, readonly lines: LineChoice | null,
/**
 * Whether a coarse picture should come before the fine one, unless that is at hand.
 */
readonly coarse_first: boolean, };

export type Point = { readonly x: number, readonly y: number,
/**
 * The row that has its experiment.
 */
readonly row: number, };

/**
 * A few point charges, to be expanded about a centre. The potential of each is q / R.
 */
export type Poles = {
/**
 * Each one's place and charge.
 */
readonly poles: ReadonlyArray<readonly [readonly [number, number, number], number]>, readonly center: readonly [number, number, number], readonly order: number, };

/**
 * The map from a part's own coordinates to those of an assembly, or of a file that holds its state.
 */
export type Pose = {
/**
 * The length of the part's own unit.
 */
readonly scale: number,
/**
 * Column by column.
 */
readonly rotation: ReadonlyArray<number>,
/**
 * The place of the part's own origin.
 */
readonly origin: Vec3, };

/**
 * How a plan rounds.
 */
export type Precision = "half" | "single" | "double";

/**
 * A kind of state with its numbers. Those left off the end take their defaults.
 */
export type Preset = { readonly name: PresetKind, readonly values: ReadonlyArray<number>, };

export type PresetKind = "uniform" | "along" | "vortex" | "flower" | "domains" | "bloch" | "neel" | "skyrmion" | "halbach" | "hedgehog" | "random";

/**
 * A camera in a viewport: the perspective map between the unit frame and pixels, y down.
 */
export type Projection = { readonly right: Vec3, readonly up: Vec3,
/**
 * Towards the eye.
 */
readonly back: Vec3,
/**
 * At the target's depth.
 */
readonly pixelsPerUnit: number, };

/**
 * Some of the constants of a [`Material`]. Those that are left out keep the value that they had.
 */
export type Properties = { readonly ms?: number, readonly exchange?: number, readonly anisotropy?: Anisotropy, readonly cubic?: CubicAnisotropy, readonly dmi?: number, };

/**
 * What to do with a magnet. [`Simulation`]'s methods of the same names say more.
 */
export type Protocol = { readonly "kind": "relax", readonly torque: number | null,
/**
 * Whether to leave a state that only its symmetry holds up.
 */
readonly stable: boolean, readonly max_iterations: number | null, } | { readonly "kind": "evolve", readonly alpha: number, readonly time: number, readonly every: number,
/**
 * The error in m that a step may add.
 */
readonly tolerance: number | null,
/**
 * Whether to relax without the applied field first.
 */
readonly relax_first: boolean, } | { readonly "kind": "hysteresis", readonly from: Vec3, readonly to: Vec3, readonly steps: number, readonly back: boolean, readonly torque: number | null, };

/**
 * How well shaped a mesh's tetrahedra are, by their mean ratio: 1 if regular, 0 if flat.
 */
export type Quality = { readonly worst: number, readonly mean: number,
/**
 * Tetrahedra per tenth of the scale.
 */
readonly histogram: readonly [number, number, number, number, number, number, number, number, number, number], readonly shortest_edge: number, readonly longest_edge: number, readonly inverted: number, readonly flat: number, };

export type Reach = {
/**
 * How each vertex is reached, as one of `KIND`.
 */
readonly kinds: Uint8Array<ArrayBuffer>,
/**
 * The cell on the points' own side, and its partner.
 */
readonly near: ReadonlyArray<readonly [number, number]>, readonly far: ReadonlyArray<readonly [number, number]>,
/**
 * The kind of each near pair, and then of each far one.
 */
readonly pair_kinds: ReadonlyArray<number>,
/**
 * How many points there are of each kind.
 */
readonly counts: ReadonlyArray<number>, };

export type Reference = { readonly u: Float64Array, readonly standIn: StandIn | null, };

export type RegionIntegrals = {
/**
 * The region's part of the energy.
 */
readonly energy: number,
/**
 * The force from all the other regions.
 */
readonly force: readonly [number, number, number],
/**
 * The torque from all the other regions, about the centroid.
 */
readonly torque: readonly [number, number, number],
/**
 * An estimate of the length of the force's error.
 */
readonly forceError: number, readonly torqueError: number, readonly centroid: readonly [number, number, number], };

export type RegionMaterial = { readonly region: string, readonly ms?: number, readonly exchange?: number, readonly anisotropy?: Anisotropy, readonly cubic?: CubicAnisotropy, readonly dmi?: number, };

/**
 * One region's part of the energy, and the force and torque on it, in SI.
 */
export type RegionResult = { readonly energy: number,
/**
 * The force from all the other regions.
 */
readonly force: Vec3,
/**
 * The torque from all the other regions, about the centroid.
 */
readonly torque: Vec3,
/**
 * An estimate of the length of the force's error.
 */
readonly force_error: number, readonly torque_error: number, readonly centroid: Vec3, };

export type RegionState = { readonly region: string, readonly state: StateSpec, };

export type RegionSummary = { readonly region: string, readonly tets: number,
/**
 * The Ms that the region was given, in A/m. A region that overlaps it may override that.
 */
readonly ms: number, };

/**
 * A file format for a result. Everything in the file is SI.
 */
export type ResultExport = "csv" | "vtu" | "octree" | "ovf";

/**
 * Hashes of the inputs of those parts of a result that seldom change.
 */
export type ResultKeys = { readonly body: string, readonly ms: string, readonly nodes: string, readonly octree: string, };

/**
 * A result, without the parts that the page has already.
 */
export type ResultUpdate = { readonly keys: ResultKeys, readonly body: BodyArrays | null,
/**
 * Ms per tetrahedron, or per atom, in A/m. It is 0 in the air.
 */
readonly ms: Float64Array | null,
/**
 * For an m that jumps: the node at each corner of each tetrahedron. Else it is empty.
 */
readonly nodes: Uint32Array | null,
/**
 * The direct sum and FEM/BEM have none.
 */
readonly octree: Octree | null, readonly values: ResultValues, };

export type ResultValues = {
/**
 * Three numbers per vertex. Zero in the air, and the mean where m jumps.
 */
readonly m: Float64Array,
/**
 * Three numbers for each of the nodes that follow the vertices.
 */
readonly m_at_jumps: Float64Array,
/**
 * The potential per vertex, in A.
 */
readonly u: Float64Array,
/**
 * Three numbers per vertex, in A/m.
 */
readonly h: Float64Array, readonly info: BodyInfo, readonly parts: ReadonlyArray<PartPlace>, readonly summary: Summary, };

/**
 * How the tree is built and walked.
 */
export type Rule = "fast" | "paper" | "adaptive";

/**
 * One of a list's inequalities, with a pair's numbers.
 */
export type RuleTest = { readonly list: number, readonly text: string,
/**
 * The values of the variables that the rule uses.
 */
readonly values: ReadonlyArray<readonly [string, number]>, readonly left: number, readonly sign: string, readonly right: number,
/**
 * Within rounding.
 */
readonly holds: boolean, };

/**
 * One experiment of a study, and what is measured on it.
 */
export type Run = { readonly series: string,
/**
 * If it names a number of threads, the caller runs it on a pool of that size.
 */
readonly experiment: Experiment, };

export type RunInput = { readonly simulation: number, readonly m: Float64Array | null, readonly field: readonly [number, number, number] | null, readonly protocol: Protocol, };

export type RunResult = { readonly m: Float64Array, readonly last: SimulationReading, readonly readings: ReadonlyArray<SimulationReading>, readonly outcome: SimulationOutcome, };

/**
 * The relative L2 error of u against the direct sum, over some of the vertices.
 */
export type SampledError = { readonly error: number, readonly samples: number, };

export type Samples = { readonly points: Float64Array, readonly u: Float64Array,
/**
 * Three numbers per point, like `b`.
 */
readonly h: Float64Array, readonly b: Float64Array, };

export type Segment = { readonly from: Vec3, readonly to: Vec3, readonly count: number, };

/**
 * An entry per point in each.
 */
export type Series = { readonly exact: ReadonlyArray<number>, readonly series: ReadonlyArray<number>, readonly error: ReadonlyArray<number>, };

export type Setting = {
/**
 * The field's name, which is also the flag and the word.
 */
readonly key: keyof Settings,
/**
 * The field's doc comment.
 */
readonly help: string, readonly label: string, readonly affects: Affects, readonly control: Control, };

/**
 * How to solve. Build it from [`Settings::default`] or [`Accuracy::settings`].
 */
export type Settings = {
/**
 * Which solver computes the potential: an FMM, the exact sum over all pairs, or FEM/BEM.
 */
readonly method: Method,
/**
 * How cells are sized and paired: by the error that each can cause, tightly, or as published.
 */
readonly rule: Rule,
/**
 * Cells interact by expansion if their radii add up to less than theta times their distance.
 */
readonly theta: number,
/**
 * The highest total degree that the expansions keep, from 1 to 10.
 */
readonly order: number,
/**
 * The most vertices in a leaf cell.
 */
readonly leaf: number, };

/**
 * Pairs of a target and a source cell.
 */
export type Settled = { readonly far: ReadonlyArray<readonly [CellId, CellId]>, readonly near: ReadonlyArray<readonly [CellId, CellId]>, };

/**
 * A kind of shape with its sizes. With no sizes, it has the kind's defaults.
 */
export type Shape = { readonly name: ShapeKind, readonly sizes: ReadonlyArray<number>, };

export type ShapeKind = "box" | "sphere" | "ellipsoid" | "disk" | "ring" | "l" | "film" | "bilayer" | "pair" | "graded";

/**
 * What a new body has in common with the one that it replaces.
 */
export type Shared = { readonly unit: boolean, readonly regions: ReadonlyArray<string>,
/**
 * Whether the two are meshes of one solid, so that strokes and states on a mesh can be kept.
 */
readonly solid: boolean, };

/**
 * The m that a simulation left in one part, with the mesh that it was made on.
 */
export type Simulated = {
/**
 * A table of m at each vertex of `body`, in the part's own frame.
 */
readonly file: FileRef,
/**
 * None unless the experiment's body is an assembly.
 */
readonly part: string | null,
/**
 * The part as it was then. Version 1 did not record it, so the session fills it in on opening.
 */
readonly body: Body | null, };

export type SimulationFrame = {
/**
 * Per node: the vertices, and then the further nodes of the state that it started from.
 */
readonly m: Float64Array,
/**
 * In A and A/m. They are 0 without a stray field.
 */
readonly u: Float64Array, readonly h: Float64Array, readonly new_readings: ReadonlyArray<SimulationReading>, readonly now: SimulationReading, readonly outcome: SimulationOutcome, readonly progress: number, };

export type SimulationInput = { readonly points: Float64Array, readonly tets: Uint32Array,
/**
 * In metres.
 */
readonly unit: number,
/**
 * A JSON list.
 */
readonly materials: string, readonly regions: Uint32Array | null,
/**
 * The settings of the stray field's solver, as in a plan. Without them there is no stray field.
 */
readonly settings: string | null, };

/**
 * How a relaxation, an evolution or a loop went.
 */
export type SimulationOutcome = {
/**
 * The steps down the energy, or those in time that end in a stray field.
 */
readonly iterations: number,
/**
 * How often the stray field was evaluated.
 */
readonly stray_fields: number,
/**
 * Whether it came to its end, and every relaxation reached its torque.
 */
readonly converged: boolean,
/**
 * The largest angle between neighbouring vertices, in degrees.
 */
readonly largest_angle: number,
/**
 * Reasons not to trust the result.
 */
readonly notices: ReadonlyArray<string>, };

/**
 * The figures of one state.
 */
export type SimulationReading = {
/**
 * In seconds since the evolution began, or 0.
 */
readonly time: number,
/**
 * The applied mu0 H, in tesla.
 */
readonly field: Vec3,
/**
 * The mean over the magnet's volume.
 */
readonly mean_m: Vec3, readonly energies: Energies,
/**
 * The largest length of m x mu0 H, in tesla.
 */
readonly torque: number, };

export type Slice = {
/**
 * Row after row, each along the plane's `u`.
 */
readonly values: Float64Array,
/**
 * Ends for a colour bar, which leave out singular places.
 */
readonly range: readonly [number, number], };

/**
 * A rectangle from `origin` along the perpendicular sides `u` and `v`.
 */
export type SlicePlane = { readonly origin: Vec3, readonly u: Vec3, readonly v: Vec3,
/**
 * Along each side, its ends included.
 */
readonly samples: number, };

export type Solution = { readonly energy: number,
/**
 * The energy over Ms^2 V, with the largest Ms and the magnetic volume. Bare points have none.
 */
readonly energyReduced: number | null,
/**
 * The stages of this solve.
 */
readonly timings: ReadonlyArray<Timing>,
/**
 * The scalar potential, one value per point.
 */
readonly u: Float64Array,
/**
 * H = -grad u, as x, y, z per point.
 */
readonly h: Float64Array, };

export type SolveInput = { readonly plan: number, readonly m: Float64Array, readonly given_at: GivenAt, };

/**
 * Cells of the octree, by how they act on one vertex.
 */
export type Sources = { readonly leaf: CellId, readonly near: ReadonlyArray<CellId>,
/**
 * Pairs of the vertex's leaf or an ancestor, and the source cell.
 */
readonly far: ReadonlyArray<readonly [CellId, CellId]>, };

/**
 * A step of planning or solving.
 */
export type Stage = "tree" | "traversal" | "elements" | "integrals" | "moments" | "upward" | "downward" | "near" | "lumping" | "assembly" | "factorisation" | "double-layer" | "neumann" | "dirichlet" | "jumps" | "stencils";

export type StageTime = { readonly stage: string, readonly seconds: number, };

/**
 * The FMM that took the direct sum's place on a large body.
 */
export type StandIn = { readonly settings: Settings,
/**
 * The stand-in shows the error of settings whose theta^(order + 1) is at least this.
 */
readonly serves_from: number, };

/**
 * A state as the user names it, before it is put on a mesh.
 */
export type StateSpec = { readonly "kind": "preset" } & Preset | { readonly "kind": "formula", readonly text: string, readonly normalize: boolean, } | { readonly "kind": "field", readonly name: string, } | { readonly "kind": "file", readonly file: FileRef,
/**
 * The session fills this in when the file is chosen, so that the state then moves with its part.
 */
readonly fit: Fit | null, };

export type StoredFile = { readonly id: string, readonly bytes: Uint8Array<ArrayBuffer>, };

/**
 * The reply of a request that gives a stream of results. Between two steps the worker is free for
 * other requests, and the stream can be stopped even where there is no shared memory.
 */
export type StreamStep<T, A> = { readonly value: T,
/**
 * The argument that asks for the next step, if there is one.
 */
readonly next: A | null, };

/**
 * Turns m towards `direction` within `radius` of a path. All three are in its part's own frame.
 */
export type Stroke = { readonly path: ReadonlyArray<Vec3>, readonly radius: number, readonly direction: Vec3,
/**
 * The part that it was painted on, if the body is an assembly.
 */
readonly part?: string,
/**
 * The shape as it was then. When that is resized, the stroke is stretched with it.
 */
readonly shape?: Shape, };

/**
 * Which study, and how far it goes.
 */
export type Study = { readonly name: StudyName,
/**
 * The most vertices that a cube may have. The smallest cube has [`Study::MIN_VERTICES`].
 */
readonly max_vertices: number, readonly max_threads: number,
/**
 * Where the trade-off study stops.
 */
readonly min_theta: number, };

export type StudyName = "time" | "energy" | "threads" | "storage" | "tradeoff" | "problem3" | "problem4" | "macrospin" | "dmi";

/**
 * A study as far as it has come.
 */
export type StudyResults = { readonly study: StudyName,
/**
 * How many rows there will be.
 */
readonly total: number, readonly rows: ReadonlyArray<StudyRow>, readonly charts: ReadonlyArray<Chart>, readonly checks: ReadonlyArray<Check>, readonly next?: Run, };

export type StudyRow = { readonly series: string,
/**
 * If it names a number of threads, the caller runs it on a pool of that size.
 */
readonly experiment: Experiment, readonly measured?: Measured | null, readonly refused?: string | null, };

/**
 * All that a study's state is. It travels with each request, so a study can change workers.
 */
export type StudySoFar = { readonly study: Study, readonly rows: ReadonlyArray<Outcome>, };

/**
 * A vertex goes by its number in the mesh, and a point of a file by its place there.
 */
export type Subject = { readonly "kind": "vertex", readonly "index": number } | { readonly "kind": "cell", readonly "index": number };

/**
 * What `tetrapole solve --json` prints, in SI.
 */
export type Summary = { readonly vertices: number, readonly tets: number,
/**
 * Lumped at the vertices, as in the paper.
 */
readonly energy: number,
/**
 * E / (mu0 Ms² V), with the largest Ms and the magnetic volume. Atoms from a file have none.
 */
readonly energy_reduced: number | null, readonly near_pairs: number, readonly m2l_pairs: number,
/**
 * How long the plan took, even if this solve reused it.
 */
readonly setup_s: number, readonly solve_s: number, readonly bytes: number, readonly threads: number, readonly setup_stages: ReadonlyArray<StageTime>, readonly solve_stages: ReadonlyArray<StageTime>, readonly storage: ReadonlyArray<Holding>,
/**
 * The precision of the stored coefficients.
 */
readonly precision: Precision, readonly default_ms: number, readonly max_ms: number, readonly materials: ReadonlyArray<RegionSummary>, readonly magnetic_volume: number,
/**
 * The mean over the magnetic volume, like `mean_h`.
 */
readonly mean_m: Vec3, readonly mean_h: Vec3,
/**
 * The volume that several bodies share, and that so counts more than once.
 */
readonly overlap_volume: number, readonly notices: ReadonlyArray<string>,
/**
 * Which solver computes the potential: an FMM, the exact sum over all pairs, or FEM/BEM.
 */
readonly method: Method,
/**
 * How cells are sized and paired: by the error that each can cause, tightly, or as published.
 */
readonly rule: Rule,
/**
 * Cells interact by expansion if their radii add up to less than theta times their distance.
 */
readonly theta: number,
/**
 * The highest total degree that the expansions keep, from 1 to 10.
 */
readonly order: number,
/**
 * The most vertices in a leaf cell.
 */
readonly leaf: number, };

export type Sweep = {
/**
 * The key of the variable.
 */
readonly key: string, readonly from: number, readonly to: number,
/**
 * How many values, with both ends.
 */
readonly steps: number,
/**
 * Whether to find the demagnetizing factors too.
 */
readonly tensor: boolean,
/**
 * Where to take H, in the body's unit.
 */
readonly probe: Vec3 | null, };

/**
 * One number, in SI.
 */
export type SweepReading = {
/**
 * Such as "Force on top". The readings of one quantity share a plot.
 */
readonly quantity: string,
/**
 * Such as "z". It is empty if the quantity has only one curve.
 */
readonly curve: string, readonly unit: string, readonly value: number, };

/**
 * What one step gave.
 */
export type SweepRow = {
/**
 * The value of the variable, in `unit`.
 */
readonly value: number, readonly unit: string, readonly readings: ReadonlyArray<SweepReading>, readonly notices: ReadonlyArray<string>, };

/**
 * A number of an experiment that a sweep can vary.
 */
export type SweepVariable = {
/**
 * Such as `diameter`, `top.gap` or `top.turn.x`.
 */
readonly key: string, readonly kind: VariableKind, readonly value: number, };

/**
 * The decisions so far.
 */
export type Tally = { readonly far: number, readonly near: number, readonly splits: number,
/**
 * The pairs of vertices that the far and near pairs stand for.
 */
readonly settled: number, };

/**
 * The demagnetizing tensor N: a uniform m has the energy m·N·m / 2 times the integral of Ms².
 *
 * For one material this is the usual one, with a mean H of -N M. The exact trace is 1 for any
 * shape and any materials, so what is missing from it is numerical error.
 */
export type Tensor = {
/**
 * Row i holds the i-th component of the response to m along x, y and z.
 */
readonly rows: readonly [Vec3, Vec3, Vec3], readonly trace: number,
/**
 * For a mesh, an estimate of the largest relative error on the diagonal, from integration and
 * series. How well the mesh fits a curved shape is no part of it.
 */
readonly error: number | null, readonly closed_form: ClosedForm | null, };

export type Timeline = { readonly steps: number,
/**
 * The far, near and split decisions in each stretch.
 */
readonly profile: ReadonlyArray<readonly [number, number, number]>, };

export type TimelineMove = { readonly from: number, readonly how: Move, readonly stops: Breakpoints, };

/**
 * How long a stage took, by the wall clock.
 */
export type Timing = { readonly stage: Stage, readonly seconds: number, };

/**
 * Which pairs differ between two traces of the same points. Cells are matched by the points that
 * they hold, so their numbers may differ, and so may the trees.
 */
export type TraceComparison = { readonly before: Work, readonly after: Work, readonly same_tree: boolean, readonly unchanged: number,
/**
 * The transitions that at least one pair made.
 */
readonly transitions: ReadonlyArray<Transition>,
/**
 * The first decision on which they differ, if both hold their steps.
 */
readonly parting: Parting | null, };

/**
 * Where the work is, and where some could be saved.
 */
export type TraceProfile = { readonly lists: ReadonlyArray<ListWork>,
/**
 * For the one tree, or for the targets' and the sources'.
 */
readonly leaves: ReadonlyArray<Leaves>,
/**
 * Near pairs that a far list's rule would have accepted, by the first such list.
 */
readonly acceptable: ReadonlyArray<Acceptable>, };

/**
 * The pairs that went from one list to another. `None` is no list: the pair is split, or is
 * part of a larger one. Unless both traces name their lists alike, there are only `far` and `near`.
 */
export type Transition = { readonly from: string | null, readonly to: string | null, readonly count: number,
/**
 * The changes with the most pairs of points, up to [`Comparison::MOST_LISTED`].
 */
readonly largest: ReadonlyArray<PairChange>, };

export type TraversalOutline = { readonly tree: Tree, readonly overview: Overview, };

/**
 * Cells in any order, under any number of roots.
 */
export type Tree = {
/**
 * By vertex, not in tree order.
 */
readonly points: Float64Array,
/**
 * Where the sources have a tree of their own, their points and cells start at these. Else 0.
 */
readonly firstSource: number, readonly firstSourceCell: number,
/**
 * What a trace with ids or with two trees calls each cell.
 */
readonly names: ReadonlyArray<string> | null,
/**
 * -1 for a root.
 */
readonly parent: Int32Array, readonly level: Uint32Array,
/**
 * A cell holds the vertices `order[start]` to `order[start + count - 1]`.
 */
readonly start: Uint32Array, readonly count: Uint32Array,
/**
 * Six numbers per cell: the lowest corner, then the highest.
 */
readonly bounds: Float64Array,
/**
 * Three numbers per cell: the centre of its expansions.
 */
readonly center: Float64Array, readonly sourceRadius: Float64Array, readonly targetRadius: Float64Array, readonly order: Uint32Array, };

export type Unit = "m" | "cm" | "mm" | "um" | "nm";

export type VariableKind = "length" | "angle" | "integer" | "number";

/**
 * What a traversal does with a pair of cells.
 */
export type Verdict = "far" | "near" | "split-target" | "split-source" | "split";

/**
 * An experiment with the files that it needs. The page keeps those, to hand them to any worker.
 */
export type WithFiles = { readonly experiment: Experiment, readonly files: ReadonlyArray<StoredFile>, };

/**
 * What a trace asks of a solver.
 */
export type Work = { readonly points: number, readonly cells: number,
/**
 * Pairs of cells in all far lists.
 */
readonly m2l_pairs: number,
/**
 * Pairs of cells.
 */
readonly p2p_pairs: number,
/**
 * Pairs of points.
 */
readonly near_pairs: number, };

export const SETTINGS: readonly Setting[] = [
  {
    "key": "method",
    "help": "Which solver computes the potential: an FMM, the exact sum over all pairs, or FEM/BEM.",
    "label": "Method",
    "affects": "everything",
    "control": {
      "kind": "choice",
      "options": [
        [
          "tet",
          "Tet FMM"
        ],
        [
          "dipole",
          "Mag FMM"
        ],
        [
          "direct",
          "Direct sum"
        ],
        [
          "fem-bem",
          "FEM/BEM"
        ]
      ]
    }
  },
  {
    "key": "rule",
    "help": "How cells are sized and paired: by the error that each can cause, tightly, or as published.",
    "label": "Rule",
    "affects": "tree",
    "control": {
      "kind": "choice",
      "options": [
        [
          "adaptive",
          "Adaptive"
        ],
        [
          "fast",
          "Fast"
        ],
        [
          "paper",
          "Paper"
        ]
      ]
    }
  },
  {
    "key": "theta",
    "help": "Cells interact by expansion if their radii add up to less than theta times their distance.",
    "label": "Theta",
    "affects": "traversal",
    "control": {
      "kind": "slider",
      "min": 0.1,
      "max": 1.5,
      "step": 0.01
    }
  },
  {
    "key": "order",
    "help": "The highest total degree that the expansions keep, from 1 to 10.",
    "label": "Order",
    "affects": "expansions",
    "control": {
      "kind": "slider",
      "min": 1.0,
      "max": 10.0,
      "step": 1.0
    }
  },
  {
    "key": "leaf",
    "help": "The most vertices in a leaf cell.",
    "label": "Leaf size",
    "affects": "tree",
    "control": {
      "kind": "slider",
      "min": 1.0,
      "max": 128.0,
      "step": 1.0
    }
  }
];

export const PROBLEM_WORDS: readonly string[] = [
  "shape",
  "part",
  "turn",
  "gap",
  "move",
  "lattice",
  "resolution",
  "jitter",
  "unit",
  "m",
  "normalize",
  "material",
  "exchange",
  "anisotropy",
  "cubic",
  "dmi",
  "ms",
  "field",
  "alpha",
  "demag",
  "accuracy",
  "method",
  "rule",
  "theta",
  "order",
  "leaf"
];

export const NAMED_MATERIALS: readonly NamedMaterial[] = [
  {
    "name": "permalloy",
    "label": "Permalloy",
    "material": {
      "ms": 800000.0,
      "exchange": 1.3e-11,
      "anisotropy": {
        "k": 0.0,
        "axis": [
          0.0,
          0.0,
          1.0
        ]
      },
      "cubic": {
        "k": 0.0,
        "axes": [
          [
            1.0,
            0.0,
            0.0
          ],
          [
            0.0,
            1.0,
            0.0
          ]
        ]
      },
      "dmi": 0.0
    },
    "source": "NIST's muMAG standard problem 4"
  },
  {
    "name": "iron",
    "label": "Iron",
    "material": {
      "ms": 1710000.0,
      "exchange": 2.1e-11,
      "anisotropy": {
        "k": 0.0,
        "axis": [
          0.0,
          0.0,
          1.0
        ]
      },
      "cubic": {
        "k": 48000.0,
        "axes": [
          [
            1.0,
            0.0,
            0.0
          ],
          [
            0.0,
            1.0,
            0.0
          ]
        ]
      },
      "dmi": 0.0
    },
    "source": "Coey, Magnetism and Magnetic Materials (2010)"
  },
  {
    "name": "cobalt",
    "label": "Cobalt",
    "material": {
      "ms": 1440000.0,
      "exchange": 3.1e-11,
      "anisotropy": {
        "k": 410000.0,
        "axis": [
          0.0,
          0.0,
          1.0
        ]
      },
      "cubic": {
        "k": 0.0,
        "axes": [
          [
            1.0,
            0.0,
            0.0
          ],
          [
            0.0,
            1.0,
            0.0
          ]
        ]
      },
      "dmi": 0.0
    },
    "source": "Coey, Magnetism and Magnetic Materials (2010)"
  },
  {
    "name": "magnetite",
    "label": "Magnetite",
    "material": {
      "ms": 480000.0,
      "exchange": 1.33e-11,
      "anisotropy": {
        "k": 0.0,
        "axis": [
          0.0,
          0.0,
          1.0
        ]
      },
      "cubic": {
        "k": -13500.0,
        "axes": [
          [
            1.0,
            0.0,
            0.0
          ],
          [
            0.0,
            1.0,
            0.0
          ]
        ]
      },
      "dmi": 0.0
    },
    "source": "Ms and K from Dunlop and Özdemir, Rock Magnetism (1997); A from Heider and Williams (1988)"
  },
  {
    "name": "nd2fe14b",
    "label": "Nd₂Fe₁₄B",
    "material": {
      "ms": 1280000.0,
      "exchange": 8e-12,
      "anisotropy": {
        "k": 4900000.0,
        "axis": [
          0.0,
          0.0,
          1.0
        ]
      },
      "cubic": {
        "k": 0.0,
        "axes": [
          [
            1.0,
            0.0,
            0.0
          ],
          [
            0.0,
            1.0,
            0.0
          ]
        ]
      },
      "dmi": 0.0
    },
    "source": "Coey, Magnetism and Magnetic Materials (2010)"
  }
];

export const KIND = {
  "apart": 63,
  "doubled": 1,
  "far": 4,
  "missed": 0,
  "near": 2,
  "split": 3
};

export const PIXEL = {
  "edge": 64,
  "isNew": 128,
  "kind": 63,
  "unsafe": 256
};
