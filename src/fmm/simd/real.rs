use fearless_simd::{Simd, SimdFloat, SimdFloatElement, f32x4, f32x16, f64x4, f64x8, prelude::*};

use super::LANES;
use super::math::short_series;
use crate::mesh::Vec3;

/// f32 or f64.
pub trait Real: SimdFloatElement + Send + Sync + Into<f64> + 'static {
    /// 64 bytes of lanes: several registers, whose operations overlap.
    type Wide<S: Simd>: SimdFloat<S, Element = Self>;
    type Array: Copy + Default + Send + Sync + AsRef<[Self]> + AsMut<[Self]>;
    const WIDTH: usize;
    /// A lane for each of [`LANES`] targets.
    type Four<S: Simd>: SimdFloat<S, Element = Self, Array = [Self; LANES]>;

    const MANTISSA_BITS: u32;
    const EPSILON: f64;
    /// Next to nothing, but its square is still a normal number.
    const TINY: f64;
    /// atanh(x) / x and atan(x) / x up to x = 0.2, as polynomials in x^2.
    const ATANH: &'static [f64];
    const ATAN: &'static [f64];

    fn of(value: f64) -> Self;
}

impl Real for f32 {
    type Wide<S: Simd> = f32x16<S>;
    type Array = [f32; 16];
    const WIDTH: usize = 16;
    type Four<S: Simd> = f32x4<S>;

    const MANTISSA_BITS: u32 = f32::MANTISSA_DIGITS - 1;
    const EPSILON: f64 = f32::EPSILON as f64;
    const TINY: f64 = 1e-18;
    const ATANH: &'static [f64] = &short_series::<4>(1.0);
    const ATAN: &'static [f64] = &short_series::<4>(-1.0);

    #[inline(always)]
    fn of(value: f64) -> Self {
        value as f32
    }
}

impl Real for f64 {
    type Wide<S: Simd> = f64x8<S>;
    type Array = [f64; 8];
    const WIDTH: usize = 8;
    type Four<S: Simd> = f64x4<S>;

    const MANTISSA_BITS: u32 = f64::MANTISSA_DIGITS - 1;
    const EPSILON: f64 = f64::EPSILON;
    const TINY: f64 = 1e-150;
    const ATANH: &'static [f64] = &short_series::<7>(1.0);
    const ATAN: &'static [f64] = &short_series::<7>(-1.0);

    #[inline(always)]
    fn of(value: f64) -> Self {
        value
    }
}

#[inline(always)]
pub fn round<F: Real>(vector: Vec3) -> [F; 3] {
    [F::of(vector.x), F::of(vector.y), F::of(vector.z)]
}

/// Any vector of f32 or f64.
pub trait Vector<S: Simd>: SimdFloat<S, Element: Real> {
    /// `value` in every lane.
    #[inline(always)]
    fn of(simd: S, value: f64) -> Self {
        Self::splat(simd, Real::of(value))
    }
}

impl<S: Simd, V: SimdFloat<S, Element: Real>> Vector<S> for V {}

/// Room for any vector at rest: one cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Line<F: Real>(F::Array);

impl<F: Real> Line<F> {
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> F::Wide<S> {
        F::Wide::from_slice(simd, self.0.as_ref())
    }

    /// The first lanes, as many as one of the CPU's registers holds.
    #[inline(always)]
    pub fn register<S: Simd>(&self, simd: S) -> F::Native<S> {
        F::Native::from_slice(simd, &self.0.as_ref()[..F::Native::<S>::LEN])
    }

    #[inline(always)]
    pub fn store<S: Simd, V: SimdFloat<S, Element = F>>(&mut self, value: V) {
        value.store_slice(&mut self.0.as_mut()[..V::LEN]);
    }

    #[inline(always)]
    pub fn lanes(&mut self) -> &mut [F] {
        self.0.as_mut()
    }
}
