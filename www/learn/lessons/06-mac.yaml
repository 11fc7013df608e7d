format: tetrapole-lesson
version: 1
title: Near or far?
teaches: The acceptance test, and how theta trades work for error
minutes: 7
set:
  shape: "box:230,230,10"
  resolution: 24
  m: "vortex:0.14"
  rule: fast
  theta: 0.7
  order: 4
  leaf: 18
steps:
  - title: The test
    scene: mac
    set:
      shape: "box:110,50,10"
      resolution: 12
      target: "-45,-15,0"
      source: "45,15,0"
      level: 40
      theta: 0.6
    camera: { azimuth: -76, elevation: 34, zoom: 0.85 }
    text: |
      Two cells may use a series if they are small compared with their distance $R$. The **multipole
      acceptance criterion**, or MAC, says how small:
      $$r_\text{target} + r_\text{source} < \theta \, R$$
      You choose [theta](theta). For this pair, the radii add up to {ratio} of the distance. (From
      here on, boxes shrink to fit their vertices. A target is only points, so it has no overhang.)
    task: Find the theta at which the verdict flips. Then tap the film to move the source.
    controls:
      - { set: theta, label: Theta θ, term: theta, min: 0.1, max: 1, step: 0.02 }
    readouts:
      Radii over distance: ratio
      Theta: theta

  - title: What one target sees
    scene: sources
    set: { shape: "box:310,310,10", resolution: 32, leaf: 8, target: "-115,-115,5" }
    camera: { azimuth: -90, elevation: 90, zoom: 1.1 }
    text: |
      Apply the test all over the tree, and every source reaches the target in one of two ways.
      The {near_sources} [near](near) vertices are integrated exactly, one by one. The other
      {far_sources} are [far](far), and arrive in just {far_cells} cells.

      The further away a cell is, the larger it may be.
    task: Tap the film to move the target, and change theta.
    controls:
      - { set: theta, label: Theta θ, term: theta, min: 0.3, max: 1, step: 0.05 }
    readouts:
      Near vertices: near_sources
      Far cells: far_cells

  - title: Theta trades work for error
    scene: sources
    set: { target: "-25,-25,5", theta: 0.4, plot: true }
    camera: { azimuth: -90, elevation: 90, zoom: 1.1 }
    text: |
      With theta at {theta}, the solver integrates {near_pairs} near pairs, and its [error](error) is
      {error}.
    question:
      ask: Double theta. There will be fewer near pairs, but what will it cost in error?
      choices:
        - { text: Nothing, below: 1.2 }
        - { text: About twice the error, below: 5 }
        - { text: Many times the error }
      set: { theta: 0.8 }
      judge: change.error
      answer: |
        The near pairs fell to {change.near_pairs%}, and the error grew {change.error} times. Closer
        cells now pass the test, and close to its sphere a series converges slowly.
    task: Trace out the trade. Past 1, spheres may overlap.
    controls:
      - { set: theta, label: Theta θ, term: theta, min: 0.3, max: 1.4, step: 0.1 }
    readouts:
      Near pairs: near_pairs
      Error: error

  - title: Where one theta is not enough
    scene: sources
    set:
      shape: "box:400,40,4"
      resolution: 81
      m: "uniform:1,0,0"
      target: "-100,0,2"
      order: 6
    camera: { azimuth: -90, elevation: 90, zoom: 1.25 }
    text: |
      Along a thin strip, the poles of neighbouring cells all but cancel. Their errors do not, so the
      same theta gives a far larger error than in a cube.

      The lessons use plain radii. Explore's default rule keeps the same hats and the same test, but
      adds a [margin](margin) to a cell whose potential is large beside the whole magnet's.
    task: Switch the rule. Cells that matter stay near for longer.
    controls:
      - set: rule
        label: Radii
        options: { Plain: fast, With margins: adaptive }
    readouts:
      Near pairs: near_pairs
      Error: error
