use std::sync::Arc;

use web_time::Instant;

use crate::cancel;
use crate::problem::{Overlap, Problem, key_of};
use crate::solver::{Plan, Settings, SolveError, Stage};

/// A problem's plan. It knows only the ratios of Ms and no unit, so it outlives a change of either scale.
pub struct Planned {
    pub key: u64,
    pub plan: Arc<Plan>,
    pub seconds: f64,
    /// The overlap is found with the plan, because it depends on the same inputs.
    pub overlap: Option<Overlap>,
}

impl Planned {
    /// A hash of all that a plan depends on.
    pub fn key(problem: &Problem, settings: Settings) -> u64 {
        key_of(&(problem.body().key, problem.mesh().map(|_| problem.shares_key()), settings))
    }

    pub fn new(
        problem: &Problem,
        settings: Settings,
        progress: &mut dyn FnMut(Stage, f64),
    ) -> Result<Self, SolveError> {
        let start = Instant::now();
        let plan = Arc::new(Self::plan(problem, settings, progress)?);
        let seconds = start.elapsed().as_secs_f64();
        let overlap = problem.mesh().and_then(|mesh| Overlap::find(mesh, problem.ms()));
        cancel::check()?;
        Ok(Self { key: Self::key(problem, settings), plan, seconds, overlap })
    }

    pub fn plan(
        problem: &Problem,
        settings: Settings,
        progress: &mut dyn FnMut(Stage, f64),
    ) -> Result<Plan, SolveError> {
        match problem.mesh() {
            Some(mesh) => Plan::with_materials(mesh, &problem.shares(), settings, progress),
            None => Plan::of_dipoles(problem.body().points(), settings),
        }
    }
}
