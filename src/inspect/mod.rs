//! Questions about a traversal, answered as plain data.
//!
//! [`Inspector`] answers those that need only a tree and its lists, so it is quick and takes
//! anybody's trace. [`ErrorAnalysis`] answers those about values and errors, and needs a magnetization.

mod analysis; // exact integrals and plain expansions, source by source
mod breakpoint; // steps to stop at
mod chain; // one source's way to one target, through the five operators
mod contributions; // what each pair adds to one vertex's potential
mod convergence; // one pair's error, by order
mod inspector; // one traversal, the solver's own or a file's
mod matrix; // the lists as a picture
mod overhang; // the tetrahedra that stick out of a cell
mod pair; // why a pair of cells is near, far or neither
mod reach; // who acts on some points, and whom they act on
mod recording; // the steps that a trace holds
mod tally; // the work at each point
mod timeline; // the traversal, open at any step

pub use analysis::{ErrorAnalysis, Reference, StandIn};
pub use breakpoint::{Breakpoint, Breakpoints};
pub use chain::{Chain, Operator};
pub use contributions::Contributions;
pub use convergence::Convergence;
pub use inspector::{Inspector, Overview, Subject};
pub use matrix::{Matrix, Window};
pub use overhang::Overhang;
pub use pair::{Fate, PairReport};
pub use reach::{Direction, Reach};
pub use tally::Measure;
pub use timeline::{Frame, Move, Tally, Timeline};

pub use crate::trace::{Step as Decided, Verdict};

/// A question about something that is not there.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum InspectError {
    #[error("there is no {what} {index}: they count from 0 to {}", .count - 1)]
    NoSuch { what: &'static str, index: u32, count: usize },
    #[error("this needs the steps of a traversal: use a trace that holds them, or one of the FMMs")]
    NoTraversal,
}

fn check(what: &'static str, index: u32, count: usize) -> Result<(), InspectError> {
    if (index as usize) < count { Ok(()) } else { Err(InspectError::NoSuch { what, index, count }) }
}
