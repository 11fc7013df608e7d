//! Code that takes a `Simd` token must be inlined all the way into [`vectorized`], which is why it
//! is marked `#[inline(always)]` and prefers loops to closures.

mod math; // logarithm and arctangent
mod per_thread; // scratch space, so that parallel loops do not allocate
mod points; // four points at once
mod quadrupole; // second moments, and their potential
mod real; // f32 and f64 behind one trait

use fearless_simd::{Simd, prelude::*};

pub use math::{atan2, ln_ratio};
pub use per_thread::PerThread;
pub use points::{LANES, Lanes, Lanes3, Split, Triple};
pub use quadrupole::{Quadrupole, Quadrupoles};
pub use real::{Line, Real, Vector, round};

/// Runs `$body` with the widest vectors that this CPU has. On x86 only AVX2 and the baseline are
/// compiled: each further level would add a copy of every kernel.
macro_rules! vectorized {
    ($simd:ident => $body:expr) => {{
        let level = fearless_simd::Level::new();
        #[cfg(target_arch = "x86_64")]
        let result = match level.as_avx2() {
            Some($simd) => fearless_simd::Simd::vectorize(
                $simd,
                #[inline(always)]
                || $body,
            ),
            None => {
                let $simd = level.as_sse2().expect("every x86-64 CPU has SSE2");
                $body
            }
        };
        #[cfg(not(target_arch = "x86_64"))]
        let result = $crate::fmm::simd::apart(|| fearless_simd::dispatch!(level, $simd => $body));
        result
    }};
}
pub(crate) use vectorized;

/// Keeps a kernel a function of its own. Browsers optimise function by function, and only between
/// calls, so a kernel inlined into a long loop would stay slow for long.
#[cfg(not(target_arch = "x86_64"))]
#[inline(never)]
pub fn apart<R>(kernel: impl FnOnce() -> R) -> R {
    kernel()
}

/// Hides from the compiler that it has seen `memory` before. In a long unrolled kernel it would
/// keep every value and address from one stage to the next, and a browser then spills them all.
#[inline(always)]
pub fn afresh<T>(memory: &mut T) -> &mut T {
    if cfg!(target_arch = "wasm32") { std::hint::black_box(memory) } else { memory }
}

/// The dot product of two slices whose length is a multiple of [`Real::WIDTH`].
#[inline(always)]
pub fn dot<S: Simd, F: Real>(simd: S, a: &[F], b: &[F]) -> F {
    let mut sum = F::Wide::splat(simd, F::default());
    for (a, b) in a.chunks_exact(F::WIDTH).zip(b.chunks_exact(F::WIDTH)) {
        sum = F::Wide::from_slice(simd, a).mul_add(F::Wide::from_slice(simd, b), sum);
    }
    sum.reduce_sum()
}
