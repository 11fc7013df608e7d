use serde::Serialize;

use super::{LearnError, check_mesh};
use crate::solver::{Accuracy, Body, Magnetization, Method, Plan, Precision, Settings};

/// One body's reduced energy, with one approximation more at each step.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ErrorBudget {
    /// The integrated energy, which has only the mesh's error.
    pub integrated: f64,
    /// The lumped energy from the direct sum's u at the vertices.
    pub lumped: f64,
    /// The lumped energy from the FMM's u, in 64 bits.
    pub truncated: f64,
    /// The lumped energy from the FMM's u, at the precision that was asked for.
    pub rounded: f64,
}

impl ErrorBudget {
    pub fn of(
        body: &Body,
        m: &Magnetization,
        settings: Settings,
        precision: Precision,
    ) -> Result<Self, LearnError> {
        check_mesh(body)?;
        let energy = |settings, precision| {
            Plan::at_precision(body, settings, precision)?
                .solution_of(m)
                .map(|own| own.energy_reduced)
        };
        let direct =
            Settings { method: Method::Direct, ..Accuracy::Precise.settings_for(Method::Tet) };
        let direct = Plan::at_precision(body, direct, Precision::Double)?;
        let truncated = energy(settings, Precision::Double)?;
        Ok(Self {
            integrated: direct.integrate(m, None)?.energy_reduced,
            lumped: direct.solution_of(m)?.energy_reduced,
            truncated,
            rounded: if precision == Precision::Double {
                truncated
            } else {
                energy(settings, precision)?
            },
        })
    }
}
