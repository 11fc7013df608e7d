format: tetrapole-lesson
version: 1
title: The dual traversal
teaches: Settling every pair once, with verdicts that you give
minutes: 8
set:
  shape: "box:110,50,10"
  resolution: 12
  m: "vortex:0.14"
  rule: fast
  theta: 0.8
  order: 4
  leaf: 18
steps:
  - title: Three verdicts
    scene: traversal
    set: { position: 1 }
    camera: { azimuth: -78, elevation: 55, zoom: 0.8 }
    text: |
      Testing every cell against every other would bring back $N^2$. Instead, walk down the tree
      twice at once, as target $T$ and as source $S$, starting with the whole magnet against itself.

      If a pair passes the [MAC](mac), it is **far**, and done. If it fails and both are leaves, it is
      **near**. Otherwise **split** the larger cell, and try its children.
    task: Step on, and follow the lit line. In step 4, you give the verdicts.
    controls:
      - { set: position, label: Decision, min: 1, max: decisions, play: 1.5 }
    readouts:
      Far: far
      Near: near
      Splits: splits

  - title: Every pair, exactly once
    scene: traversal
    set: { position: 30, figure: table }
    camera: { azimuth: -78, elevation: 55, zoom: 0.8 }
    text: |
      The table holds all {all_pairs} pairs of vertices. Each near or far verdict settles a whole
      block of it, and a split hands its block on to the children. So no pair is missed, and none is
      counted twice.
    task: Play to the end, and watch the table fill.
    controls:
      - { set: position, label: Decision, min: 1, max: decisions, play: 6 }
    readouts:
      Pairs settled: settled_share
      Far: far
      Near: near
      Splits: splits

  - title: A larger magnet
    scene: traversal
    set: { shape: "box:230,230,10", resolution: 24, position: 1, figure: table }
    camera: { azimuth: -78, elevation: 55, zoom: 0.9 }
    text: This film has {vertices} vertices, and so {all_pairs} pairs.
    question:
      ask: How many decisions will it take to settle them all?
      choices:
        - { text: A few thousand, below: 10000 }
        - { text: About a hundred thousand, below: 400000 }
        - { text: About a million }
      set: { position: 1000000 }
      judge: decisions
      answer: |
        Just {decisions}. A large far block is settled in one stroke, and the traversal never looks
        inside it. Only the neighbours need fine detail.
    controls:
      - { set: position, label: Decision, min: 1, max: decisions, play: 200 }
    readouts:
      Pairs settled: settled_share
      Far: far
      Near: near

  - title: You are the traversal
    scene: play
    set: { position: 57, every: 13 }
    camera: { azimuth: -78, elevation: 55, zoom: 0.75 }
    text: |
      Here are pairs that the traversal really meets, at theta {theta}. If the radii add up to less
      than theta times the distance, a pair is **far**. If not, two leaves are **near**, and any
      other pair is **split**.
    task: Give your verdict. Only then do you see the solver's.
    readouts:
      Radii: radii
      θ × distance: allowed
      Right: right
      Played: played
