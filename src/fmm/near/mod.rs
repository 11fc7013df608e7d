//! The near field: exact integrals of the hat functions, and plain sums over point dipoles.
//!
//! ```text
//! K_j(x) = (1/4 pi) sum over tets t at j of Ms_t [ sum over faces f of n_f S_fj - grad(phi_j) V_t ]
//! V_t    = integral over t of dV / R       = (1/2) sum over faces f of h_f I_f
//! I_f    = integral over f of dS / R       = sum over edges e of t_e L_e - h_f W_f
//! S_fj   = integral over f of phi_j dS / R
//! ```
//!
//! L_e is a logarithm, W_f a solid angle, h_f the face's height over x, and t_e the edge's distance
//! from the foot of x in the face's plane.
//!
//! Only what is closest to a target needs those. Further off, a quadrature or a quadrupole is as
//! good as the plan's tolerance asks, and costs a small share.

mod charges; // the field of known charges, at any targets
mod close; // the hats close to four targets, element by element
mod dipoles; // point sources, summed on the fly
mod elements; // the mesh, prepared for the integrals
mod hat; // a whole hat function as a short multipole
mod matrix; // K stored, a dense block per leaf
mod numbering; // ids of the whole mesh, as numbers within a list
mod plain; // one tetrahedron and one target, as in the formulas
mod rows; // K of a leaf's near sources, each by the cheapest way that will do
mod solid; // V_t of one tetrahedron, in three degrees of accuracy
mod storage; // how a block's numbers are rounded and multiplied
mod triangle; // a face that carries surface charge

use std::ops::Range;

pub use charges::{ChargePatch, ChargeScratch};
pub use dipoles::{DipoleSum, dipole_field, dipole_potential};
pub use elements::{Elements, Tolerance};
pub use matrix::NearMatrix;
pub use plain::hat_potentials;
pub use storage::{Half, Storage};
pub use triangle::{Ray, Triangle};

use super::{CellId, Octree};
use crate::mesh::Vec3;

/// Consecutive sources, as positions in tree order.
pub type Run = Range<u32>;

/// The potential and the field at a point.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize)]
pub struct Probe {
    pub u: f64,
    pub h: Vec3,
}

/// The vertices of `cells` that `keep` selects, ascending and in as few runs as can be.
pub fn runs(tree: &Octree, cells: &[CellId], keep: impl Fn(usize) -> bool) -> Vec<Run> {
    let mut ranges: Vec<Range<usize>> = cells.iter().map(|&id| tree.cell(id).range()).collect();
    ranges.sort_unstable_by_key(|range| range.start);
    let mut runs: Vec<Run> = Vec::with_capacity(ranges.len());
    for position in ranges.into_iter().flatten().filter(|&position| keep(position)) {
        match runs.last_mut() {
            Some(run) if run.end == position as u32 => run.end += 1,
            _ => runs.push(position as u32..position as u32 + 1),
        }
    }
    runs
}

/// On an edge its logarithm is infinite. It is cut off where r1 + r2 - l falls below this share of
/// l, and drowns in rounding. The potential multiplies it by zero there.
const ON_EDGE: f64 = 1e-13;

/// Never shrinks, so that nothing is cleared twice.
fn grow<T: Clone + Default>(buffer: &mut Vec<T>, len: usize) {
    buffer.resize(buffer.len().max(len), T::default());
}
