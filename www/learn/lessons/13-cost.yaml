format: tetrapole-lesson
version: 1
title: What accuracy costs
teaches: Order against theta, the plan against the solve, and a magnet that relaxes
minutes: 7
set:
  shape: "box:230,230,10"
  resolution: 24
  m: "vortex:0.14"
  rule: fast
  theta: 0.7
  order: 4
  leaf: 18
steps:
  - title: Order or theta?
    scene: cost
    set: { shape: "box:310,310,10", resolution: 32, leaf: 8, digits: 2 }
    text: |
      There are two ways to one error. A small theta needs many near pairs, and a high order makes
      each M2L dear. For each order, the solver has searched for the largest theta that keeps the
      error of a film under {goal}. The cheapest is order {best_order}.
    question:
      ask: Ask for a thousandth of that error. How much more work is the cheapest way?
      choices:
        - { text: Ten times or less, below: 20 }
        - { text: A hundred times, below: 300 }
        - { text: A thousand times }
      set: { digits: 5 }
      judge: change.best_work
      answer: |
        Just {change.best_work} times, since the error falls as a *power* of theta. Order 2 gets there
        only by making almost every pair near, and order 8 spends almost all on M2L. The cheapest way
        lies between, where neither part is much the larger.
    controls:
      - { set: digits, label: Digits, min: 1, max: 5 }
    readouts:
      Best order: best_order
      Its theta: best_theta
      Multiplications: best_work

  - title: The plan and the solve
    scene: plan
    set: { shape: "box:100,100,100", resolution: 14, order: 6, leaf: 16, plot: false }
    text: |
      The tree, the verdicts and the near integrals depend only on the mesh. They are the **plan**,
      which took your device {plan_s} for these {vertices} vertices. A **solve** takes a new
      $\mathbf{M}$, and only multiplies and adds.
    question:
      ask: How many solves take as long as the plan?
      choices:
        - { text: One or two, below: 3 }
        - { text: Tens or hundreds, below: 3000 }
        - { text: Many thousands }
      set: { plot: true }
      judge: plan_in_solves
      answer: |
        About {plan_in_solves}, at {solve_s} each. For a single answer, the plan is nearly all the
        cost, and storing it gains nothing. It pays from the second solve on.
    task: Find how many solves it takes until the plan is under a tenth of the time.
    controls:
      - { set: power, label: Power of ten, min: 0, max: 5, step: 0.5 }
    readouts:
      Solves: solves
      One plan: planned_s
      Nothing kept: unplanned_s
      Plan's share: plan_share

  - title: A magnet relaxes
    scene: relax
    set: { shape: "disk:90,30", resolution: 19, m: "along:0,0,1", material: permalloy, order: 5 }
    camera: { elevation: 48 }
    text: |
      This is what it is all for. A disk of permalloy starts with $\mathbf{M}$ straight up, and two
      strongly charged faces. Each step turns $\mathbf{M}$ a little towards its field, and the
      field then has to be found again.
    question:
      ask: How many solves will it take to come to rest?
      choices:
        - { text: A handful, below: 15 }
        - { text: Tens or hundreds, below: 3000 }
        - { text: A million }
      set: { frame: 10000 }
      judge: all_solves
      answer: |
        It took {all_solves} solves, all on one plan, and {run_s}. Direct sums would have taken
        {direct_run_s}. The disk has found the vortex of lesson 1 by itself.
    task: Play it from the start. Open in Explore lets you relax any magnet.
    controls:
      - { set: frame, label: Frame, min: 1, max: frames, play: 2 }
    readouts:
      Solves so far: solves
      Energy left: energy_left
