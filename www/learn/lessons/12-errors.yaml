format: tetrapole-lesson
version: 1
title: Where error comes from
teaches: The mesh, lumping, truncation and rounding, and which control moves which
minutes: 7
set:
  shape: "sphere:100"
  resolution: 7
  m: "uniform:0,0,1"
  rule: fast
  theta: 0.9
  order: 3
  leaf: 8
steps:
  - title: Four errors in one number
    scene: errors
    set: { bars: "off" }
    text: |
      A uniform sphere's energy is known: $\mu_0 M_s^2 V / 6$. The solver misses it by
      {total_error}, in four stages.

      The **mesh** is not quite a sphere. **Lumping** takes $u$ to be linear between the vertices.
      **Truncation** cuts the series off, and **rounding** keeps few digits. Only the last two are
      the FMM's.
    question:
      ask: Raise the order from {order} to 10. What is left of the whole error?
      choices:
        - { text: Under a hundredth, below: 0.01 }
        - { text: About a tenth, below: 0.5 }
        - { text: Nearly all of it }
      set: { order: 10, bars: beside }
      judge: change.total_error
      answer: |
        It is {total_error}. Truncation fell to {truncation_error}, but it was never the largest. **A
        tiny FMM error does not make the answer right.**
    task: See which bars the order moves.
    controls:
      - { set: order, label: Order, term: order, min: 1, max: 10 }
    readouts:
      Mesh: mesh_error
      Lumping: lumping_error
      Truncation: truncation_error
      Rounding: rounding_error

  - title: A finer mesh
    scene: errors
    set: { resolution: 5, order: 5, bars: alone }
    text: With {vertices} vertices, the mesh alone is off by {mesh_error}, and lumping by {lumping_error}.
    question:
      ask: Halve the size of the elements. What is left of the mesh's error?
      choices:
        - { text: About a quarter, below: 0.35 }
        - { text: About half, below: 0.7 }
        - { text: All of it }
      set: { resolution: 9 }
      judge: change.mesh_error
      answer: |
        {change.mesh_error%} is left, and {change.lumping_error%} of the lumping's. Both go about as
        the square of the size. Explore avoids lumping: it *integrates* the energy.
    task: Refine the mesh. Then try a cube, which has the same energy per volume and is meshed exactly.
    controls:
      - { set: resolution, label: Per side, term: resolution, min: 5, max: 13, step: 2 }
      - set: shape
        label: Body
        options: { Sphere: "sphere:100", Cube: "box:100,100,100" }
    readouts:
      Vertices: vertices
      Whole error: total_error

  - title: How many bits?
    scene: errors
    set: { resolution: 9, order: 4, numbers: 64 bits, bars: alone }
    text: |
      The near pairs' integrals are stored, and each solve reads them all. Fewer bits would make that
      quicker. With 64, the whole error is {total_error}.
    question:
      ask: Store them in 16 bits, which is under five digits. What does the whole error do?
      choices:
        - { text: It stays as it is, below: 1.1 }
        - { text: It doubles, below: 5 }
        - { text: It grows tenfold }
      set: { numbers: 16 bits }
      judge: change.total_error
      answer: |
        Rounding costs {rounding_error}, and hides under the truncation's {truncation_error}. So the
        solver keeps only as many bits as its theta and order deserve.
    task: Lower theta until rounding is the larger of the two. Then add bits.
    controls:
      - { set: theta, label: Theta θ, term: theta, min: 0.3, max: 1, step: 0.1 }
      - set: numbers
        label: Numbers
        options: { 16 bits: 16 bits, 32 bits: 32 bits, 64 bits: 64 bits }
    readouts:
      Truncation: truncation_error
      Rounding: rounding_error
