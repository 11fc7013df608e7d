use super::Settings;
use crate::cancel::Cancelled;
use crate::fmm::Unfinished;

/// Why a plan or a solve was refused.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    #[error("theta is {0}, but must be above 0 and at most {max}: try 0.7", max = Settings::MAX_THETA)]
    Theta(f64),
    #[error("the order is {0}, but must be from 1 to {max}", max = Settings::MAX_ORDER)]
    Order(usize),
    #[error("the leaf size is 0, but a leaf must hold at least 1 vertex")]
    EmptyLeaf,
    #[error("{what} has {given} values, but there are {wanted} {each}: give one for each")]
    Length { what: &'static str, given: usize, wanted: usize, each: &'static str },
    #[error("{what} {index} is NaN or infinite: give finite numbers")]
    NotFinite { what: &'static str, index: usize },
    #[error("Ms is {value} in tetrahedron {tet}, but must be a finite number, 0 or more")]
    Ms { tet: usize, value: f64 },
    #[error("Ms is 0 everywhere, so nothing is magnetic: give at least one region an Ms above 0")]
    NoMagnet,
    #[error("there are no dipoles: give at least one position")]
    NoDipoles,
    #[error("point dipoles have no tetrahedra, which this method needs: use the dipole method")]
    NeedsTetrahedra,
    #[error(
        "some tetrahedra are so nearly flat that the finite-element equations are singular: \
         use the Tet FMM, or improve the mesh"
    )]
    Slivers,
    #[error(
        "the traversal gives more than {limit} pairs of cells: \
         use a larger theta, a larger leaf or a coarser mesh"
    )]
    TooManyPairs { limit: usize },
    #[error(
        "this plan needs about {:.1} GB of memory, and {:.1} GB are to be had: {remedy}{}",
        *.needed as f64 / 1e9,
        *.available as f64 / 1e9,
        if cfg!(target_arch = "wasm32") { ", or run it on the command line" } else { "" }
    )]
    TooLarge { needed: u64, available: u64, remedy: &'static str },
    #[error("tetrahedron {tet} is in region {region}: number the regions from 0 to {}", super::Integrals::MAX_REGIONS - 1)]
    Region { tet: usize, region: u32 },
    #[doc(hidden)]
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

/// Refuses a list of `given` values, unless it has one for each of the `wanted` things.
pub fn check_length(
    what: &'static str,
    given: usize,
    wanted: usize,
    each: &'static str,
) -> Result<(), SolveError> {
    if given == wanted { Ok(()) } else { Err(SolveError::Length { what, given, wanted, each }) }
}

impl From<Unfinished> for SolveError {
    fn from(cause: Unfinished) -> Self {
        match cause {
            Unfinished::TooManyPairs { limit } => Self::TooManyPairs { limit },
            Unfinished::Cancelled => Cancelled.into(),
        }
    }
}

/// Names the first vector that is not finite.
pub(super) fn check_finite(
    what: &'static str,
    all: &[crate::mesh::Vec3],
) -> Result<(), SolveError> {
    match all.iter().position(|vector| !vector.is_finite()) {
        Some(index) => Err(SolveError::NotFinite { what, index }),
        None => Ok(()),
    }
}
