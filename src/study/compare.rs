use serde::Serialize;

use super::measure::best_times;
use crate::experiment::Experiment;
use crate::mesh::Vec3;
use crate::session::{Progress, Session, SessionError};
use crate::solver::Settings;

/// One experiment solved twice, in SI. Differences are the first minus the second.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "SolverComparison"))]
pub struct Comparison {
    pub sides: [Side; 2],
    /// The L2 norm of the difference over that of the second.
    pub relative_u: f64,
    pub relative_h: f64,
    /// The largest difference at a vertex.
    pub max_u: f64,
    pub max_h: f64,
    /// At each vertex.
    #[serde(skip)]
    pub u: Vec<f64>,
    /// The length of the difference at each vertex.
    #[serde(skip)]
    pub h: Vec<f64>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "ComparedSide"))]
pub struct Side {
    pub energy: f64,
    pub energy_reduced: Option<f64>,
    /// The error of u against the direct sum, at a sample of vertices.
    pub error: f64,
    pub setup_s: f64,
    pub potential_s: f64,
    pub bytes: usize,
}

impl Comparison {
    /// The plans are made one after the other, so two large ones need not fit at once.
    pub fn new(
        session: &mut Session,
        experiment: &Experiment,
        [first, second]: [Settings; 2],
        progress: Progress,
    ) -> Result<Self, SessionError> {
        let mut solve = |solver: Settings, name: &str| {
            let mut progress = |stage: &str, done| progress(&format!("{name}, {stage}"), done);
            let solved =
                session.solve(&Experiment { solver, ..experiment.clone() }, &mut progress)?;
            progress("Timing", 0.0);
            let (summary, [setup_s, potential_s]) = (solved.summary(), best_times(solved));
            let side = Side {
                energy: summary.energy,
                energy_reduced: summary.energy_reduced,
                error: solved.sampled_error(None).error,
                setup_s,
                potential_s,
                bytes: summary.bytes,
            };
            Ok::<_, SessionError>((side, solved.u.clone(), solved.h.clone()))
        };
        let (a, a_u, a_h) = solve(first, "A")?;
        let (b, b_u, b_h) = solve(second, "B")?;

        let u: Vec<f64> = a_u.iter().zip(&b_u).map(|(a, b)| a - b).collect();
        let h: Vec<f64> = a_h.iter().zip(&b_h).map(|(a, &b)| a.distance(b)).collect();
        let b_h: Vec<f64> = b_h.into_iter().map(Vec3::length).collect();
        let (relative_u, relative_h) = (relative(&u, &b_u), relative(&h, &b_h));
        let (max_u, max_h) = (largest(&u), largest(&h));
        Ok(Self { sides: [a, b], relative_u, relative_h, max_u, max_h, u, h })
    }
}

fn relative(difference: &[f64], reference: &[f64]) -> f64 {
    let [miss, whole] = [difference, reference].map(|all| all.iter().map(|x| x * x).sum::<f64>());
    if miss == 0.0 { 0.0 } else { (miss / whole).sqrt() }
}

fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, value| value.abs().max(most))
}
