//! Cartesian Taylor expansions in their plain form: every term, in f64, one pair at a time.
//!
//! The solver runs the equivalent operators of [`super::far`], which are tested against these.

mod basis; // the multi-indices up to an order
mod operators; // P2M, M2M, M2L, L2L, L2P

pub use basis::{Basis, MultiIndex, degree, factorial};
pub use operators::{l2l, l2p, m2l, m2m, m2p, p2m, p2m_dipole};
