use serde::Serialize;

use super::analysis::series;
use super::{ErrorAnalysis, InspectError, check};
use crate::fmm::CellId;
use crate::fmm::taylor::Basis;
use crate::mesh::Vec3;
use crate::solver::Settings;

/// How far M2L from one cell to another is from the exact integrals, whether or not it is used.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Convergence {
    /// At how many of the target's vertices: all, unless the cells are large.
    pub samples: usize,
    /// The root mean square of the exact potential there.
    pub exact: f64,
    /// The error's root mean square, for each order from 1. Empty if the cells share their centre.
    pub errors: Vec<f64>,
    /// The error's largest size at any one vertex, for each order.
    pub worst: Vec<f64>,
}

impl ErrorAnalysis<'_> {
    pub fn convergence(&self, target: u32, source: u32) -> Result<Convergence, InspectError> {
        /// About a fifth of a second's worth.
        const INTEGRALS: usize = 400_000;
        let tree = self.tree();
        check("cell", target.max(source), tree.cells().len())?;
        let (target, source) = (tree.cell(CellId(target)), tree.cell(CellId(source)));
        let sources = self.sources(source.range());
        let stride = target.range().len().div_ceil((INTEGRALS / sources.cost()).clamp(4, 256));
        let points: Vec<Vec3> =
            target.range().step_by(stride).map(|at| tree.points()[at]).collect();
        let exact: Vec<f64> = points.iter().map(|&x| sources.at(x).iter().sum()).collect();

        let (mut errors, mut worst) = (Vec::new(), Vec::new());
        if target.center.distance(source.center) > tree.resolution() {
            let highest = Basis::new(Settings::MAX_ORDER);
            let multipole = self.expander(&highest).multipole(source.range(), source.center);
            for basis in (1..=Settings::MAX_ORDER).map(Basis::new) {
                let series = series(&basis, &multipole, (target, source));
                let misses: Vec<f64> =
                    points.iter().zip(&exact).map(|(&x, u)| series(x) - u).collect();
                errors.push(root_mean_square(&misses));
                worst.push(misses.iter().fold(0.0, |most, miss| miss.abs().max(most)));
            }
        }
        Ok(Convergence { samples: points.len(), exact: root_mean_square(&exact), errors, worst })
    }
}

fn root_mean_square(values: &[f64]) -> f64 {
    (values.iter().map(|value| value * value).sum::<f64>() / values.len() as f64).sqrt()
}
