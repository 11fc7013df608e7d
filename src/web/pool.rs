//! The pool of Web Workers that rayon runs on. `www/runtime/pool.ts` starts them.

use wasm_bindgen::prelude::*;
// Links the crate, whose exports start the pool.
use wasm_bindgen_rayon as _;

/// Runs a job on every thread of the pool, and counts those that answered.
#[wasm_bindgen(js_name = rollCall)]
pub fn roll_call() -> usize {
    rayon::broadcast(|_| ()).len()
}
