use serde::Serialize;

use super::Settings;
use crate::fmm::Interactions;

/// How a plan rounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Precision {
    /// The near field is stored as 16-bit integers, scaled row by row, and integrated in f32 where
    /// that is as good. Solves in f32.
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

    /// The fewest bits whose rounding stays below the error of the truncated series.
    pub(super) fn hidden_by(settings: &Settings) -> Self {
        let truncation = settings.theta.powi(settings.order as i32 + 1);
        if truncation < 1e-3 {
            Self::Double
        } else if truncation < 0.05 {
            Self::Single
        } else {
            Self::Half
        }
    }
}
