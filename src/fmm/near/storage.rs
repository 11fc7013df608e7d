use fearless_simd::{Simd, prelude::*};

use crate::fmm::simd::Real;

/// The number of columns in a group. A row is padded with zeros to whole groups.
pub const GROUP: usize = 16;

/// Two vectors of a group's columns: one from its first half, and one from its second.
pub type Columns<S, F> = [<F as fearless_simd::SimdFloatElement>::Native<S>; 2];

/// How the near field is kept. A row is scaled to at most 1.
pub trait Storage: Send + Sync + 'static {
    /// What the solve computes in.
    type Real: Real;
    /// What the integrals are computed in.
    type Integrals: Real;
    type Group: Copy + Default + Send + Sync;
    /// What a decoded 1 stands for.
    const UNIT: f64;

    /// Stores `columns` times `shrink`, and leaves in `columns` what rounding has lost of that.
    fn encode<S: Simd>(simd: S, columns: &mut [Self::Integrals; GROUP], shrink: f64)
    -> Self::Group;
    /// Decodes the columns that start at `first` in each half of the group.
    fn decode<S: Simd>(simd: S, group: &Self::Group, first: usize) -> Columns<S, Self::Real>;
}

impl<F: Real> Storage for F {
    type Real = F;
    type Integrals = f64;
    type Group = [F; GROUP];
    const UNIT: f64 = 1.0;

    #[inline(always)]
    fn encode<S: Simd>(_: S, columns: &mut [f64; GROUP], shrink: f64) -> [F; GROUP] {
        let mut group = [F::default(); GROUP];
        for (value, stored) in columns.iter_mut().zip(&mut group) {
            *stored = F::of(*value * shrink);
            *value = *value * shrink - (*stored).into();
        }
        group
    }

    #[inline(always)]
    fn decode<S: Simd>(simd: S, group: &[F; GROUP], first: usize) -> Columns<S, F> {
        let lanes = F::Native::<S>::LEN;
        [
            F::Native::from_slice(simd, &group[first..][..lanes]),
            F::Native::from_slice(simd, &group[GROUP / 2 + first..][..lanes]),
        ]
    }
}

/// Two 16-bit integers in each i32: column k of a group above, and column k + 8 below.
///
/// The upper one is read by converting the whole word, so it is chosen with the lower one in mind.
pub struct Half;

impl Half {
    const ONE: f32 = 32_766.0;
    const SHIFT: f32 = 65_536.0;
}

impl Storage for Half {
    type Real = f32;
    type Integrals = f32;
    type Group = [i32; GROUP / 2];
    const UNIT: f64 = 1.0 / (Self::ONE as f64 * Self::SHIFT as f64);

    #[inline(always)]
    fn encode<S: Simd>(simd: S, columns: &mut [f32; GROUP], shrink: f64) -> Self::Group {
        /// Adding 1.5 * 2^23 leaves the nearest integer in the low bits.
        const ROUNDER: f32 = 12_582_912.0;
        let (mut group, lanes) = (Self::Group::default(), S::f32s::LEN);
        for first in (0..GROUP / 2 / lanes).map(|part| part * lanes) {
            let [upper, lower] = <f32 as Storage>::decode(simd, columns, first);
            let (upper, lower) = (upper * shrink as f32, lower * shrink as f32);
            let low = lower.mul_add(Self::ONE, ROUNDER).bitcast::<S::i32s>() & 0xffff;
            let from_low = low.to_float::<S::f32s>() * (1.0 / Self::SHIFT);
            let high: S::i32s = (upper.mul_sub(Self::ONE, from_low) + ROUNDER).bitcast();
            (high << 16 | low).store_slice(&mut group[first..][..lanes]);

            let (stored, unit) = (Self::decode(simd, &group, first), Self::UNIT as f32);
            (upper - stored[0] * unit).store_slice(&mut columns[first..][..lanes]);
            (lower - stored[1] * unit).store_slice(&mut columns[GROUP / 2 + first..][..lanes]);
        }
        group
    }

    #[inline(always)]
    fn decode<S: Simd>(simd: S, group: &Self::Group, first: usize) -> Columns<S, f32> {
        let words = S::i32s::from_slice(simd, &group[first..][..S::i32s::LEN]);
        [words.to_float(), (words << 16).to_float()]
    }
}
