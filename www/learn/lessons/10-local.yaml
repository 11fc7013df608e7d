format: tetrapole-lesson
version: 1
title: The local expansion
teaches: One polynomial in the target cell, for all its far sources together
minutes: 6
set:
  shape: "box:230,230,10"
  resolution: 24
  m: "uniform:1,0,0"
  rule: fast
  theta: 0.8
  order: 4
  leaf: 18
steps:
  - title: Far potential is smooth
    scene: local
    set: { target: "-40,-40,5", level: 2, order: 1 }
    text: |
      A multipole describes one cluster to all that is far from it. Now turn that round, and describe
      all that is far to one cell.

      No far source is inside this cell, so their potential is smooth there: see it enlarged on the
      right. A polynomial about the cell's centre can follow it, the **local expansion**:
      $$u \approx L_0 + L_x x + L_y y + \tfrac{1}{2} L_{xx} x^2 + \dots$$
    task: Raise the order. The polynomial starts flat, then tilts, then bends. Its degree is one less than the order, since a magnet has no moment of order 0.
    controls:
      - { set: order, label: Order, term: order, min: 1, max: 8 }
    readouts:
      Degree: degree
      Coefficients: terms
      Off by at most: local_error

  - title: Far cells add up
    scene: local
    set: { target: "-40,-40,5", added: 1 }
    text: |
      **M2L** turns one far cell's moments into a polynomial here. For this first cell, with its
      {far_sources} vertices, that has {terms} coefficients.
    question:
      ask: All {far_cells} far cells now do the same. How many coefficients does the target keep?
      choices:
        - { text: Still as many, below: 1.5 }
        - { text: As many again for each far cell }
      set: { added: 1000 }
      judge: change.terms
      answer: |
        Still {terms}, now for {far_sources} vertices. Polynomials about one centre add coefficient
        by coefficient. **Each target then evaluates one polynomial**, however many cells are far.
    task: Let the far cells add one at a time. The large ones come first, handed down from the cell's parents by L2L.
    controls:
      - { set: added, label: Far cells, min: 1, max: far_cells, play: 2 }
    readouts:
      Sources in it: far_sources
      $L_0$: centre_u
      Off by at most: local_error

  - title: Only inside its cell
    scene: local
    set: { target: "-40,-40,5", theta: 0.5 }
    text: |
      The polynomial is best at the centre, and worst in the corners. That is why the [MAC](mac)
      counts the target's radius too. At theta {theta} it is off by at most {local_error}.
    question:
      ask: Raise theta to 1, so that closer cells count as far. What happens to that error?
      choices:
        - { text: It falls, below: 0.8 }
        - { text: It hardly changes, below: 1.5 }
        - { text: It grows }
      set: { theta: 1 }
      judge: change.local_error
      answer: |
        It is {change.local_error} times as large. Close sources bend the potential sharply, and a
        polynomial of degree {degree} cannot follow.
    task: Win it back with the order. Tap the film for another cell.
    controls:
      - { set: theta, label: Theta θ, term: theta, min: 0.4, max: 1, step: 0.1 }
      - { set: order, label: Order, term: order, min: 1, max: 8 }
    readouts:
      Far cells: far_cells
      Off by at most: local_error
