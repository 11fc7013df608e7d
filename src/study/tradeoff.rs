//! Error against time on the user's own body. The paper: the error falls as theta to the power of
//! the order plus one, and tuning both should gain a little speed.

use super::chart::{pareto_front, slope};
use super::{Axis, Chart, Curve, Line, Measured, Run, Sample, Solver, Study, Task};
use crate::experiment::Experiment;
use crate::solver::{Method, Rule, Settings};

/// The values of theta, from the cheapest to the most costly.
const THETAS: [f64; 8] = [1.0, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3];
const ORDERS: [usize; 4] = [2, 4, 6, 8];

/// Below this no pair was expanded, and the error is that of rounding.
const ROUNDING: f64 = 1e-12;

/// The user's own settings come first. The others keep their rule and leaf size.
pub fn runs(study: &Study, own: &Experiment) -> Vec<Run> {
    let run = |solver: Solver| {
        let experiment = Experiment { solver: solver.settings, threads: None, ..own.clone() };
        Run { solver, experiment, task: Task::TimeAndError }
    };
    let method = if own.solver.method == Method::Dipole { Method::Dipole } else { Method::Tet };
    let line = if own.solver.rule == Rule::Paper { Line::Dashed } else { Line::Solid };
    let mut runs = vec![run(Solver::solid("Your settings", own.solver, 5))];
    for theta in THETAS.into_iter().filter(|&theta| theta >= study.min_theta) {
        for (colour, order) in ORDERS.into_iter().enumerate() {
            let settings = Settings { method, theta, order, ..own.solver };
            runs.push(run(Solver { label: format!("Order {order}"), settings, colour, line }));
        }
    }
    runs
}

pub fn charts(samples: &[Sample]) -> Vec<Chart> {
    let solve = Chart {
        name: "Solve",
        title: "Error against the time for one potential",
        note: "Theta falls along each curve. Nothing else is both faster and more accurate than a \
               ringed point. Choose here if you solve often on one mesh. A curve bends back where \
               a plan is small enough to keep 64 bits.",
        x: Axis::log("Time", "s"),
        y: Axis::log("Relative error of u", ""),
        curves: with_front(samples, |measured| measured.potential_s),
    };
    let once = Chart {
        name: "With set-up",
        title: "Error against the time for the plan and one potential",
        note: "Theta falls along each curve. Nothing else is both faster and more accurate than a \
               ringed point. Choose here if you solve once.",
        curves: with_front(samples, |measured| Some(measured.setup_s? + measured.potential_s?)),
        ..solve
    };

    let by_theta = |sample: &Sample| {
        let error = sample.measured.error.filter(|&error| sample.row > 0 && error > ROUNDING)?;
        Some((sample.run.experiment.solver.theta, error))
    };
    let mut curves = Curve::per_solver(samples, &by_theta);
    curves.iter_mut().for_each(|curve| curve.slope = slope(&curve.points));
    let theta = Chart {
        name: "Theta",
        title: "Error against theta",
        note: "The paper expects a slope of the order plus one. Runs that expand no pair at all \
               are exact, and left out.",
        x: Axis::log("Theta", ""),
        curves,
        ..solve
    };
    vec![solve, once, theta]
}

fn with_front(samples: &[Sample], seconds: fn(&Measured) -> Option<f64>) -> Vec<Curve> {
    let place = |sample: &Sample| Some((seconds(sample.measured)?, sample.measured.error?));
    let mut curves = Curve::per_solver(samples, &place);
    let front = pareto_front(curves.iter().flat_map(|curve| curve.points.clone()).collect());
    if !front.is_empty() {
        curves.push(Curve::new("Best trade-offs", 7, Line::Front, front));
    }
    curves
}
