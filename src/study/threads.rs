//! Speed-up against threads. The paper: almost ideal up to 16, so bound by computation.

use super::{Axis, Chart, Curve, Line, Measured, Point, Run, Sample, Solver, Study, Task, cube};

const COUNTS: [usize; 13] = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 128];

/// At theta 0.3 the paper's rule stores nearly every pair of vertices: 1 GB at the next size but one.
const MAX_PAPER_VERTICES: usize = 5_000;

pub fn runs(study: &Study) -> Vec<Run> {
    let size = study.max_vertices;
    let solvers = [
        (Solver::default_tet(), size),
        (Solver::paper_tet(0.3, 4), size.min(MAX_PAPER_VERTICES)),
        (Solver::paper_dipole(4), size),
        (Solver::fem_bem(), size),
    ];
    let most = study.max_threads.max(1);
    let mut runs = Vec::new();
    for threads in COUNTS.into_iter().filter(|&count| count < most).chain([most]) {
        for (solver, size) in &solvers {
            let mut run = cube::run(solver, cube::finest(*size), 0.0, Task::Time);
            run.experiment.threads = Some(threads);
            runs.push(run);
        }
    }
    runs
}

pub fn charts(samples: &[Sample]) -> Vec<Chart> {
    let solve = Chart {
        name: "Solve",
        title: "Speed-up of one potential",
        note: "The time on one thread over the time on several. A solve that streams stored \
               integrals can run out of memory bandwidth. The paper's Tet FMM at θ 0.3 stores \
               nearly all pairs, so it runs on at most 4,913 vertices.",
        x: Axis::linear("Threads"),
        y: Axis::linear("Speed-up"),
        curves: speed_ups(samples, |measured| measured.potential_s),
    };
    let setup = Chart {
        name: "Set-up",
        title: "Speed-up of making the plan",
        note: "The integrals are bound by computation. FEM/BEM's two factorisations take one thread \
               each, and its dense matrix takes all.",
        curves: speed_ups(samples, |measured| measured.setup_s),
        ..solve
    };
    vec![solve, setup]
}

fn speed_ups(samples: &[Sample], seconds: fn(&Measured) -> Option<f64>) -> Vec<Curve> {
    let place = |sample: &Sample| Some((sample.measured.threads as f64, seconds(sample.measured)?));
    let mut curves = Curve::per_solver(samples, &place);
    for curve in &mut curves {
        let alone = curve.points[0].y;
        curve.points.iter_mut().for_each(|point| point.y = alone / point.y);
    }
    if let Some(first) = curves.first() {
        let ideal = first.points.iter().map(|&point| Point { y: point.x, ..point }).collect();
        curves.push(Curve::new("Ideal", 7, Line::Bound, ideal));
    }
    curves
}
