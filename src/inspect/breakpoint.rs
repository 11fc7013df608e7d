use serde::Deserialize;

use super::pair::Test;
use crate::fmm::{Decision, Decisions, Step};

/// A condition on a step.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "on", content = "value", rename_all = "kebab-case")]
pub enum Breakpoint {
    /// The cell is the target or the source.
    Cell(u32),
    /// This very target and source.
    Pair([u32; 2]),
    Far,
    Near,
    Split,
    /// The finer of the two cells is at this level.
    Level(u32),
    /// The MAC was asked, and would answer otherwise if theta moved by this share.
    NearMiss(f64),
}

#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Breakpoints {
    pub list: Vec<Breakpoint>,
    /// Whether a step must meet all of them, rather than any.
    pub all: bool,
}

impl Breakpoint {
    fn is_met(self, decisions: &Decisions, Step { pair, decision }: Step) -> bool {
        let cells = [pair.target, pair.source];
        match self {
            Self::Cell(cell) => cells.iter().any(|id| id.0 == cell),
            Self::Pair(wanted) => cells.map(|id| id.0) == wanted,
            Self::Far => decision == Decision::M2L,
            Self::Near => decision == Decision::P2P,
            Self::Split => matches!(decision, Decision::Split(_)),
            Self::Level(level) => {
                cells.iter().map(|&id| decisions.tree.cell(id).level).max() == Some(level)
            }
            Self::NearMiss(share) => {
                let Test { flip, theta, is_asked, .. } = Test::of_own(decisions, pair);
                is_asked && (flip - theta).abs() <= share * theta
            }
        }
    }
}

impl Breakpoints {
    pub fn stop_at(&self, decisions: &Decisions, step: Step) -> bool {
        let mut met = self.list.iter().map(|breakpoint| breakpoint.is_met(decisions, step));
        !self.list.is_empty() && if self.all { met.all(|is| is) } else { met.any(|is| is) }
    }
}
