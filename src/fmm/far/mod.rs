//! The far field, fast. It gives what [`super::taylor`] gives, up to rounding, but:
//!
//! - only the (p + 1)^2 independent terms of each expansion are kept;
//! - lengths are in units of the cell's radius, so that f32 cannot overflow;
//! - M2L takes many sources at once, one in each lane;
//! - P2M and L2P are stored matrices.

mod harmonics; // the independent terms, and M2M and L2L on them
mod leaves; // P2M and L2P as matrices
mod m2l; // M2L, a source per lane
mod moments; // what each source adds to a multipole
mod passes; // up the source tree, and down the target tree

pub use harmonics::{Harmonics, MAX_ORDER};
pub use leaves::LeafMatrices;
pub use moments::{Dipoles, Hats, Moments, Work};
pub use passes::Passes;

use super::{Cell, Octree};

/// The length s in which a cell's expansions are measured. They hold M_n / s^(|n| + 1) and
/// L_n s^|n|, which are all potentials.
#[inline]
pub fn scale(tree: &Octree, cell: &Cell) -> f64 {
    let least = tree.resolution();
    if cell.source_radius > least { cell.source_radius } else { least }
}
