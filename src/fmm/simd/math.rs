//! Both functions reduce their argument to at most 0.2, and are then good to 2e-15.

use std::f64::consts::{LN_2, PI};

use fearless_simd::{Simd, prelude::*};

use super::Lanes;

/// Chebyshev fits of atanh(x) / x and atan(x) / x, as polynomials in x^2.
const ATANH: [f64; 7] = [
    1.0000000000000018,
    0.3333333333289975,
    0.2000000016857395,
    0.14285689744427477,
    0.1111280803776195,
    0.09030987165290907,
    0.08728029359743467,
];
const ATAN: [f64; 7] = [
    0.9999999999999988,
    -0.3333333333304584,
    0.19999999884592012,
    -0.14285696887602006,
    0.11109858995927203,
    -0.09044417214205581,
    0.0682548763719539,
];

/// ln((base + excess) / base) for positive arguments. Keeps its digits however small the excess.
#[inline(always)]
pub fn ln_ratio<S: Simd>(base: Lanes<S>, excess: Lanes<S>) -> Lanes<S> {
    const MANTISSA_BITS: u32 = 52;
    const TWO_TO_52: f64 = (1_u64 << MANTISSA_BITS) as f64;
    // A float's bits are nearly its logarithm, so their difference gives the nearest power of two.
    let top = base + excess;
    let octaves = (top.to_bits() - base.to_bits() + (1 << (MANTISSA_BITS - 1))) >> MANTISSA_BITS;
    let raised = Lanes::from_bits(base.to_bits() + (octaves << MANTISSA_BITS));
    let octaves = Lanes::from_bits(octaves | TWO_TO_52.to_bits()) - TWO_TO_52;
    let rest = odd_polynomial((base - raised + excess) / (top + raised), &ATANH);
    octaves.mul_add(LN_2, rest + rest)
}

/// The angle of (x, y), from -pi to pi. Quickest for the small angles of distant faces.
#[inline(always)]
pub fn atan2<S: Simd>(y: Lanes<S>, x: Lanes<S>) -> Lanes<S> {
    if (y.abs() * 5.0).simd_lt(x).all_true() {
        return odd_polynomial(y / x, &ATAN);
    }
    // Adding a vector's length to its x halves its angle.
    let mut ahead = x.abs() + 1e-150;
    for _ in 0..3 {
        ahead += ahead.mul_add(ahead, y * y).sqrt();
    }
    let angle = odd_polynomial(y / ahead, &ATAN) * 8.0;
    x.simd_lt(0.0).select(Lanes::splat(x.token(), PI).copysign(y) - angle, angle)
}

/// Grouped so that the multiplications do not wait for each other.
#[inline(always)]
fn odd_polynomial<S: Simd>(x: Lanes<S>, c: &[f64; 7]) -> Lanes<S> {
    let x2 = x * x;
    let x4 = x2 * x2;
    let low = x4.mul_add(x2.mul_add(c[3], c[2]), x2.mul_add(c[1], c[0]));
    let high = x4.mul_add(c[6], x2.mul_add(c[5], c[4]));
    x * (x4 * x4).mul_add(high, low)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::fmm::simd::vectorized;

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 4000,
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn ln_ratio_matches_std(base in -30.0..30.0_f64, ratio in -30.0..30.0_f64) {
            let (base, excess) = (base.exp(), (base + ratio).exp());
            let got = vectorized!(s => ln_ratio(Lanes::splat(s, base), Lanes::splat(s, excess))[0]);
            prop_assert!((got / (excess / base).ln_1p() - 1.0).abs() < 1e-14);
        }

        #[test]
        fn atan2_matches_std(angle in -PI..PI, size in -60.0..60.0_f64) {
            let (y, x) = (size.exp() * angle.sin(), size.exp() * angle.cos());
            let got = vectorized!(s => atan2(Lanes::splat(s, y), Lanes::splat(s, x))[0]);
            prop_assert!((got / y.atan2(x) - 1.0).abs() < 1e-14);
        }
    }
}
