use crate::catalog::OutOfRange;
use crate::io::ReadError;
use crate::mesh::shapes::{MAX_GENERATED, ShapeError};
use crate::solver::SolveError;

/// Why a problem cannot be made, solved or exported. The message names the cause and the remedy.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ProblemError {
    #[error(transparent)]
    Solve(#[from] SolveError),
    /// A shape, a file, a word or a number cannot be used.
    #[error("{0}")]
    Input(String),
    #[error("there is no {what} named {name:?}: {}", choices(what, known))]
    UnknownName { what: &'static str, name: String, known: Vec<String> },
    #[error("Ms is 0 everywhere, so nothing is magnetic: give a region an Ms above 0")]
    NothingMagnetic,
    #[error("the result overflows: scale m to a length of about 1, and let Ms carry its size")]
    Overflow,
    #[error("the parts have more than {MAX_GENERATED} vertices in all: lower the resolution")]
    LargeAssembly,
    #[error("OVF holds a grid of equal cells, and this body is none: export VTU or CSV")]
    NoGrid,
    #[error("this method builds no octree: use the method tet or dipole")]
    NoOctree,
    #[error(
        "atoms from a file have no volume, and so no demagnetizing tensor: use a mesh or a lattice"
    )]
    NoVolume,
}

/// The types of these errors are no part of the stable interface, so only their messages are kept.
macro_rules! input_errors {
    ($($error:ty),*) => {$(
        impl From<$error> for ProblemError {
            fn from(error: $error) -> Self {
                Self::Input(error.to_string())
            }
        }
    )*};
}

input_errors!(OutOfRange, ReadError, ShapeError);

fn choices(what: &str, known: &[String]) -> String {
    const SHOWN: usize = 20;
    let names: Vec<_> = known.iter().take(SHOWN).map(|name| format!("{name:?}")).collect();
    match known.len() {
        0 => format!("this body has no {what}s"),
        1..=SHOWN => format!("use {}", names.join(" or ")),
        count => format!("use {}, or one of {} more", names.join(", "), count - SHOWN),
    }
}
