//! Time against N. The paper: linear, and about three times faster than FEM/BEM at 10,000 vertices.

use super::{Axis, Chart, Curve, Measured, Run, Sample, Solver, Study, Task, cube};
use crate::experiment::StateSpec;
use crate::magnetization::{Preset, PresetKind};
use crate::solver::Method;

pub fn runs(study: &Study) -> Vec<Run> {
    let (solvers, resolutions) = (Solver::line_up(4), cube::resolutions(study.max_vertices));
    let mut runs: Vec<Run> =
        resolutions.iter().flat_map(|&n| cube::runs(&solvers, n, Task::Time)).collect();
    // For a uniform m the direct sum would visit only the skin. No other solver's time depends on m.
    for run in runs.iter_mut().filter(|run| run.solver.settings.method == Method::Direct) {
        let vortex = Preset { name: PresetKind::Vortex, values: Vec::new() };
        run.experiment.magnetization.state = StateSpec::Preset(vortex);
    }
    runs
}

pub fn charts(samples: &[Sample]) -> Vec<Chart> {
    let curves = |seconds: fn(&Measured) -> Option<f64>| {
        Curve::per_solver(samples, &|s| Some((s.measured.vertices as f64, seconds(s.measured)?)))
    };
    let solve = Chart {
        name: "Solve",
        title: "Time for one potential",
        note: "What each step of a simulation pays, once the plan is made. A slope of 1 is linear, \
               and 2 quadratic. The direct sum stops at 10,648 vertices.",
        x: Axis::VERTICES,
        y: Axis::log("Time", "s"),
        curves: curves(|measured| measured.potential_s),
    };
    let setup = Chart {
        name: "Set-up",
        title: "Time to make the plan",
        note: "Paid once for a mesh: the Tet FMM's near-field integrals, and FEM/BEM's factors and \
               dense matrix. The direct sum stores nothing, and pays in each solve instead.",
        curves: curves(|measured| measured.setup_s),
        ..solve
    };
    [solve, setup].map(|chart| chart.with_slopes(&|_, _| true)).into()
}
