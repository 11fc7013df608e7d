format: tetrapole-lesson
version: 1
title: Barnes-Hut against the FMM
teaches: What the local expansion saves over a plain tree code, as N grows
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
  - title: A tree code without local expansions
    scene: tree-code
    set: { target: "-65,-65,5" }
    text: |
      Barnes and Hut's tree code has the same tree and the same moments. But each target walks the
      tree alone, and sums each far cell's series for itself (**M2P**). For the {targets} targets of
      this leaf, that makes {lines} lines.
    question:
      ask: The FMM carries each series to a whole cell instead. How many lines reach this leaf then?
      choices:
        - { text: Under a fifth as many, below: 0.2 }
        - { text: About half as many, below: 0.8 }
        - { text: Just as many }
      set: { code: fmm }
      judge: change.lines
      answer: |
        Only {lines}. Neighbouring targets see nearly the same far field, so they share it. Lines that
        end at a parent's centre serve other leaves too.
    task: Switch between the two, and tap the film for another leaf.
    controls:
      - set: code
        label: Code
        options: { Barnes-Hut: barnes-hut, FMM: fmm }
    readouts:
      For this leaf: lines
      For the whole film: all_lines

  - title: The gap widens
    scene: race
    set: { shape: "box:230,230,1", resolution: 12, finest: 48 }
    text: |
      Both are counted here on the same trees, for ever finer meshes of a film. At {size} vertices,
      Barnes-Hut carries {barnes_hut_work} series for each vertex, and the FMM {fmm_work}.
    question:
      ask: Take 16 times the vertices. Whose count per vertex keeps climbing?
      choices:
        - { text: The FMM's, below: 0.9 }
        - { text: "Neither, or both alike", below: 1.1 }
        - { text: Barnes-Hut's }
      set: { finest: 192 }
      judge: change.saving
      answer: |
        Barnes-Hut's is now {barnes_hut_work}, and the FMM's {fmm_work}. Each target meets some cells
        on *every level*, and the levels grow as $\log N$. In the FMM, a large cell's M2L is shared
        by all its targets. **That is $N \log N$ against $N$.**
    controls:
      - { set: finest, label: Per side, term: resolution, min: 32, max: 192, step: 32 }
    readouts:
      Vertices: size
      Barnes-Hut: barnes_hut_work
      FMM: fmm_work

  - title: An M2L is not free
    scene: race
    set: { shape: "box:230,230,1", resolution: 12, finest: 128, count: products }
    text: |
      Counting series flatters the FMM. An M2P takes one product for each moment. An M2L takes one
      for each moment *and* each coefficient that it adds to. Here are the multiplications, with L2L
      and L2P included.

      So on small problems, with small leaves or at high orders, the plain tree code can win.
    task: Find settings at which Barnes-Hut is ahead.
    controls:
      - { set: order, label: Order, term: order, min: 1, max: 10 }
      - { set: leaf, label: Leaf size, term: leaf, min: 4, max: 32, step: 14 }
    readouts:
      Barnes-Hut: barnes_hut_work
      FMM: fmm_work
      FMM, times ahead: saving
