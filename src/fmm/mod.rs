//! The fast multipole method: what is near, what is far, and the operators for each.

mod box_tree; // finding the elements near a point
mod charge; // the magnetic charge on one element
mod decisions; // a tree together with its near and far lists
mod mac; // whether two cells are far enough apart
mod margin; // the adaptive rule's radii
mod octree; // vertices sorted into cells
mod sorted_mesh; // the tetrahedra in tree order
mod split; // how each rule divides a cell
mod traversal; // pairs of cells sorted into near and far

pub mod far; // the far-field operators, fast
pub mod near; // the near-field integrals
pub mod simd; // vector types and functions for the hot loops
pub mod taylor; // the far-field operators, as in the paper

pub use box_tree::BoxTree;
pub use charge::Charge;
pub use decisions::{Decisions, Interactions, Sources, Unfinished};
pub use mac::{Decision, Mac, Rule, Side};
pub use margin::{adapt, margin, strictness};
pub use octree::{Cell, CellId, Octree};
pub use sorted_mesh::SortedMesh;
pub use traversal::{Pair, Step, Traversal};

/// Lengths closer than this share count as equal. Regular grids are full of exact ties, which
/// rounding would otherwise break one way in metres and another in nanometres.
const TIE: f64 = 1e-9;
