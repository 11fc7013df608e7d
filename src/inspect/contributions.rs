use serde::Serialize;

use super::analysis::series;
use super::{ErrorAnalysis, InspectError, check};
use crate::fmm::CellId;
use crate::fmm::taylor::Basis;
use crate::parallel;
use crate::solver::Precision;

/// Every contribution to one vertex's potential.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Contributions {
    pub vertex: u32,
    pub near: Vec<Contribution>,
    /// The far cells that add the most error come first.
    pub far: Vec<Contribution>,
    pub near_sum: f64,
    pub far_sum: f64,
    /// What the jumps in m add, if it has any. They are summed apart from these lists.
    pub jumps: Option<f64>,
    /// The solver's u less those sums: what its `precision` and its shorter near integrals cost, and
    /// its series for the jumps.
    pub rounding: f64,
    pub precision: Precision,
    pub solver: f64,
    pub exact: f64,
}

/// What one pair of cells adds.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Contribution {
    pub target: u32,
    pub source: u32,
    pub value: f64,
    /// `value` less the exact integrals of the same sources.
    pub error: f64,
    /// The radii's sum over the distance.
    pub ratio: f64,
}

impl ErrorAnalysis<'_> {
    /// `u` is the solver's potential at every vertex.
    pub fn contributions(&self, vertex: u32, u: &[f64]) -> Result<Contributions, InspectError> {
        check("vertex", vertex, u.len())?;
        let tree = self.tree();
        let x = tree.points()[tree.positions()[vertex as usize] as usize];
        let exact = self.sources(0..u.len()).at(x);
        let line = |target: CellId, source: CellId, value: Option<f64>| {
            let exact: f64 = exact[tree.cell(source).range()].iter().sum();
            let value = value.unwrap_or(exact);
            let ratio = self.decisions.mac.flip_theta(tree.cell(target), tree.cell(source));
            Contribution { target: target.0, source: source.0, value, error: value - exact, ratio }
        };

        let basis = Basis::new(self.plan.settings().order);
        let expander = self.expander(&basis);
        let expanded = |&(target, source): &(CellId, CellId)| {
            let cells = (tree.cell(target), tree.cell(source));
            let multipole = expander.multipole(cells.1.range(), cells.1.center);
            line(target, source, Some(series(&basis, &multipole, cells)(x)))
        };
        let (lists, leaf) =
            (self.decisions.sources_of(vertex as usize), tree.leaf_of(vertex as usize));
        let near: Vec<Contribution> =
            lists.near.iter().map(|&source| line(leaf, source, None)).collect();
        let mut far: Vec<Contribution> = parallel::map_each(&lists.far, 1, expanded);
        far.sort_by(|a, b| b.error.abs().total_cmp(&a.error.abs()));

        let [near_sum, far_sum]: [f64; 2] =
            [&near, &far].map(|lines| lines.iter().map(|line| line.value).sum());
        let (solver, jumps) = (u[vertex as usize], self.of_jumps(x));
        Ok(Contributions {
            vertex,
            near,
            far,
            near_sum,
            far_sum,
            jumps,
            rounding: solver - near_sum - far_sum - jumps.unwrap_or(0.0),
            precision: self.plan.report().precision,
            solver,
            exact: exact.iter().chain(&jumps).sum(),
        })
    }
}
