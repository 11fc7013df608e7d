format: tetrapole-lesson
version: 1
title: The octree
teaches: Cells of every size, and why a cell's radius is not its box
minutes: 5
set: { m: "uniform:0,0,1", rule: paper, theta: 0.8, order: 4, leaf: 16 }
steps:
  - title: Boxes within boxes
    scene: octree
    set: { shape: "sphere:100", resolution: 9, level: 1 }
    camera: { azimuth: -68, elevation: 18 }
    text: |
      A distant cluster can be large, and a closer one must be small. So we need clusters of every
      size, ready made.

      Put one cube round all {vertices} vertices. Cut it into eight, and go on cutting each piece that
      holds more than {leaf}. This is an [octree](octree). Its boxes are called **cells**, and the
      uncut ones **leaves**.
    task: Go down the tree, level by level.
    controls:
      - { set: level, label: Level, term: level, min: 0, max: depth }
    readouts:
      Cells: cells
      Vertices in the fullest: fullest

  - title: The tree follows the mesh
    scene: octree
    set: { shape: "graded:100,20", resolution: 9, level: 40, leaf: 32 }
    camera: { azimuth: -108, elevation: 14 }
    text: |
      This mesh gets ever finer towards one corner. The tree is cut only where vertices crowd, so it
      goes {depth} levels deep there and stays coarse elsewhere. No regular grid is needed, which is
      why the method suits tetrahedra.
    task: Change how many vertices a leaf may hold.
    controls:
      - { set: leaf, label: Leaf size, term: leaf, min: 8, max: 128, step: 8 }
    readouts:
      Leaves: cells
      Deepest level: depth

  - title: How large is a cell?
    scene: radius
    set:
      shape: "box:100,100,100"
      resolution: 8
      jitter: 0.3
      leaf: 12
      source: "10,10,10"
      level: 2
      show: box
    camera: { azimuth: -68, elevation: 18, zoom: 0.9 }
    text: |
      A cell's series works only outside a sphere that holds *all* its magnetization. Here is one
      cell, with {cell_vertices} vertices. The sphere through its corners has a radius of {box_radius}.
    question:
      ask: Is that sphere large enough?
      choices:
        - { text: "Yes, with room to spare", below: 0.95 }
        - { text: "Yes, exactly", below: 1.001 }
        - { text: "No, it is too small" }
      set: { show: sphere }
      judge: radius_ratio
      answer: |
        A vertex's hat reaches out to its neighbours, so {sticking_out} tetrahedra stick out of the
        box. The cell's [radius](sourceRadius) has to reach their furthest corner: {radius}, or
        {radius_ratio} times as far. **A cell's radius is not its box.**
    task: Go up a level. Larger cells overhang by less of their size.
    controls:
      - { set: level, label: Level, term: level, min: 0, max: 2 }
    readouts:
      Radius over the box's: radius_ratio
