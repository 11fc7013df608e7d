use serde::{Deserialize, Serialize};

use super::SolveError;
use super::setting::Control::{Choice, Slider};
use super::setting::{Affects, Setting, settings};
use crate::fmm::far::MAX_ORDER;
use crate::fmm::{Mac, Rule};

/// Which solver computes the potential.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    /// The paper's Tet FMM: linear magnetization in tetrahedra.
    #[default]
    Tet,
    /// The paper's Mag FMM: a point dipole per vertex.
    Dipole,
    /// The exact integrals over all pairs, as a reference.
    Direct,
    /// Finite and boundary elements, after Fredkin and Koehler.
    FemBem,
}

impl Method {
    /// Whether it is one of the two FMMs.
    #[doc(hidden)]
    pub fn has_tree(self) -> bool {
        matches!(self, Self::Tet | Self::Dipole)
    }
}

/// A named choice of theta, order and leaf size.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Accuracy {
    /// Errors of u around 3e-3 for a smooth magnetization.
    Draft,
    /// Around 3e-4.
    #[default]
    Normal,
    /// Around 1e-5.
    Precise,
}

settings! {
    /// Which solver computes the potential: an FMM, the exact sum over all pairs, or FEM/BEM.
    method: Method => ("Method", Affects::Everything, Choice {
        options: &[
            ("tet", "Tet FMM"),
            ("dipole", "Mag FMM"),
            ("direct", "Direct sum"),
            ("fem-bem", "FEM/BEM"),
        ],
    }),
    /// How cells are sized and paired: by the error that each can cause, tightly, or as published.
    rule: Rule => ("Rule", Affects::Tree, Choice { options: &[("adaptive", "Adaptive"), ("fast", "Fast"), ("paper", "Paper")] }),
    /// Cells interact by expansion if their radii add up to less than theta times their distance.
    theta: f64 => ("Theta", Affects::Traversal, Slider { min: 0.1, max: 1.5, step: 0.01 }),
    /// The highest total degree that the expansions keep, from 1 to 10.
    order: usize => ("Order", Affects::Expansions, Slider { min: 1.0, max: 10.0, step: 1.0 }),
    /// The most vertices in a leaf cell.
    leaf: usize => ("Leaf size", Affects::Tree, Slider { min: 1.0, max: 128.0, step: 1.0 }),
}

impl Accuracy {
    #[doc(hidden)]
    pub const ALL: [Self; 3] = [Self::Draft, Self::Normal, Self::Precise];

    /// The Tet FMM under the default rule, at this accuracy.
    pub fn settings(self) -> Settings {
        self.settings_for(Method::Tet)
    }

    /// Any method under the default rule, at this accuracy.
    pub fn settings_for(self, method: Method) -> Settings {
        self.settings_under(method, Rule::default())
    }

    /// Point dipoles fill their cells to the brim, where a hat function fades towards its rim. So
    /// they need a smaller theta. A cheap near field, theirs or the adaptive rule's, affords a larger leaf.
    #[doc(hidden)]
    pub fn settings_under(self, method: Method, rule: Rule) -> Settings {
        let is_adaptive = rule == Rule::Adaptive;
        let (theta, order, leaf) = match (self, method) {
            (Self::Draft, Method::Dipole) => (0.65, 4, 16),
            (Self::Normal, Method::Dipole) => (0.5, 6, 32),
            (Self::Precise, Method::Dipole) => (0.45, 8, 48),
            (Self::Draft, _) => (0.8, 4, if is_adaptive { 20 } else { 12 }),
            (Self::Normal, _) => (0.73, 6, if is_adaptive { 30 } else { 12 }),
            (Self::Precise, _) => (0.6, 8, if is_adaptive { 20 } else { 12 }),
        };
        Settings { method, rule, theta, order, leaf }
    }
}

impl Settings {
    /// Past 1 the series need not converge. The paper goes to 1.4.
    pub const MAX_THETA: f64 = 2.0;
    pub const MAX_ORDER: usize = MAX_ORDER;

    /// Names the first setting that is out of range.
    pub fn check(&self) -> Result<(), SolveError> {
        let Self { method: _, rule: _, theta, order, leaf } = *self;
        if !(theta > 0.0 && theta <= Self::MAX_THETA) {
            Err(SolveError::Theta(theta))
        } else if !(1..=Self::MAX_ORDER).contains(&order) {
            Err(SolveError::Order(order))
        } else if leaf == 0 {
            Err(SolveError::EmptyLeaf)
        } else {
            Ok(())
        }
    }

    #[doc(hidden)]
    pub fn mac(&self) -> Mac {
        Mac { rule: self.rule, theta: self.theta, is_for_probes: false }
    }
}

impl Default for Settings {
    fn default() -> Self {
        Accuracy::Normal.settings()
    }
}
