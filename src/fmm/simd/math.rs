//! Both functions reduce their argument, and are then good to a few roundings.

use std::f64::consts::{LN_2, PI};

use fearless_simd::{Simd, prelude::*};

use super::{Real, Vector};

/// ln((base + excess) / base) for positive arguments. Keeps its digits however small the excess.
#[inline(always)]
pub fn ln_ratio<S: Simd, V: Vector<S>>(base: V, excess: V) -> V {
    let (simd, mantissa) = (base.token(), V::Element::MANTISSA_BITS);
    let half_octave = V::of(simd, 1.5).to_bits() - V::of(simd, 1.0).to_bits();
    // At this size a float's last bit counts 1.
    let units = V::of(simd, (1_u64 << mantissa) as f64);

    // A float's bits are nearly its logarithm, so their difference gives the nearest power of two.
    let top = base + excess;
    let octaves = (top.to_bits() - base.to_bits() + half_octave) >> mantissa;
    let raised = V::from_bits(base.to_bits() + (octaves << mantissa));
    let octaves = V::from_bits(octaves | units.to_bits()) - units;
    let rest = odd_polynomial((base - raised + excess) / (top + raised), V::Element::ATANH);
    octaves.mul_add(V::of(simd, LN_2), rest + rest)
}

/// The angle of (x, y), from -pi to pi. Quickest for the small angles of distant faces.
#[inline(always)]
pub fn atan2<S: Simd, V: Vector<S>>(y: V, x: V) -> V {
    let simd = x.token();
    if const { V::Element::EPSILON > f64::EPSILON } {
        return single_atan2(y, x);
    }
    if (y.abs() * V::of(simd, 5.0)).simd_lt(x).all_true() {
        return odd_polynomial(y / x, V::Element::ATAN);
    }
    // Adding a vector's length to its x halves its angle.
    let length = x.abs() + y.abs() + V::of(simd, V::Element::TINY.powi(2));
    let (mut along, across) = (x.abs() / length + V::of(simd, V::Element::TINY), y / length);
    for _ in 0..3 {
        along += along.mul_add(along, across * across).sqrt();
    }
    let angle = odd_polynomial(across / along, V::Element::ATAN) * V::of(simd, 8.0);
    x.simd_lt(V::of(simd, 0.0)).select(V::of(simd, PI).copysign(y) - angle, angle)
}

/// The arctangent in f32, without a branch or a root, by Abramowitz and Stegun's formula 4.4.49.
#[inline(always)]
fn single_atan2<S: Simd, V: Vector<S>>(y: V, x: V) -> V {
    const LOW: [f64; 4] = [1.0, -0.333_331_452_8, 0.199_935_508_5, -0.142_088_994_4];
    const HIGH: [f64; 4] = [0.106_562_639_3, -0.075_289_64, 0.042_909_613_8, -0.016_165_736_7];
    let (simd, across, along) = (x.token(), y.abs(), x.abs());
    let is_steep = along.simd_lt(across);
    let larger = is_steep.select(across, along) + V::of(simd, V::Element::TINY.powi(2));
    let t = is_steep.select(along, across) / larger;
    let t8 = (t * t) * (t * t) * ((t * t) * (t * t));
    let high = (t * t8).mul_add(V::of(simd, 0.002_866_225_7), odd_polynomial(t, &HIGH));
    let angle = high.mul_add(t8, odd_polynomial(t, &LOW));
    let angle = is_steep.select(V::of(simd, 0.5 * PI) - angle, angle);
    x.simd_lt(V::of(simd, 0.0)).select(V::of(simd, PI) - angle, angle).copysign(y)
}

/// The sum of (sign t)^k / (2k + 1), cut to `N` terms for t = x^2 up to 0.04. With a sign of 1 it is
/// atanh(x) / x, and with -1 atan(x) / x.
///
/// By Chebyshev economisation: each higher power of t is cancelled with a multiple of that degree's
/// Chebyshev polynomial, which spreads the error evenly over the range.
pub(super) const fn short_series<const N: usize>(sign: f64) -> [f64; N] {
    const TERMS: usize = 16;
    const RANGE: f64 = 0.04;
    let (mut series, mut k) = ([0.0; TERMS], 0);
    while k < TERMS {
        series[k] = if k % 2 == 0 { 1.0 } else { sign } / (2 * k + 1) as f64;
        k += 1;
    }
    let mut n = TERMS - 1;
    while n >= N {
        let (mut term, mut k) = (series[n], n);
        while k > 0 {
            term *= -RANGE * (k * (2 * k - 1)) as f64 / (2 * (n + k - 1) * (n - k + 1)) as f64;
            k -= 1;
            series[k] -= term;
        }
        n -= 1;
    }
    *series.first_chunk().expect("it is cut to fewer terms than it had")
}

/// A polynomial of four or seven terms, grouped so that no multiplication waits for another.
#[inline(always)]
fn odd_polynomial<S: Simd, V: Vector<S>>(x: V, c: &[f64]) -> V {
    let simd = x.token();
    let x2 = x * x;
    let x4 = x2 * x2;
    let mut high = x2.mul_add(V::of(simd, c[3]), V::of(simd, c[2]));
    if let &[.., c4, c5, c6] = &c[4..] {
        let highest = x4.mul_add(V::of(simd, c6), x2.mul_add(V::of(simd, c5), V::of(simd, c4)));
        high = x4.mul_add(highest, high);
    }
    x * x4.mul_add(high, x2.mul_add(V::of(simd, c[1]), V::of(simd, c[0])))
}

#[cfg(test)]
mod tests {
    use fearless_simd::f32x4;
    use proptest::prelude::*;

    use super::*;
    use crate::fmm::simd::{Lanes, vectorized};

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
            let single = vectorized!(s => ln_ratio(f32x4::of(s, base), f32x4::of(s, excess))[0]);
            prop_assert!((f64::from(single) / got - 1.0).abs() < 1e-6);
        }

        #[test]
        fn atan2_matches_std(angle in -PI..PI, size in -60.0..60.0_f64) {
            let (y, x) = (size.exp() * angle.sin(), size.exp() * angle.cos());
            let got = vectorized!(s => atan2(Lanes::splat(s, y), Lanes::splat(s, x))[0]);
            prop_assert!((got / y.atan2(x) - 1.0).abs() < 1e-14);
            let single = vectorized!(s => atan2(f32x4::of(s, y), f32x4::of(s, x))[0]);
            prop_assert!((f64::from(single) / got - 1.0).abs() < 1e-6);
        }
    }
}
