use fearless_simd::Simd;

use super::harmonics::MAX_ORDER;
use super::up_to;
use crate::fmm::simd::{Line, Real, Vector};

/// Where the derivative stands that has this degree and these powers of y and z, at most 2 of z.
#[inline(always)]
pub const fn slot(degree: usize, y: usize, z: usize) -> usize {
    (degree * (degree + 1) / 2) * 3 + z * (degree + 1) + y
}

const SLOTS: usize = slot(MAX_ORDER + 1, 0, 0);

/// The derivatives D_n of 1/R at unit distance, for a direction in each lane.
pub struct Derivatives<F: Real> {
    values: [Line<F>; SLOTS],
    /// The recurrence's factors. Read from memory they cost less than constants in WebAssembly.
    factors: [[F; 5]; SLOTS],
}

impl<F: Real> Default for Derivatives<F> {
    fn default() -> Self {
        let mut factors = [[F::default(); 5]; SLOTS];
        for degree in 1..=MAX_ORDER {
            let total = degree as f64;
            let first = |power: f64| (1.0 - 2.0 * total) * power / total;
            let second = |power: f64| (1.0 - total) * power * (power - 1.0) / total;
            for (y, z) in (0..2).flat_map(|z| (0..=degree - z).map(move |y| (y, z))) {
                let [nx, ny, nz] = [degree - y - z, y, z].map(|power| power as f64);
                factors[slot(degree, y, z)] =
                    [first(nx), first(ny), first(nz), second(nx), second(ny)].map(F::of);
            }
        }
        Self { values: [Line::default(); SLOTS], factors }
    }
}

impl<F: Real> Derivatives<F> {
    #[inline(always)]
    pub fn at<S: Simd>(&self, simd: S, slot: usize) -> F::Native<S> {
        self.values[slot].register(simd)
    }

    #[inline(always)]
    pub fn fill<S: Simd>(&mut self, simd: S, order: usize, direction: [F::Native<S>; 3]) {
        self.values[0].store(F::Native::of(simd, 1.0));
        up_to!(order, DEGREE => {
            self.recur::<S, DEGREE, 0>(simd, direction);
            self.recur::<S, DEGREE, 1>(simd, direction);
            self.trace::<S, DEGREE>(simd);
        });
    }

    /// D_zz = -D_xx - D_yy, for degree `D`.
    #[inline(always)]
    fn trace<S: Simd, const D: usize>(&mut self, simd: S) {
        for y in 0..D - 1 {
            let trace = self.at(simd, slot(D, y, 0)) + self.at(simd, slot(D, y + 2, 0));
            self.values[slot(D, y, 2)].store(-trace);
        }
    }

    /// The recurrence of [`crate::fmm::taylor::Basis::derivatives`], for degree `D` and `Z` powers
    /// of z.
    #[inline(always)]
    fn recur<S: Simd, const D: usize, const Z: usize>(&mut self, simd: S, r: [F::Native<S>; 3]) {
        for y in 0..D + 1 - Z {
            let (x, factors) = (D - Z - y, &self.factors[slot(D, y, Z)]);
            // Adding to -0 costs nothing, where adding to 0 must be done.
            let mut value = F::Native::of(simd, -0.0);
            if x >= 2 {
                value += self.at(simd, slot(D - 2, y, Z)) * factors[3];
            }
            if y >= 2 {
                value += self.at(simd, slot(D - 2, y - 2, Z)) * factors[4];
            }
            if x >= 1 {
                value += self.at(simd, slot(D - 1, y, Z)) * (r[0] * factors[0]);
            }
            if y >= 1 {
                value += self.at(simd, slot(D - 1, y - 1, Z)) * (r[1] * factors[1]);
            }
            if Z == 1 {
                value += self.at(simd, slot(D - 1, y, 0)) * (r[2] * factors[2]);
            }
            self.values[slot(D, y, Z)].store(value);
        }
    }
}
