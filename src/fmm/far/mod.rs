//! The far field, fast. It gives what [`super::taylor`] gives, up to rounding, but:
//!
//! - only the (p + 1)^2 independent terms of each expansion are kept;
//! - lengths are in units of the cell's radius, so that f32 cannot overflow;
//! - M2L takes many sources at once, one in each lane;
//! - P2M and L2P are stored matrices.

mod charges; // the moments of charged elements
mod derivatives; // of 1/R, for M2L
mod harmonics; // the independent terms, and how they fold and shift
mod hats; // the moments of hat functions
mod leaves; // P2M and L2P as matrices
mod m2l; // M2L, a source per lane
mod partners; // how each far source lies to its target
mod passes; // up the source tree, and down the target tree
mod shifts; // M2M and L2L, a child per lane

pub use charges::{ChargeMoments, Work};
pub use harmonics::{Harmonics, MAX_ORDER, MAX_STRIDE};
pub use hats::Expander;
pub use leaves::{LeafMatrices, LeafSources, raise};
pub use partners::FarLists;
pub use passes::Passes;

use super::{Cell, Octree};

/// What the multipoles stand for.
#[derive(Clone, Copy, PartialEq)]
pub enum SourceKind {
    /// Hats or point dipoles, which have no net charge in any cell.
    Dipoles,
    Charges,
}

/// A loop from 1 to `$last`, at most [`MAX_ORDER`], whose counter is a constant.
macro_rules! up_to {
    ($last:expr, $counter:ident => $body:block) => {
        up_to!($last, $counter => $body for 1 2 3 4 5 6 7 8 9 10)
    };
    ($last:expr, $counter:ident => $body:block for $($value:literal)*) => {$(
        if $value <= $last {
            const $counter: usize = $value;
            $body
        }
    )*};
}
use up_to;

/// An unrolled loop that counts downwards.
macro_rules! down_from {
    ($first:expr, $counter:ident => $body:block) => {
        up_to!($first, $counter => $body for 10 9 8 7 6 5 4 3 2 1)
    };
}
use down_from;

/// The length s in which a cell's expansions are measured. They hold M_n / s^(|n| + 1) and
/// L_n s^|n|, which are all potentials.
#[inline]
pub fn scale(tree: &Octree, cell: &Cell) -> f64 {
    let least = tree.resolution();
    if cell.source_radius > least { cell.source_radius } else { least }
}
