format: tetrapole-lesson
version: 1
title: What a cell stores
teaches: Moments as sums over the sources, the potential of each, and M2M
minutes: 8
set: { shape: "box:10,10,10", resolution: 2, m: "uniform:1,0,0", theta: 0.7, order: 2, leaf: 16 }
steps:
  - title: A moment is a sum
    scene: moments
    set: { show: term }
    text: |
      Take four poles, each with a charge $q$ of 1 or −1. A **moment** multiplies each charge by some
      of its coordinates, and adds them up:
      $$Q_0 = \sum_j q_j \quad Q_x = \sum_j q_j x_j \quad Q_{xy} = \sum_j q_j x_j y_j$$
      Each moment is the strength of one fixed pattern of potential. For a mesh, the sums become
      integrals over the hats' charges.
    task: Go through the moments. A magnet's poles always cancel, so the first is zero. Each further order adds two lobes.
    controls:
      - set: moment
        label: Moment
        options: { "0": "0", x: x, xx: xx, xy: xy, xxy: xxy }
    readouts:
      Its value: moment
      Its u at the observer: series_u

  - title: Who can change them?
    scene: moments
    set: { moment: xy, angle: -20 }
    text: |
      This is the poles' exact potential. At the observer it is {exact_u}, and the moment $Q_{xy}$ is
      {q_xy}.
    question:
      ask: The observer walks round to the other side. What becomes of $Q_{xy}$?
      choices:
        - { text: It changes sign, below: 0 }
        - { text: It shrinks, below: 0.999 }
        - { text: Nothing, below: 1.001 }
        - { text: It grows }
      set: { angle: 160 }
      judge: change.q_xy
      answer: |
        The potential is now {exact_u}, but $Q_{xy}$ is still {q_xy}. The observer is nowhere in the
        sums. **So one set of moments serves every far target**, and that is what a cell stores.
    task: Move the observer, and the moments stay. Move the pole, and they change.
    controls:
      - { set: angle, label: Observer, min: -180, max: 180, step: 5, unit: ° }
      - { set: x, label: Pole's x, min: -10, max: 10, step: 0.5 }
    readouts:
      $Q_x$: q_x
      $Q_{xy}$: q_xy
      u at the observer: exact_u

  - title: The patterns add up
    scene: moments
    set: { show: series, order: 1 }
    text: |
      Add the patterns, each times its moment, and you have the multipole series:
      $$u \approx \frac{Q_0}{R} + \frac{Q_x x + Q_y y}{R^3} + \frac{3 Q_{xy} x y}{R^5} + \dots$$
      The moments know only the sources, and the patterns know only the observer. Ten thousand poles
      would need no more moments than these four do.
    task: Add orders until the series matches outside the circle.
    controls:
      - { set: order, label: Order, term: order, min: 1, max: 10 }
    readouts:
      Exact: exact_u
      Series: series_u
      Off by: series_error

  - title: The same cluster, a new centre
    scene: moments
    set: { show: series, moment: xx, order: 3 }
    text: |
      A parent cell has another centre, so its moments are other sums. About this centre,
      $Q_{xx}$ is {q_xx}. **M2M** finds the new moments from the old ones, without the poles. For a
      move by $s$, multiply out $(x - s)^2$:
      $$Q'_{xx} = Q_{xx} - 2 s \, Q_x + s^2 Q_0$$
    question:
      ask: Move the centre by 4. How does M2M compare with summing over the poles again?
      choices:
        - { text: It is the same, below: 1.0e-9 }
        - { text: "It is close, but loses a little" }
      set: { centre: 4 }
      judge: shift_error
      answer: |
        Both give {shifted}. A new moment needs only old ones of its own order and below, so nothing
        is lost. But the circle has grown, and with it the series' error.
    task: Move the centre. The cluster stays the same, and only its description changes.
    controls:
      - { set: centre, label: Centre, min: -8, max: 8, step: 0.5 }
    readouts:
      $Q_{xx}$ by the sum: moment
      $Q_{xx}$ by M2M: shifted
      Series off by: series_error
