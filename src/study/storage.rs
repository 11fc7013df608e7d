//! Storage against N and against the order. The paper: linear in N, and cubic in the order.

use super::{Axis, Chart, Curve, Point, Run, Sample, Solver, Study, Task, cube};
use crate::solver::{Method, Settings};

/// The most vertices of the cube on which the order is swept.
const MAX_SWEPT_VERTICES: usize = 5_000;
const BYTES: Axis = Axis::log("Storage", "B");

pub fn runs(study: &Study) -> Vec<Run> {
    let mut solvers = Solver::line_up(4);
    solvers.retain(|solver| solver.settings.method != Method::Direct);
    let resolutions = cube::resolutions(study.max_vertices).iter();
    let mut runs: Vec<Run> =
        resolutions.flat_map(|&n| cube::runs(&solvers, n, Task::Solve)).collect();

    let resolution = cube::finest(study.max_vertices.min(MAX_SWEPT_VERTICES));
    for solver in swept() {
        for order in 1..=Settings::MAX_ORDER {
            let mut run = cube::run(&solver, resolution, 0.0, Task::Solve);
            run.experiment.solver.order = order;
            runs.push(run);
        }
    }
    runs
}

fn swept() -> [Solver; 2] {
    let paper = Solver::paper_tet(0.8, 4);
    [
        Solver { label: "Tet FMM, fast rule, by order".into(), ..Solver::default_tet() },
        Solver { label: "Tet FMM, paper rule, θ 0.8, by order".into(), ..paper },
    ]
}

pub fn charts(samples: &[Sample]) -> Vec<Chart> {
    let swept = swept();
    let vertices = |sample: &Sample| sample.measured.vertices as f64;
    let order = |sample: &Sample| sample.run.experiment.solver.order as f64;
    let total = |sample: &Sample| {
        let bytes = sample.measured.bytes.filter(|_| !swept.contains(&sample.run.solver))?;
        Some((vertices(sample), bytes as f64))
    };
    let all = Chart {
        name: "Solvers",
        title: "Storage of each solver's plan",
        note: "A slope of 1 is linear. FEM/BEM's dense matrix and factors tend to 4/3. A step down \
               is where a plan grows large enough to store its integrals in fewer bits.",
        x: Axis::VERTICES,
        y: BYTES,
        curves: Curve::per_solver(samples, &total),
    };
    let by_size = |name, title, solver: Solver| Chart {
        name,
        title,
        note: "Each curve is one part of the plan. Small meshes are mostly surface, so their \
               slopes have not yet settled.",
        curves: by_holder(samples, &solver, &vertices),
        ..all
    };
    let by_order = |name, title, solver: &Solver| Chart {
        name,
        title,
        note: "Expansions keep (p + 1)² terms at order p, since 1/R is harmonic. The near field \
               changes only where a higher order calls for more bits.",
        x: Axis::log("Order", ""),
        y: BYTES,
        curves: by_holder(samples, solver, &order),
    };
    let split = [
        by_size("Fast", "What holds the storage: Tet FMM, fast default", Solver::default_tet()),
        by_size("Paper", "What holds the storage: Tet FMM, paper rule", Solver::paper_tet(0.8, 4)),
        by_size("FEM/BEM", "What holds the storage: FEM/BEM", Solver::fem_bem()),
        by_order("Order, fast", "Storage against the order: Tet FMM, fast rule", &swept[0]),
        by_order("Order, paper", "Storage against the order: Tet FMM, paper rule", &swept[1]),
    ];
    // A fit across a change of precision would measure the step, not the growth.
    let precision = |point: &Point| {
        samples.iter().find(|sample| sample.row == point.row).map(|s| &s.measured.precision)
    };
    let fitted = |chart: Chart| chart.with_slopes(&|a, b| precision(a) == precision(b));
    [all].into_iter().chain(split).map(fitted).collect()
}

fn by_holder(samples: &[Sample], solver: &Solver, x: &dyn Fn(&Sample) -> f64) -> Vec<Curve> {
    let mut curves = Vec::new();
    for sample in samples.iter().filter(|sample| sample.run.solver == *solver) {
        for (colour, (holder, bytes)) in sample.measured.storage.iter().enumerate() {
            let point = Point { x: x(sample), y: *bytes as f64, row: sample.row };
            Curve::new(holder, colour, solver.line, vec![point]).add_to(&mut curves);
        }
    }
    curves
}
