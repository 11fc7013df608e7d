//! Stopping long work from outside: by the page, which writes to shared memory, or by a signal.
//!
//! There is one flag for the whole program. Parallel loops skip their remaining items once it is
//! set, so a function that runs such a loop must call [`check`] before it returns the result.

use std::sync::atomic::{AtomicBool, Ordering};

/// Whoever sets it also clears it, once the work has returned.
pub static REQUESTED: AtomicBool = AtomicBool::new(false);

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the work was cancelled")]
pub struct Cancelled;

#[inline]
pub fn is_requested() -> bool {
    REQUESTED.load(Ordering::Relaxed)
}

pub fn check() -> Result<(), Cancelled> {
    if is_requested() { Err(Cancelled) } else { Ok(()) }
}
