format: tetrapole-lesson
version: 1
title: Check your understanding
teaches: Six new predictions, each judged by the solver
minutes: 6
set:
  shape: "box:230,230,10"
  resolution: 24
  m: "uniform:1,0,0"
  rule: fast
  theta: 0.7
  order: 4
  leaf: 18
steps:
  - title: Moments
    scene: moments
    set: { moment: x }
    text: The amber pole has a charge of 1, and $Q_x$ is {q_x}.
    question:
      ask: The pole moves straight up, along y. What does $Q_x$ do?
      choices:
        - { text: It falls, below: 0.999 }
        - { text: It stays, below: 1.001 }
        - { text: It rises }
      set: { y: 8 }
      judge: change.q_x
      answer: It is {q_x}, since it sums only charge times $x$. The moments with a $y$ have changed. See lesson 9.

  - title: The series
    scene: series
    set:
      {
        shape: "l:60,60,10,20",
        resolution: 7,
        order: 2,
        show: error,
        width: 7,
        distance: 3,
        angle: -15,
      }
    camera: { azimuth: -90, elevation: 90, zoom: 1.35 }
    text: At {distance} radii from this cluster, its series of order {order} is off by {series_error}.
    question:
      ask: Go twice as far. What is left of that relative error?
      choices:
        - { text: Well under half, below: 0.4 }
        - { text: About half, below: 0.8 }
        - { text: All of it }
      set: { distance: 6 }
      judge: change.series_error
      answer: |
        {change.series_error%} is left. The first term that is dropped is two orders above the
        dipole, so it fades faster by $(r/R)^2$. See lesson 4.

  - title: Near and far
    scene: sources
    set: { target: "-25,-25,5" }
    camera: { azimuth: -90, elevation: 90, zoom: 1.1 }
    text: At order {order}, this target has {near_sources} near sources.
    question:
      ask: Double the order. How many are near then?
      choices:
        - { text: Fewer, below: 0.999 }
        - { text: Just as many, below: 1.001 }
        - { text: More }
      set: { order: 8 }
      judge: change.near_sources
      answer: There are {near_sources}. The MAC knows only radii, distance and theta. The order decides how good a far pair is. See lesson 6.

  - title: The local expansion
    scene: local
    set: { target: "-40,-40,5", order: 3 }
    text: This cell's polynomial has {terms} coefficients, for {far_sources} far vertices.
    question:
      ask: The film grows to twice the width and twice the length. How many coefficients then?
      choices:
        - { text: Just as many, below: 1.1 }
        - { text: Twice as many, below: 3 }
        - { text: Four times as many }
      set: { shape: "box:470,470,10", resolution: 48 }
      judge: change.terms
      answer: It has {terms}, for {far_sources} far vertices. Only the order sets their number. See lesson 10.

  - title: The work
    scene: race
    set: { shape: "box:230,230,1", resolution: 12, finest: 96 }
    text: At {size} vertices, the FMM does {fmm_work} M2L for each vertex.
    question:
      ask: Take four times the vertices. How many for each vertex then?
      choices:
        - { text: About as many, below: 1.5 }
        - { text: Twice as many, below: 3 }
        - { text: Four times as many }
      set: { finest: 192 }
      judge: change.fmm_work
      answer: It does {fmm_work}. Each cell has a bounded number of partners, and the cells grow as $N$. See lessons 8 and 11.

  - title: The error
    scene: errors
    set: { shape: "sphere:100", resolution: 5, m: "uniform:0,0,1", leaf: 8, bars: "off" }
    text: This coarse sphere's energy is off by {total_error}.
    question:
      ask: Make theta so small that every pair is near. What is left of that error?
      choices:
        - { text: Only rounding, below: 0.001 }
        - { text: About half, below: 0.8 }
        - { text: Nearly all of it }
      set: { theta: 0.1, bars: beside }
      judge: change.total_error
      answer: It is {total_error}. The mesh and lumping remain, even for the direct sum. See lesson 12.
