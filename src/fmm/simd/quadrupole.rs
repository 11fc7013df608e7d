use fearless_simd::{Simd, prelude::*};

use super::{Real, Triple};
use crate::mesh::Vec3;

/// A symmetric matrix, as xx, yy, zz, xy, xz and yz.
#[derive(Clone, Copy, Default)]
pub struct Quadrupole<T>(pub [T; 6]);

impl Quadrupole<f64> {
    /// Adds the second moments of a mass at `d`.
    #[inline]
    pub fn add(&mut self, d: Vec3, mass: f64) {
        let ([xx, yy, zz, xy, xz, yz], weighted) = (self.0, d * mass);
        let (own, mixed) = (weighted * d, [weighted.x * d.y, weighted.x * d.z, weighted.y * d.z]);
        self.0 = [xx + own.x, yy + own.y, zz + own.z, xy + mixed[0], xz + mixed[1], yz + mixed[2]];
    }

    pub fn trace(&self) -> f64 {
        self.0[0] + self.0[1] + self.0[2]
    }

    /// From the second moments of a unit mass, the Q with which its potential is 1/R + d Q d / R^5.
    #[inline]
    pub fn traceless<F: Real>(&self) -> Quadrupole<F> {
        let (mut q, trace) = (Quadrupole::default(), self.trace());
        for at in 0..6 {
            q.0[at] = F::of(1.5 * self.0[at] - if at < 3 { 0.5 * trace } else { 0.0 });
        }
        q
    }
}

impl<F: Real> Quadrupole<F> {
    #[inline(always)]
    pub fn splat<S: Simd>(&self, simd: S) -> Quadrupoles<S, F> {
        let mut lanes = [F::Four::splat(simd, self.0[0]); 6];
        for (lane, &term) in lanes.iter_mut().zip(&self.0) {
            *lane = F::Four::splat(simd, term);
        }
        Quadrupoles(lanes)
    }
}

/// One in each of four lanes.
#[derive(Clone, Copy)]
pub struct Quadrupoles<S: Simd, F: Real>(pub [F::Four<S>; 6]);

impl<S: Simd, F: Real> Quadrupoles<S, F> {
    /// Q d
    #[inline(always)]
    pub fn times(self, d: Triple<S, F>) -> Triple<S, F> {
        let [xx, yy, zz, xy, xz, yz] = self.0;
        let rows = [Triple([xx, xy, xz]), Triple([xy, yy, yz]), Triple([xz, yz, zz])];
        Triple([d.dot(rows[0]), d.dot(rows[1]), d.dot(rows[2])])
    }

    /// d Q d
    #[inline(always)]
    pub fn form(self, d: Triple<S, F>) -> F::Four<S> {
        let ([xx, yy, zz, xy, xz, yz], [x, y, z]) = (self.0, d.0);
        let mixed = x.mul_add(xy.mul_add(y, xz * z), yz * y * z);
        (x * x).mul_add(xx, (y * y).mul_add(yy, (z * z).mul_add(zz, mixed + mixed)))
    }
}
