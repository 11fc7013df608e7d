format: tetrapole-lesson
version: 1
title: A far cluster looks simple
teaches: The multipole series, order by order, outside and inside its sphere
minutes: 6
set:
  shape: "l:60,60,10,20"
  resolution: 7
  m: "formula:x + 32, -y - 32, 0"
  normalize: 1
  rule: fast
  theta: 0.7
  order: 1
  leaf: 16
steps:
  - title: Step back, and detail fades
    scene: series
    set: { show: exact, width: 3, distance: 2.8, angle: -15 }
    camera: { azimuth: -90, elevation: 90, zoom: 1.35 }
    text: |
      This cluster has {vertices} vertices. Close by, its potential follows every corner. From far
      away only two smooth lobes are left, like those of a single dipole.

      The Moon pulls on us as one mass, not rock by rock. In the same way, a far cluster can act
      **as a whole**, through just a few numbers.
    task: Compare the exact potential with that of one dipole at the centre. Where do they agree?
    controls:
      - set: show
        label: Potential
        options: { Exact: exact, One dipole: series }
    readouts:
      Exact: exact_u
      One dipole: series_u
      Off by: series_error

  - title: One order at a time
    scene: series
    set: { show: series, width: 2.2, distance: 2, angle: -15, plot: true }
    camera: { azimuth: -90, elevation: 90, zoom: 1.35 }
    text: |
      The dipole is only the first term of a Taylor series about the centre, the **multipole
      expansion**:
      $$u(\mathbf{x}) \approx \sum_{|\mathbf{n}| \le p} \frac{Q_\mathbf{n}}{\mathbf{n}!} \,
      (-\partial)^\mathbf{n} \frac{1}{|\mathbf{x}|}$$
      Each **moment** $Q_\mathbf{n}$ adds up the cluster's charges, times powers of their
      coordinates. That is done once, for every observer (lesson 9). The index $\mathbf{n}$ counts
      the powers, and each [order](order) $p$ adds finer detail.
    task: Raise the order. The error falls, by fits and starts.
    controls:
      - { set: order, label: Order, term: order, min: 1, max: 10 }
    readouts:
      Moments: terms
      Off by: series_error

  - title: Inside the sphere
    scene: series
    set: { show: exact, order: 2, width: 1.7, distance: 0.4, angle: 0 }
    camera: { azimuth: -90, elevation: 90, zoom: 1.35 }
    text: |
      The observer is still outside the magnet, but now inside the sphere that encloses it. At order
      {order}, the series is off by {series_error}.
    question:
      ask: What will the highest order do to that error?
      choices:
        - { text: Shrink it, below: 0.5 }
        - { text: Hardly change it, below: 2 }
        - { text: Make it worse }
      set: { order: 10, plot: true, show: series }
      judge: change.series_error
      answer: |
        At order {order} the error is {change.series_error} times as large. The series runs in
        powers of $r/R$, the sphere's radius over the observer's distance. Inside the sphere that
        is above 1, and the terms *grow*.
    task: Walk out through the sphere, at distance 1.
    controls:
      - { set: distance, label: Distance, min: 0.3, max: 1.7, step: 0.05, unit: radii }
    readouts:
      Off by: series_error

  - title: Where the series can be trusted
    scene: series
    set: { show: error, order: 4, width: 3.2, distance: 2, angle: -15, plot: true }
    camera: { azimuth: -90, elevation: 90, zoom: 1.35 }
    text: |
      This map shows the error everywhere. It stays under a *bound*, which each further order
      multiplies by $r/R$. The error itself falls unevenly, and may even rise, since a term can be
      small in this direction by luck.

      So there are two ways to accuracy, **more distance or more orders**. Inside the sphere there
      is no bound.
    task: Find the lowest order that gets below 0.1 % at 3 radii, and then at 1.5.
    controls:
      - { set: order, label: Order, term: order, min: 1, max: 10 }
      - { set: distance, label: Distance, min: 0.5, max: 3, step: 0.1, unit: radii }
    readouts:
      Off by: series_error
