use serde::{Deserialize, Serialize};

use super::{Cell, TIE};

/// How the tree is built and walked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Rule {
    /// Cells hug their vertices, targets are points, and two leaves may interact by expansion.
    #[default]
    Fast,
    /// As published: cells are cubes with one radius, and two leaves always interact directly.
    Paper,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Side {
    Target,
    Source,
}

/// What becomes of a pair of cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Decision {
    M2L,
    P2P,
    /// The pair goes on the stack, and this side's children take its place.
    Split(Side),
}

/// The multipole acceptance criterion.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mac {
    pub rule: Rule,
    pub theta: f64,
}

impl Mac {
    /// The pair is accepted at any larger theta. Infinite for cells with the same centre.
    pub fn flip_theta(target: &Cell, source: &Cell) -> f64 {
        let distance = target.center.distance(source.center);
        if distance > 0.0 { Self::reach(target, source) / distance } else { f64::INFINITY }
    }

    #[inline]
    pub fn accepts(&self, target: &Cell, source: &Cell) -> bool {
        Self::reach(target, source) < self.theta * target.center.distance(source.center)
    }

    /// The paper's `Interact(A, B)`.
    #[inline]
    pub fn decide(&self, target: &Cell, source: &Cell) -> Decision {
        let both_leaves = target.is_leaf() && source.is_leaf();
        if both_leaves && self.rule == Rule::Paper {
            Decision::P2P
        } else if self.accepts(target, source) {
            Decision::M2L
        } else if both_leaves {
            Decision::P2P
        } else {
            Decision::Split(side_to_open(target, source))
        }
    }

    #[inline]
    fn reach(target: &Cell, source: &Cell) -> f64 {
        (target.target_radius + source.source_radius) * (1.0 + TIE)
    }
}

/// The larger cell, unless it is a leaf.
#[inline]
fn side_to_open(target: &Cell, source: &Cell) -> Side {
    let target_is_larger = target.source_radius > source.source_radius * (1.0 + TIE);
    if source.is_leaf() || (target_is_larger && !target.is_leaf()) {
        Side::Target
    } else {
        Side::Source
    }
}
