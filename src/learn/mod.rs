//! What the lessons show beyond the solver's own results, by the plain operators.
//!
//! Each part takes a body and a vector per vertex, and is linear in those vectors.

mod charges; // surface and volume charge
mod cluster; // a whole body against its multipole series
mod hat; // one vertex against a point dipole
mod pieces; // the paper's split of a tetrahedron about the target

pub use charges::Charges;
pub use cluster::{Cluster, Series};
pub use hat::Hat;
pub use pieces::{Piece, Pieces};

use crate::solver::Body;

/// A question that this body cannot answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LearnError {
    #[error("this scene needs a mesh, and the experiment has atoms: leave out its lattice")]
    NoMesh,
    #[error("vertex {0} touches no magnetic tetrahedron: choose a point in the magnet")]
    NoHat(u32),
    #[error(
        "this scene takes at most {most} vertices, and the mesh has {0}: lower its resolution",
        most = Cluster::MOST_VERTICES
    )]
    TooLarge(usize),
}

fn check_mesh(body: &Body) -> Result<(), LearnError> {
    if body.is_mesh() { Ok(()) } else { Err(LearnError::NoMesh) }
}

fn misses(approximate: &[f64], exact: &[f64]) -> Vec<f64> {
    approximate.iter().zip(exact).map(|(a, b)| (a - b).abs()).collect()
}
