//! Code that a browser downloads only when it is first used.
//!
//! `xtask/bindgen/split.rs` moves whatever only [`run`] leads to into a second module. Until the
//! worker has loaded that, `run` refuses. The worker then loads it, and repeats the request.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

pub static IS_MISSING: AtomicBool = AtomicBool::new(false);
pub static WAS_WANTED: AtomicBool = AtomicBool::new(false);

#[derive(Debug, thiserror::Error)]
#[error("this part of the solver has not been downloaded yet")]
pub struct Missing;

/// Only for the thread that answers requests: the pool's threads never get the second module.
pub fn run<T>(work: impl FnOnce() -> T) -> Result<T, Missing> {
    if IS_MISSING.load(Relaxed) {
        WAS_WANTED.store(true, Relaxed);
        return Err(Missing);
    }
    Ok(split_here(work))
}

#[inline(never)]
fn split_here<T>(work: impl FnOnce() -> T) -> T {
    work()
}
