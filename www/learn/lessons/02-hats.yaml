format: tetrapole-lesson
version: 1
title: What one vertex contributes
teaches: One vertex's hat against a point dipole, and its exact integral
minutes: 6
set:
  shape: "box:40,40,40"
  resolution: 5
  m: "uniform:1,0,0"
  rule: fast
  theta: 0.7
  order: 5
  leaf: 16
steps:
  - title: A hat for every vertex
    scene: hat
    camera: { azimuth: -68, elevation: 38, zoom: 1 }
    text: |
      The solver cuts the magnet into tetrahedra, and stores $\mathbf{M}$ only at their corners,
      the [vertices](vertex). In between, it blends them:
      $$\mathbf{M}(\mathbf{y}) = \sum_j \mathbf{M}_j \, \varphi_j(\mathbf{y})$$
      The **hat function** $\varphi_j$ is 1 at vertex $j$ and falls straight to 0 at its neighbours.
      So each vertex owns a small, soft-edged magnet. This one fills {hat_tets} tetrahedra.
    task: The cube is cut open at the vertex. Choose another, here or by tapping the cut.
    controls:
      - set: vertex
        label: Vertex
        options: { Inside: "0,0,0", On a face: "0,-20,0", On an edge: "20,-20,0" }
    readouts:
      Tetrahedra in the hat: hat_tets

  - title: One hat's potential
    scene: dipole
    set: { distance: 20 }
    camera: { azimuth: -90, elevation: 90, zoom: 1.35 }
    text: |
      Here is one hat alone, magnetized to the right, on a slice through its vertex. Its potential
      has a north lobe and a south lobe. Add up one of these for every vertex, and you have the
      potential of the whole magnet.
    task: Move the observer in towards the vertex. The potential peaks, and then falls smoothly to zero.
    controls:
      - { set: distance, label: Distance, min: 1, max: 25, step: 0.5, unit: nm }
    readouts:
      u at the observer: hat_u

  - title: Will a point dipole do?
    scene: dipole
    set: { distance: 25 }
    camera: { azimuth: -90, elevation: 90, zoom: 1.35 }
    text: |
      It would be simpler to shrink the hat to a point dipole of the same strength, whose
      potential goes as $1/R^2$. At {distance}, that is off by just {dipole_error}.
    question:
      ask: The observer steps inside the hat. How good is the dipole there?
      choices:
        - { text: Far too weak, below: 0.5 }
        - { text: Still about right, below: 2 }
        - { text: Far too strong }
      set: { distance: 3, compare: true, show: dipole }
      judge: dipole_ratio
      answer: |
        At {distance} it is {dipole_ratio} times too strong: $1/R^2$ blows up, while the real source
        is spread out. **Near sources need their true shape.** Far ones do not.
    controls:
      - { set: distance, label: Distance, min: 1, max: 25, step: 0.5, unit: nm }
    readouts:
      Hat: hat_u
      Dipole: dipole_u
      Off by: dipole_error

  - title: Integrating a near tetrahedron
    scene: split
    set: { shape: "box:60,60,60", resolution: 7, jitter: 1, position: 3, apart: 1 }
    text: |
      So near tetrahedra are integrated exactly. The trouble is the point where we want $u$, the
      [target](target), at which $1/R$ is infinite.

      Palmesi and colleagues, whose method this is, join the target to each of the four faces. It is
      then the tip of four new tetrahedra, and each has a formula. If the target lies outside, the
      pieces cover too much, and the excess is *subtracted*.
    task: Move the target inside, below 1, and push the pieces together. Their potentials always add up to that of the whole.
    controls:
      - { set: position, label: Move target, min: 0, max: 4, step: 0.1 }
      - { set: apart, label: Pull apart, min: 0, max: 1, step: 0.05 }
    readouts:
      Added: added_u
      Subtracted: subtracted_u
      Together: sum_u
      Whole: whole_u
