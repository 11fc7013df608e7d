//! The cube's energy error against N. The paper: 1e-3 at order 4 and 3e-4 at order 6 past a million
//! vertices, and less with a direct H.

use super::{Axis, Chart, Curve, Line, Run, Sample, Solver, Study, Task, cube};
use crate::solver::{Accuracy, Method, Rule, Settings};

const EXACT: f64 = 1.0 / 6.0;

/// A regular cube's mesh is the same under any swap of the axes. Its three demagnetizing factors
/// are then equal, and those of a direct H sum to 1 at every point. So that energy is 1/6 almost
/// whatever the error of H, and only an irregular mesh puts it to the test.
const JITTER: f64 = 0.5;

/// The direct H takes 24 probes per vertex.
const MAX_PROBED_RESOLUTION: usize = 47;

pub fn runs(study: &Study) -> Vec<Run> {
    let mut solvers = Solver::line_up(4);
    solvers.extend(Solver::line_up(6).into_iter().filter(|s| s.settings.rule == Rule::Paper));
    let regular = solvers.remove(0);
    let jittered = Solver::solid("Tet FMM, fast default, jittered mesh", regular.settings, 1);

    let mut runs = Vec::new();
    for &n in cube::resolutions(study.max_vertices) {
        if n <= MAX_PROBED_RESOLUTION {
            runs.push(cube::run(&regular, n, 0.0, Task::DirectEnergy));
            runs.push(cube::run(&jittered, n, JITTER, Task::DirectEnergy));
        } else {
            runs.push(cube::run(&regular, n, 0.0, Task::Solve));
        }
        runs.extend(cube::runs(&solvers, n, Task::Solve));
        runs.push(cube::run(&optimum(n), n, 0.0, Task::Optimum));
    }
    runs
}

/// The optimum's series. Its settings come as near to the optimum as a solver can in reasonable time.
fn optimum(resolution: usize) -> Solver {
    let method =
        if resolution > cube::MAX_DIRECT_RESOLUTION { Method::Tet } else { Method::Direct };
    let settings = Settings { method, ..Accuracy::Precise.settings() };
    Solver { line: Line::Bound, ..Solver::solid("Theoretical optimum", settings, 7) }
}

pub fn charts(samples: &[Sample]) -> Vec<Chart> {
    let place = |sample: &Sample, energy: Option<f64>| {
        Some((sample.measured.vertices as f64, (energy? - EXACT).abs()))
    };
    let lumped = |keep: &dyn Fn(&Run) -> bool| {
        Curve::per_solver(samples, &|s| place(s, s.measured.energy_reduced.filter(|_| keep(s.run))))
    };
    let at_order = |order: usize| {
        let solvers = Solver::line_up(order);
        lumped(&|run| run.task == Task::Optimum || solvers.contains(&run.solver))
    };
    let fourth = Chart {
        name: "Order 4",
        title: "Error of the cube's energy, with the paper's solvers at order 4",
        note: "The distance from 1/6. The optimum is what lumping H leaves even of the exact \
               potential. A curve dips below it only where two errors cancel.",
        x: Axis::VERTICES,
        y: Axis::log("Energy error", "µ₀ Ms² V"),
        curves: at_order(4),
    };
    let sixth = Chart {
        name: "Order 6",
        title: "Error of the cube's energy, with the paper's solvers at order 6",
        curves: at_order(6),
        ..fourth
    };

    let mut curves = lumped(&|run| run.task == Task::DirectEnergy);
    curves.iter_mut().for_each(|curve| curve.label += ": lumped H");
    for curve in Curve::per_solver(samples, &|s| place(s, s.measured.energy_direct)) {
        curves.push(Curve { label: curve.label + ": direct H", colour: curve.colour + 2, ..curve });
    }
    let direct = Chart {
        name: "Direct H",
        title: "Error of the cube's energy, from the lumped and the direct H",
        note: "The direct H is integrated at four points in each tetrahedron. On the regular mesh \
               symmetry cancels its errors, so the jittered mesh is the fair test.",
        curves,
        ..fourth
    };
    vec![fourth, sixth, direct]
}
