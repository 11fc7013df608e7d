format: tetrapole-lesson
version: 1
title: Why all pairs is too slow
teaches: The direct sum, whose work grows as N²
minutes: 4
set: { shape: "box:100,100,100", m: "uniform:0,0,1", method: direct }
steps:
  - title: One target needs every source
    scene: pairs
    set: { resolution: 4, target: "50,-50,50" }
    camera: { azimuth: -66, elevation: 20 }
    text: |
      Each vertex plays two parts. As a [source](source), its hat makes a potential. As a
      [target](target), it is a place where we want the total:
      $$u_i = \sum_{j=1}^{N} \mathbf{K}_{ij} \cdot \mathbf{M}_j$$
      Each $\mathbf{K}_{ij}$ is an exact integral, drawn here as a line. One target takes $N$ of them,
      one for each vertex. Here that is {vertices}.
    task: Now ask for the potential at all the targets.
    controls:
      - set: targets
        label: Targets
        options: { One: one, All: all }
    readouts:
      Pairs for one: vertices
      Pairs for all: all_pairs

  - title: A finer mesh
    scene: pairs
    set: { resolution: 3, targets: all }
    camera: { azimuth: -66, elevation: 20 }
    text: |
      Working through every pair is called the *direct sum*. For these {vertices} vertices it takes
      {all_pairs} pairs, which is nothing. But a real magnet needs a much finer mesh.
    question:
      ask: Double the number of vertices along each side. How many times more pairs will there be?
      choices:
        - { text: 4 times, below: 6 }
        - { text: 8 times, below: 20 }
        - { text: 64 times }
      set: { resolution: 6 }
      judge: change.all_pairs
      answer: |
        There are {change.vertices} times as many targets, and each has {change.vertices} times as
        many sources. That makes {change.all_pairs} times the work: it grows as $N^2$.
    controls:
      - { set: resolution, label: Per side, term: resolution, min: 2, max: 10 }
    readouts:
      Vertices: vertices
      Pairs: all_pairs

  - title: The wall
    scene: growth
    set: { m: vortex, resolution: 8, finest: 16, fmm: false, theta: 0.7, leaf: 16 }
    text: |
      Your device just summed all pairs of {vertices} vertices in {solve_s}. At that pace, a research
      mesh of a million vertices would take {million_s}, for *one* of a simulation's many thousand
      time steps.

      A faster computer will not rescue $N^2$. We have to stop visiting every pair.
    task: Refine the mesh, and watch the numbers up the side run away.
    controls:
      - { set: finest, label: Per side, term: resolution, min: 8, max: 32, step: 4 }
    readouts:
      Vertices: size
      Pairs: direct_work
