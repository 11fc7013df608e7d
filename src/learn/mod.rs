//! What the lessons show beyond the solver's own results, by the plain operators.

mod barnes_hut; // a tree code without local expansions
mod budget; // the four kinds of error
mod charges; // surface and volume charge
mod cluster; // a whole body against its multipole series
mod hat; // one vertex against a point dipole
mod local; // one cell's polynomial against its far potential
mod moments; // the moments of a few point charges
mod pieces; // the paper's split of a tetrahedron about the target

pub use barnes_hut::BarnesHut;
pub use budget::ErrorBudget;
pub use charges::Charges;
pub use cluster::{Cluster, Series};
pub use hat::Hat;
pub use local::LocalExpansion;
pub use moments::{Moment, Poles};
pub use pieces::{Piece, Pieces};

use crate::solver::{Body, SolveError};

/// A question that this body cannot answer.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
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
    #[error("this scene needs a cell of the octree: use the method tet")]
    NoTree,
    #[error(transparent)]
    Solve(#[from] SolveError),
}

fn check_mesh(body: &Body) -> Result<(), LearnError> {
    if body.is_mesh() { Ok(()) } else { Err(LearnError::NoMesh) }
}

fn misses(approximate: &[f64], exact: &[f64]) -> Vec<f64> {
    approximate.iter().zip(exact).map(|(a, b)| (a - b).abs()).collect()
}
