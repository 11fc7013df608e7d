use serde::{Deserialize, Serialize};

use super::{Rule, Settings};
use crate::fmm::Interactions;

/// How a plan rounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Precision {
    /// The near field is stored as 16-bit integers, scaled row by row. Integrates in f32 but for
    /// slivers, and solves in f32.
    Half,
    /// Integrates in f64. Stores and solves in f32.
    Single,
    /// Does everything in f64.
    Double,
}

/// Up to here a plan is small and quick whatever its precision.
const FEW_PAIRS: u64 = 500_000;

impl Precision {
    pub(super) fn choose(settings: &Settings, interactions: &Interactions) -> Self {
        let is_small = interactions.m2l_pairs() == 0 || interactions.near_pairs < FEW_PAIRS;
        if is_small { Self::Double } else { Self::hidden_by(settings) }
    }

    /// The relative error that shorter ways to the near integrals may add for a random m. The
    /// adaptive rule allows a part of the series' own error, and the others only about the rounding.
    pub(super) fn tolerance(self, settings: &Settings, interactions: &Interactions) -> f64 {
        match (self, settings.rule) {
            _ if interactions.m2l_pairs() == 0 => 0.0,
            (_, Rule::Adaptive) => (0.07 * truncation(settings).powi(2)).min(2e-3),
            (Self::Double, _) => 0.0,
            (Self::Half, _) => 5e-5,
            (Self::Single, _) => 4e-7,
        }
    }

    /// The fewest bits whose rounding stays below the error of the truncated series.
    pub(super) fn hidden_by(settings: &Settings) -> Self {
        let truncation = truncation(settings);
        if truncation < 1e-3 {
            Self::Double
        } else if truncation < 0.05 {
            Self::Single
        } else {
            Self::Half
        }
    }
}

/// The bound on a series' relative error. The true error is far smaller.
fn truncation(settings: &Settings) -> f64 {
    settings.theta.powi(settings.order as i32 + 1)
}
