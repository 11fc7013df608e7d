use serde::Serialize;
use web_time::Instant;

use super::Precision;
use crate::cancel::{self, Cancelled};

/// A step of planning or solving.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Stage {
    Tree,
    Traversal,
    Elements,
    Integrals,
    Moments,
    Upward,
    Downward,
    Near,
    Lumping,
    Assembly,
    Factorisation,
    DoubleLayer,
    Neumann,
    Dirichlet,
    Jumps,
    Stencils,
}

impl Stage {
    /// A few words for a progress bar or a table.
    pub fn name(self) -> &'static str {
        match self {
            Self::Tree => "Octree",
            Self::Traversal => "Traversal",
            Self::Elements => "Elements",
            Self::Integrals => "Near-field integrals",
            Self::Moments => "Moments",
            Self::Upward => "P2M and M2M",
            Self::Downward => "M2L, L2L and L2P",
            Self::Near => "P2P",
            Self::Lumping => "Field and energy",
            Self::Assembly => "Assembly",
            Self::Factorisation => "Cholesky factors",
            Self::DoubleLayer => "Double layer",
            Self::Neumann => "Neumann solve",
            Self::Dirichlet => "Dirichlet solve",
            Self::Jumps => "Jumps in M",
            Self::Stencils => "Stencils of H",
        }
    }
}

/// How long a stage took, by the wall clock.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Timing {
    pub stage: Stage,
    pub seconds: f64,
}

/// The memory that one part of a plan holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Holding {
    pub name: &'static str,
    pub bytes: usize,
}

/// What went into a plan.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// Pairs of vertices that interact directly.
    pub near_pairs: u64,
    /// Pairs of cells that interact by expansion.
    pub m2l_pairs: u64,
    /// The sum of `storage`.
    pub bytes: usize,
    pub storage: Vec<Holding>,
    pub timings: Vec<Timing>,
    pub precision: Precision,
    /// Tetrahedra that have no volume, and were left out.
    pub flat_tets: usize,
}

/// Times consecutive stages.
pub(super) struct Stopwatch {
    since: Instant,
    pub timings: Vec<Timing>,
    /// If not, stages are free to overlap.
    pub is_read: bool,
}

impl Stopwatch {
    pub fn start() -> Self {
        Self { since: Instant::now(), timings: Vec::new(), is_read: true }
    }

    pub fn unread() -> Self {
        Self { is_read: false, ..Self::start() }
    }

    /// Books the time since the last lap to `stage`.
    pub fn lap(&mut self, stage: Stage) {
        let now = Instant::now();
        self.timings.push(Timing { stage, seconds: (now - self.since).as_secs_f64() });
        self.since = now;
    }
}

/// Times the stages of planning, and tells the caller how far they are.
pub(super) struct Monitor<'a> {
    pub watch: Stopwatch,
    pub progress: &'a mut dyn FnMut(Stage, f64),
}

impl Monitor<'_> {
    /// `work` may report its own progress, from 0 to 1, and may stop short if it is cancelled.
    pub fn stage<T>(
        &mut self,
        stage: Stage,
        work: impl FnOnce(&mut dyn FnMut(f64)) -> T,
    ) -> Result<T, Cancelled> {
        (self.progress)(stage, 0.0);
        cancel::check()?;
        let result = work(&mut |share| (self.progress)(stage, share));
        self.watch.lap(stage);
        cancel::check().map(|()| result)
    }
}
