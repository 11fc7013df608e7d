use serde::{Deserialize, Serialize};

use super::{Cell, TIE};

/// How the tree is built and walked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Rule {
    /// Cells hug their vertices, targets are points, and two leaves may interact by expansion.
    Fast,
    /// As published: cells are cubes with one radius, and two leaves always interact directly.
    Paper,
    /// Like the fast rule, but leaves are nearly full cubes, and a cell's radii and near integrals
    /// follow the error that it can cause.
    #[default]
    Adaptive,
}

impl Rule {
    #[doc(hidden)]
    pub const ALL: [Self; 3] = [Self::Adaptive, Self::Fast, Self::Paper];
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
    /// Whether the targets are probes, whose cell may then take no more than half of theta.
    ///
    /// Probes can be spread far wider than the sources. H at the rim of such a cell would converge
    /// much more slowly than anywhere on a mesh, and so depend on which other probes were asked for.
    pub is_for_probes: bool,
}

impl Mac {
    /// The pair is accepted at any larger theta. Infinite for cells with the same centre.
    pub fn flip_theta(&self, target: &Cell, source: &Cell) -> f64 {
        let distance = target.center.distance(source.center);
        if distance > 0.0 { self.reach(target, source) / distance } else { f64::INFINITY }
    }

    #[inline]
    pub fn accepts(&self, target: &Cell, source: &Cell) -> bool {
        self.reach(target, source) < self.theta * target.center.distance(source.center)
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

    /// The target's radius, as it counts against this source.
    ///
    /// A series converges slowest where one cell has all of theta to itself, and a large source's
    /// error would swamp the small differences in u among a small target's vertices.
    #[inline]
    pub fn target_radius(&self, target: &Cell, source: &Cell) -> f64 {
        let least = match self.rule {
            _ if self.is_for_probes => 2.0 * target.target_radius - source.source_radius,
            Rule::Adaptive => 0.5 * source.source_radius,
            Rule::Fast | Rule::Paper => 0.0,
        };
        if target.target_radius < least { least } else { target.target_radius }
    }

    #[inline]
    fn reach(&self, target: &Cell, source: &Cell) -> f64 {
        (self.target_radius(target, source) + source.source_radius) * (1.0 + TIE)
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
