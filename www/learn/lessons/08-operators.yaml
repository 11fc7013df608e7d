format: tetrapole-lesson
version: 1
title: The whole method
teaches: The five operators, and why the whole is linear in N
minutes: 7
set:
  shape: "box:230,230,10"
  resolution: 24
  m: "uniform:1,0,0"
  rule: fast
  theta: 0.5
  order: 4
  leaf: 18
steps:
  - title: Up the tree
    scene: operators
    set: { source: "-65,-115,5", target: "65,115,5", stage: 1 }
    camera: { azimuth: -90, elevation: 90, zoom: 1.1 }
    text: |
      Follow one far source to one target. Its message travels like a letter: collected locally, sent
      in bulk, and delivered locally. It takes five operators.

      **P2M**, point to multipole, adds the source's hat to the series of its leaf. **M2M**, multipole
      to multipole, merges the children's series into their parent's. No vertex is looked at twice.
    task: Take the second operator.
    controls:
      - set: stage
        label: Operator
        options: { P2M: 1, M2M: 2 }
    readouts:
      The series gives: stage_u
      Exact: exact_u

  - title: Across, and down
    scene: operators
    set: { source: "-65,-115,5", target: "65,115,5", stage: 3 }
    camera: { azimuth: -90, elevation: 90, zoom: 1.1 }
    text: |
      **M2L**, multipole to local, crosses between a far pair. It gives the target cell a *local
      expansion*: one polynomial for the potential in that cell, to which all its far sources add
      (lesson 10).
      **L2L** hands that down to the children, and **L2P** evaluates it at each vertex.

      After M2L, the polynomial gives {stage_u} at the target, which is {stage_error} off.
    question:
      ask: L2L moves the polynomial to a new centre. How much will that change the value?
      choices:
        - { text: Not at all, below: 1.0e-10 }
        - { text: "A little, as each step loses something", below: 0.1 }
        - { text: A lot }
      set: { stage: 4 }
      judge: stage_shift
      answer: |
        It is still {stage_u}. Shifting a polynomial only rewrites it, and M2M keeps its moments
        exact too. Error enters where a series is cut off at order {order}: first the multipole in
        P2M, then the polynomial in M2L. And "exact" is only exact for the mesh (lesson 12).
    controls:
      - set: stage
        label: Operator
        options: { P2M: 1, M2M: 2, M2L: 3, L2L: 4, L2P: 5 }
    readouts:
      The series gives: stage_u
      Off by: stage_error

  - title: The pay-off
    scene: growth
    set: { shape: "box:100,100,100", resolution: 8, theta: 0.7, leaf: 8, finest: 16 }
    text: |
      These counts come from real traversals of ever finer cubes. For {size} vertices, the FMM needs
      {fmm_work} interactions, and the direct sum {direct_work}.
    question:
      ask: With 8 times the vertices, the direct sum does 64 times the work. And the FMM?
      choices:
        - { text: Hardly any more, below: 4 }
        - { text: Roughly 8 times, below: 16 }
        - { text: Roughly 32 times }
      set: { finest: 32 }
      judge: change.fmm_work
      answer: |
        It does {change.fmm_work} times as much, and is now {saving} times ahead. It is a little over
        8 because cells at the surface have few neighbours, and the finer mesh has a smaller share of
        those.

  - title: Why it is linear
    scene: growth
    set: { shape: "box:100,100,100", resolution: 8, theta: 0.7, leaf: 8, finest: 32, axes: log }
    text: |
      Every cell has about the same number of near and far partners, however large the mesh. And a
      tree on $N$ vertices has a number of cells proportional to $N$:
      $$\frac{N}{8} + \frac{N}{64} + \frac{N}{512} + \dots < \frac{N}{7}$$
      So the work grows as $N$, not $N^2$. That is the FMM: **exact integrals nearby, series far away,
      and a tree to tell which is which.**
    task: |
      Refine the mesh. The work per vertex rises and falls, but does not follow $N$. A leaf is
      halved only once it overflows, so leaves fill up and empty by turns, and fuller leaves have
      more near pairs.
    controls:
      - { set: finest, label: Per side, term: resolution, min: 8, max: 40, step: 8 }
    readouts:
      Vertices: size
      Work per vertex: fmm_per_vertex
      Per leaf: per_leaf
      Times ahead: saving
