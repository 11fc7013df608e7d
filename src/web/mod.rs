//! Bindings for JavaScript. They only translate.

#[cfg(feature = "solver")]
mod codec;
#[cfg(feature = "threads")]
mod pool;
#[cfg(feature = "viewer")]
mod rules;
#[cfg(feature = "viewer")]
mod viewer;
#[cfg(feature = "solver")]
mod worker;

use js_sys::WebAssembly::RuntimeError;
use wasm_bindgen::prelude::*;

/// Throws a panic as a `WebAssembly.RuntimeError` with its message. That class tells JavaScript
/// that the instance is broken, whereas a plain `Error` only refuses an input.
#[wasm_bindgen(start)]
fn throw_panics() {
    std::panic::set_hook(Box::new(|panic| {
        wasm_bindgen::throw_val(RuntimeError::new(&panic.to_string()).into())
    }));
}
