/** Every term of art on the page, with its one-line explanation. Help lists them all. */
export const glossary = {
  potential: ["Potential u", "The magnetic scalar potential, in amperes. The field is H = −∇u."],
  field: ["Field H", "The stray field −∇u, averaged over the tetrahedra around each vertex."],
  directField: [
    "Direct H",
    "The field at a point itself, from the exact gradient of the potential.",
  ],
  flux: ["Flux density B", "B = µ₀(H + M). In the air it is µ₀H, and in a magnet it may oppose H."],
  fieldLines: [
    "Field lines",
    "Curves that follow the field's direction. They lie closer where it is stronger.",
  ],
  tensor: [
    "Demagnetizing tensor",
    "A uniform M gives a mean H of −N M. The trace, the sum of N's diagonal, is 1 for any shape.",
  ],
  magnetization: [
    "Magnetization m",
    "A vector at each vertex, linear in each tetrahedron. The magnetization is M = Ms × m.",
  ],
  ms: ["Ms", "The saturation magnetization of a material, in A/m. Air has Ms = 0."],
  exchange: ["Exchange", "Keeps neighbouring moments parallel, at an energy density of A |∇m|²."],
  anisotropy: [
    "Anisotropy",
    "The crystal's liking for some directions of m: one axis, or a cube's edges if K is above 0 and its diagonals if below.",
  ],
  dmi: [
    "DMI",
    "The Dzyaloshinskii-Moriya interaction of a thin film, which favours one sense of rotation.",
  ],
  appliedField: [
    "Applied field",
    "µ₀H from outside, the same everywhere. It only acts in a simulation.",
  ],
  damping: [
    "Damping α",
    "How quickly m spirals in towards the field. Permalloy has about 0.01; at 1 it hardly circles.",
  ],
  torque: ["Torque", "The largest |m × µ₀H| of any vertex. It is 0 in equilibrium."],
  region: ["Region", "A named set of tetrahedra, with its own Ms and, if you like, its own state."],
  energy: ["Energy", "The stray-field energy: −µ₀/2 times the integral of M · H over the body."],
  energyError: [
    "Error of the energy",
    "An estimate of the relative error from integration and series. How well the mesh fits the real body and state is no part of it.",
  ],
  lumped: [
    "Lumped energy",
    "The paper's energy, from the potential at the vertices alone. It nears the integrated one as the mesh gets finer.",
  ],
  force: ["Force", "What the field of all the other regions exerts on this region's charges."],
  gap: [
    "Gap",
    "Puts this part behind the one before it, in line along an axis, with this space between their bounding boxes.",
  ],
  turn: ["Turn", "Turns the part and its m about its centre: about x, then y, then z."],
  jumps: [
    "Jumps in M",
    "What m has beyond its means at the vertices. It is summed apart from the near and far lists.",
  ],
  reducedEnergy: [
    "Reduced energy",
    "The energy divided by µ₀ Ms² V, so free of size and material. A uniform cube tends to 1/6.",
  ],
  error: [
    "Error",
    "The relative L2 error of u against the direct sum, on a sample of vertices. It leaves out the mesh's own error.",
  ],
  resolution: ["Resolution", "The number of vertices along the shape's longest side."],
  jitter: ["Jitter", "Moves vertices at random, by a share of their spacing, to roughen the mesh."],
  share: [
    "Widths and radii",
    "The widths and radii of a state are shares of the body's longest side.",
  ],
  quality: ["Mesh quality", "1 for a regular tetrahedron, and 0 for a flat one."],
  lattice: [
    "Lattice",
    "Atoms as point dipoles on a simple, body-centred or face-centred cubic grid.",
  ],
  fmm: [
    "FMM",
    "The fast multipole method: sums near sources exactly, and far ones in groups, in linear time.",
  ],
  method: [
    "Method",
    "Tet FMM integrates tetrahedra, Mag FMM sums point dipoles, and the direct sum takes every pair.",
  ],
  accuracy: [
    "Accuracy",
    "A measured choice of theta, order and leaf size: more accuracy, more time.",
  ],
  rule: [
    "Rule",
    "How cells are split and paired. Paper is as published. Fast has tight cells. Adaptive also weighs each cell by the error that it can cause.",
  ],
  theta: [
    "Theta",
    "Two cells count as far if their radii add up to less than θ times their distance. Smaller is more exact.",
  ],
  mac: [
    "MAC",
    "The multipole acceptance criterion: the test, set by theta, of whether a pair is far.",
  ],
  order: [
    "Order",
    "The highest degree that the expansions keep. Higher is more exact, and slower.",
  ],
  leaf: ["Leaf size", "The most vertices that a cell may hold without being split into eight."],
  threads: ["Threads", "How many cores share the work. This changes the time, never the result."],
  octree: ["Octree", "Nested boxes, called cells, that sort the vertices. Level 0 holds them all."],
  vertex: [
    "Vertex",
    "A corner of the tetrahedra. Vertices count from 0, in the order of the exported CSV.",
  ],
  target: ["Target", "The vertex or cell at which the potential is wanted."],
  source: ["Source", "A vertex or cell whose magnetization adds to the potential at the target."],
  near: [
    "Near (P2P)",
    "Sources too close for an expansion. Each is integrated by itself, vertex to vertex.",
  ],
  far: ["Far (M2L)", "Cells far enough away to act as a whole, through a multipole expansion."],
  split: [
    "Split",
    "A pair that fails the MAC goes on the stack, and one cell's children take its place.",
  ],
  level: ["Level", "How many splits lie above a cell. The root is level 0."],
  sourceRadius: [
    "Source radius",
    "From a cell's centre to the furthest corner of any tetrahedron that touches its vertices. The adaptive rule counts about half of that overhang, and adds a margin.",
  ],
  reach: [
    "Reach",
    "To the furthest corner of the source's tetrahedra. A hat fades towards its rim, so the radius counts only about half of the overhang.",
  ],
  margin: [
    "Margin",
    "A factor on a cell's radii. It is above 1 where the cell's own potential is large beside the body's, as in films and wires.",
  ],
  targetRadius: [
    "Target radius",
    "From a cell's centre to its furthest vertex. The paper's rule takes the source radius. The adaptive rule enlarges it for long cells, and adds a margin.",
  ],
  ratio: [
    "Radii / distance",
    "The two radii's sum over the distance. Below 1 the series converges, and faster the smaller it is.",
  ],
  flip: [
    "Flip theta",
    "The radii's sum over the distance. The MAC accepts the pair at any larger theta.",
  ],
  diverging: [
    "Too close",
    "A far pair that breaks theta, or whose spheres overlap so that its series need not converge.",
  ],
  pairError: [
    "Pair error",
    "The RMS miss of one pair's M2L at the target's vertices, over the RMS of its exact potential.",
  ],
  exact: [
    "Exact",
    "The integrals in closed form, with no expansion. For Mag FMM, the plain sum over its dipoles.",
  ],
  rounding: [
    "Quadrature and rounding",
    "The solver's u less the listed parts, which are exact to 64 bits. Larger plans store fewer bits, and integrate all but the closest elements by shorter rules.",
  ],
  trace: [
    "Trace",
    "A file of points, cells and near and far pairs, which any tree code can write.",
  ],
  colour: ["u, m and H", "u is the potential, m the magnetization, and H the stray field −∇u."],
  isosurface: ["Isosurface", "A surface inside the body on which the potential has one value."],
  slope: [
    "Slope",
    "The power that best fits a curve on logarithmic axes: 1 is linear, and 2 quadratic.",
  ],
  difference: [
    "Relative difference",
    "The L2 norm of A minus B over all vertices, divided by that of B.",
  ],
  memory: [
    "Memory",
    "What the plan holds between solves: near-field integrals, tree and expansions.",
  ],
  setup: [
    "Set-up",
    "The work done once per mesh and settings: tree, traversal and near-field integrals.",
  ],
  solve: ["Solve", "The work repeated for each new magnetization."],
} as const satisfies Record<string, readonly [name: string, explanation: string]>;

export type TermKey = keyof typeof glossary;
