//! Code that takes a `Simd` token must be inlined all the way into [`vectorized`], which is why it
//! is marked `#[inline(always)]` and prefers loops to closures.

mod math; // logarithm and arctangent
mod per_thread; // scratch space, so that parallel loops do not allocate
mod points; // four points at once

use fearless_simd::{Simd, SimdFloat, SimdFloatElement, f32x16, f64x8, prelude::*};

pub use math::{atan2, ln_ratio};
pub use per_thread::PerThread;
pub use points::{LANES, Lanes, Lanes3};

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
        let result = fearless_simd::dispatch!(level, $simd => $body);
        result
    }};
}
pub(crate) use vectorized;

/// f32 or f64.
pub trait Real: SimdFloatElement + Send + Sync + Into<f64> + 'static {
    /// 64 bytes of lanes: several registers, whose operations overlap.
    type Wide<S: Simd>: SimdFloat<S, Element = Self>;
    type Array: Copy + Default + Send + Sync + AsRef<[Self]> + AsMut<[Self]>;
    const WIDTH: usize;

    fn of(value: f64) -> Self;
}

impl Real for f32 {
    type Wide<S: Simd> = f32x16<S>;
    type Array = [f32; 16];
    const WIDTH: usize = 16;

    #[inline(always)]
    fn of(value: f64) -> Self {
        value as f32
    }
}

impl Real for f64 {
    type Wide<S: Simd> = f64x8<S>;
    type Array = [f64; 8];
    const WIDTH: usize = 8;

    #[inline(always)]
    fn of(value: f64) -> Self {
        value
    }
}

/// A [`Real::Wide`] at rest: one cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Line<F: Real>(F::Array);

impl<F: Real> Line<F> {
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> F::Wide<S> {
        F::Wide::from_slice(simd, self.0.as_ref())
    }

    #[inline(always)]
    pub fn store<S: Simd>(&mut self, value: F::Wide<S>) {
        value.store_slice(self.0.as_mut());
    }

    #[inline(always)]
    pub fn lanes(&mut self) -> &mut [F] {
        self.0.as_mut()
    }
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
