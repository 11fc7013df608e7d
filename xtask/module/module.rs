//! An empty crate around Tetrapole. A quick build links it twice, with shared memory and without,
//! and so gets every WebAssembly module from one compilation.

#[cfg(target_arch = "wasm32")]
use tetrapole as _;
