format: tetrapole-lesson
version: 1
title: A magnet's potential
teaches: Surface and volume charge, and why a vortex has so little
minutes: 6
set: { rule: fast, theta: 0.7, order: 5, leaf: 16 }
steps:
  - title: The problem
    scene: magnet
    set: { shape: "box:100,50,50", resolution: 11, m: "uniform:1,0,0" }
    text: |
      A magnet sits in its own field. To simulate one, you need that field at every point of it,
      thousands of times over. The fast multipole method, or FMM, makes this affordable.

      The field is the slope of one number, the [potential](potential): $\mathbf{H} = -\nabla u$.
      Given the magnetization $\mathbf{M}$ (the arrows), the job is to find $u$ (the colours). The
      solver has just done so on your device, at {vertices} points.
    task: Turn the magnetization, and see where the potential is highest. Drag the magnet to look round it.
    controls:
      - set: m
        label: M points
        options:
          { Along: "uniform:1,0,0", Upwards: "uniform:0,0,1", Slanted: "uniform:0.707,0,0.707" }
    readouts:
      Highest potential: highest_u

  - title: Charge on the surface
    scene: magnet
    set: { shape: "box:100,50,50", resolution: 11, m: "uniform:1,0,0", show: surface, glass: true }
    camera: { azimuth: -64, elevation: 20 }
    text: |
      Wherever the arrows leave the magnet, its surface acts as if it carried a positive charge.
      Where they enter, the charge is negative. These are the north and south poles.
      $$\sigma = \mathbf{M} \cdot \mathbf{n}$$
      Here $\mathbf{n}$ points straight out of the surface, so a face that the arrows run along
      has no charge.
    task: |
      Turn the magnetization. Slanted has the most charge, but not the most [energy](energy). That
      grows with the *square* of $\sigma$, and slanting spreads the charge thinly.
    controls:
      - set: m
        label: M points
        options:
          { Along: "uniform:1,0,0", Upwards: "uniform:0,0,1", Slanted: "uniform:0.707,0,0.707" }
    readouts:
      Surface charge, either sign: surface_charge
      Energy: energy

  - title: Charge in the volume
    scene: magnet
    set:
      shape: "box:100,50,10"
      resolution: 21
      m: "formula:-tanh(x/8), 1/cosh(x/8), 0"
      show: volume
    camera: { azimuth: -72, elevation: 48, zoom: 1.15 }
    text: |
      Charge also builds up inside, wherever arrows run into one another:
      $\rho = -\nabla \cdot \mathbf{M}$. Both kinds make a potential, as electric charges do.
      $$u = \frac{1}{4\pi} \left( \int \frac{\sigma}{R} \, dS + \int \frac{\rho}{R} \, dV \right)$$
      $R$ is the distance to the charge. As $1/R$ fades slowly, **every part of a magnet feels
      every other part**. That is what makes the problem hard.
    task: Compare two halves that meet head on with two that slide past each other.
    controls:
      - set: m
        label: The halves
        options:
          Head on: "formula:-tanh(x/8), 1/cosh(x/8), 0"
          Side by side: "formula:0, -tanh(x/8), 1/cosh(x/8)"
    readouts:
      Volume charge: volume_charge

  - title: Why magnets curl up
    scene: magnet
    set: { shape: "disk:100,14", resolution: 23, m: "uniform:1,0,0", normalize: 1, show: surface }
    camera: { azimuth: -88, elevation: 32, zoom: 1.05 }
    text: |
      This disk is magnetized straight across. Its rim is charged, and its field holds an energy of
      {energy}.
    question:
      ask: Now let the arrows run in circles round the centre, in a *vortex*. What happens to the energy?
      choices:
        - { text: Most of it disappears, below: 0.3 }
        - { text: It stays about the same, below: 1.5 }
        - { text: It grows }
      set: { m: "formula:-y, x, 10*exp(-(x^2 + y^2)/50)" }
      judge: change.energy
      answer: |
        Just {change.energy%} of it is left. Circling arrows never cross the rim and never run into
        one another, so there is almost no charge. Only the core keeps a pair of poles. Flat
        circles would need none, but opposite arrows would meet at their centre. Another energy,
        [exchange](exchange), keeps neighbours nearly parallel, so a real core stands up.
    task: Look for volume charge, and at the potential that remains.
    controls:
      - set: show
        label: Show
        options: { Surface σ: surface, Volume ρ: volume, Potential u: potential }
    readouts:
      Surface charge: surface_charge
      Volume charge: volume_charge
