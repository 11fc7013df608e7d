//! The derivatives D_n of 1/R at unit distance, by McMurchie and Davidson's recurrence.
//!
//! Let g_0 = 1/R, and g_(k + 1) the derivative of g_k by R^2 / 2. Then d/dx g_k = x g_(k + 1), so
//! each derivative of g_k takes two of g_(k + 1), where [`crate::fmm::taylor::Basis::derivatives`]
//! takes six.

use fearless_simd::{Simd, prelude::*};

use super::harmonics::MAX_ORDER;
use super::{down_from, up_to};
use crate::fmm::simd::{Line, Real, afresh};

/// Where the derivative stands that has this degree and these powers of y and z, at most 2 of z.
#[inline(always)]
pub const fn slot(degree: usize, y: usize, z: usize) -> usize {
    (degree * (degree + 1) / 2) * 3 + z * (degree + 1) + y
}

/// For a direction in each lane.
pub struct Derivatives<F: Real> {
    values: [Line<F>; slot(MAX_ORDER + 1, 0, 0)],
    /// g_k at unit distance.
    seeds: [F; MAX_ORDER + 1],
    /// 0, 1, 2 and so on. Read from memory they cost less than constants in WebAssembly.
    counts: [F; MAX_ORDER],
}

impl<F: Real> Default for Derivatives<F> {
    fn default() -> Self {
        let seed = |k: usize| F::of((0..k).map(|i| -1.0 - 2.0 * i as f64).product());
        Self {
            values: [Line::default(); _],
            seeds: std::array::from_fn(seed),
            counts: std::array::from_fn(|count| F::of(count as f64)),
        }
    }
}

impl<F: Real> Derivatives<F> {
    #[inline(always)]
    pub fn at<S: Simd>(&self, simd: S, slot: usize) -> F::Native<S> {
        self.values[slot].register(simd)
    }

    #[inline(always)]
    pub fn fill<S: Simd>(&mut self, simd: S, order: usize, [x, y, z]: [F::Native<S>; 3]) {
        // From g_order down to g_1, each in the place of the last and with one degree more.
        self.values[0].store(F::Native::splat(simd, self.seeds[order]));
        let steps = order - 1;
        up_to!(steps, TOP => {
            let this = afresh(self);
            down_from!(TOP, DEGREE => { this.in_plane::<S, DEGREE>(simd, x, y) });
            this.values[0].store(F::Native::splat(simd, this.seeds[order - TOP]));
        });
        down_from!(order, DEGREE => {
            let this = afresh(self);
            for power in 0..DEGREE {
                let value = z * this.at(simd, slot(DEGREE - 1, power, 0));
                this.values[slot(DEGREE, power, 1)].store(value);
            }
            this.in_plane::<S, DEGREE>(simd, x, y);
            this.trace::<S, DEGREE>(simd);
        });
    }

    /// The derivatives of degree `D` by x and y, from the lower ones of the next g.
    #[inline(always)]
    fn in_plane<S: Simd, const D: usize>(&mut self, simd: S, x: F::Native<S>, y: F::Native<S>) {
        for powers_of_y in 0..D + 1 {
            // Along the axis with fewer powers, as a first power has no second term.
            let powers_of_x = D - powers_of_y;
            let by_y = powers_of_x == 0 || (1..powers_of_x).contains(&powers_of_y);
            let (along, powers, step) =
                if by_y { (y, powers_of_y, 1) } else { (x, powers_of_x, 0) };
            let mut value = along * self.at(simd, slot(D - 1, powers_of_y - step, 0));
            if powers >= 2 {
                let lower = self.at(simd, slot(D - 2, powers_of_y - 2 * step, 0));
                value += if powers == 2 { lower } else { lower * self.counts[powers - 1] };
            }
            self.values[slot(D, powers_of_y, 0)].store(value);
        }
    }

    /// D_zz = -D_xx - D_yy, for degree `D`.
    #[inline(always)]
    fn trace<S: Simd, const D: usize>(&mut self, simd: S) {
        for y in 0..D - 1 {
            let trace = self.at(simd, slot(D, y, 0)) + self.at(simd, slot(D, y + 2, 0));
            self.values[slot(D, y, 2)].store(-trace);
        }
    }
}
