use fearless_simd::{Simd, f32x16, i32x16, prelude::*};

use crate::fmm::simd::{LANES, Real, dot};

/// How a row of the near field is kept. A row is scaled to at most 1, and padded with zeros to a
/// multiple of [`Storage::GROUP`].
pub trait Storage: Send + Sync + 'static {
    /// What the solve computes in.
    type Real: Real;
    type Word: Copy + Send + Sync;
    const GROUP: usize = 32;
    const PER_WORD: usize;
    /// How much rounding in the integrals the storage hides, if any to speak of.
    const TOLERATED_NOISE: Option<f64> = None;

    /// Appends one lane of `columns`, times `shrink`.
    fn encode<F: Real>(
        columns: &[[F; LANES]],
        lane: usize,
        shrink: f64,
        words: &mut Vec<Self::Word>,
    );
    fn dot<S: Simd>(simd: S, words: &[Self::Word], m: &[Self::Real]) -> f64;
}

impl<F: Real> Storage for F {
    type Real = F;
    type Word = F;
    const PER_WORD: usize = 1;

    fn encode<G: Real>(columns: &[[G; LANES]], lane: usize, shrink: f64, words: &mut Vec<F>) {
        words.extend(columns.iter().map(|column| F::of(shrink * column[lane].into())));
    }

    #[inline(always)]
    fn dot<S: Simd>(simd: S, words: &[F], m: &[F]) -> f64 {
        dot(simd, words, m).into()
    }
}

/// Two 16-bit integers in each i32: column k of a group above, and column k + 16 below.
///
/// The upper one is read by converting the whole word, so it is chosen with the lower one in mind.
pub struct Half;

impl Half {
    const ONE: f64 = 32_766.0;
    const SHIFT: f64 = 65_536.0;
}

impl Storage for Half {
    type Real = f32;
    type Word = i32;
    const PER_WORD: usize = 2;
    const TOLERATED_NOISE: Option<f64> = Some(0.5 / Self::ONE);

    fn encode<F: Real>(columns: &[[F; LANES]], lane: usize, shrink: f64, words: &mut Vec<i32>) {
        // Adding 1.5 * 2^52 leaves the nearest integer in the low bits.
        let nearest = |value: f64| (value + 6_755_399_441_055_744.0).to_bits() as i32;
        let stretch = shrink * Self::ONE;
        for group in columns.chunks_exact(Self::GROUP) {
            let (upper, lower) = group.split_at(Self::GROUP / 2);
            words.extend(upper.iter().zip(lower).map(|(upper, lower)| {
                let low = nearest(stretch * lower[lane].into()) & 0xffff;
                nearest(stretch * upper[lane].into() - f64::from(low) / Self::SHIFT) << 16 | low
            }));
        }
    }

    #[inline(always)]
    fn dot<S: Simd>(simd: S, words: &[i32], m: &[f32]) -> f64 {
        let (mut uppers, mut lowers) = (f32x16::splat(simd, 0.0), f32x16::splat(simd, 0.0));
        for (words, m) in words.chunks_exact(16).zip(m.chunks_exact(32)) {
            let words = i32x16::from_slice(simd, words);
            let (upper, lower): (f32x16<S>, f32x16<S>) =
                (words.to_float(), (words << 16).to_float());
            uppers = upper.mul_add(f32x16::from_slice(simd, &m[..16]), uppers);
            lowers = lower.mul_add(f32x16::from_slice(simd, &m[16..]), lowers);
        }
        f64::from((uppers + lowers).reduce_sum()) * (1.0 / (Self::ONE * Self::SHIFT))
    }
}
