use serde::Deserialize;

use super::{Decided, Verdict};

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
    /// The rule was asked, and its two sides are within this share of each other.
    NearMiss(f64),
    /// The pair goes to a list whose rule it breaks.
    Broken,
}

#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Breakpoints {
    pub list: Vec<Breakpoint>,
    /// Whether a step must meet all of them, rather than any.
    pub all: bool,
}

/// What breakpoints ask about a step. Only what they need is worked out.
pub(super) trait Facts {
    fn level(&self, cell: u32) -> u32;
    /// How far apart the rule's sides are, as a share, if it was asked.
    fn margin(&self, step: Decided) -> Option<f64>;
    fn is_broken(&self, step: Decided) -> bool;
}

impl Breakpoint {
    fn is_met(self, facts: &dyn Facts, step: Decided) -> bool {
        let cells = [step.target, step.source];
        match self {
            Self::Cell(cell) => cells.contains(&cell),
            Self::Pair(wanted) => cells == wanted,
            Self::Far => step.verdict == Verdict::Far,
            Self::Near => step.verdict == Verdict::Near,
            Self::Split => step.list.is_none(),
            Self::Level(level) => facts.level(step.target).max(facts.level(step.source)) == level,
            Self::NearMiss(share) => facts.margin(step).is_some_and(|margin| margin <= share),
            Self::Broken => facts.is_broken(step),
        }
    }
}

impl Breakpoints {
    pub(super) fn stop_at(&self, facts: &dyn Facts, step: Decided) -> bool {
        let mut met = self.list.iter().map(|breakpoint| breakpoint.is_met(facts, step));
        !self.list.is_empty() && if self.all { met.all(|is| is) } else { met.any(|is| is) }
    }
}
