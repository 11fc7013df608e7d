use std::ops::{Add, Sub};

use fearless_simd::{Simd, f64x4, prelude::*};

use super::{Real, round};
use crate::mesh::Vec3;

/// How many targets the integrals take at once.
pub const LANES: usize = 4;

/// A number for each of those targets.
pub type Lanes<S> = f64x4<S>;
/// A vector for each of those targets.
pub type Lanes3<S> = Triple<S, f64>;

/// [`Lanes3`] in either precision.
#[derive(Clone, Copy)]
pub struct Triple<S: Simd, F: Real>(pub [F::Four<S>; 3]);

impl<S: Simd, F: Real> Triple<S, F> {
    #[inline(always)]
    pub fn splat(simd: S, v: impl Into<[F; 3]>) -> Self {
        let [x, y, z] = v.into();
        Self([F::Four::splat(simd, x), F::Four::splat(simd, y), F::Four::splat(simd, z)])
    }

    /// Up to [`LANES`] points. Spare lanes repeat the last.
    #[inline(always)]
    pub fn gather(simd: S, points: &[Vec3]) -> Self {
        let mut lanes = [[F::default(); LANES]; 3];
        for lane in 0..LANES {
            let point = points[lane.min(points.len() - 1)];
            [lanes[0][lane], lanes[1][lane], lanes[2][lane]] = point.to_array().map(F::of);
        }
        Self::load(simd, &lanes)
    }

    #[inline(always)]
    pub fn load(simd: S, [x, y, z]: &[[F; LANES]; 3]) -> Self {
        Self([
            F::Four::load_array_ref(simd, x),
            F::Four::load_array_ref(simd, y),
            F::Four::load_array_ref(simd, z),
        ])
    }

    #[inline(always)]
    pub fn to_arrays(self) -> [[F; LANES]; 3] {
        [*self.0[0], *self.0[1], *self.0[2]]
    }

    #[inline(always)]
    pub fn lane(&self, lane: usize) -> Vec3 {
        Vec3::new(self.0[0][lane].into(), self.0[1][lane].into(), self.0[2][lane].into())
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> F::Four<S> {
        let ([x, y, z], [a, b, c]) = (self.0, other.0);
        z.mul_add(c, y.mul_add(b, x * a))
    }

    /// The dot product with one vector.
    #[inline(always)]
    pub fn along(self, v: impl Into<[F; 3]>) -> F::Four<S> {
        self.dot(Self::splat(self.0[0].token(), v))
    }

    #[inline(always)]
    pub fn cross(self, [a, b, c]: [F; 3]) -> Self {
        let [x, y, z] = self.0;
        Self([y.mul_sub(c, z * b), z.mul_sub(a, x * c), x.mul_sub(b, y * a)])
    }

    #[inline(always)]
    pub fn times(self, factor: F::Four<S>) -> Self {
        let [x, y, z] = self.0;
        Self([x * factor, y * factor, z * factor])
    }

    /// `self + amount * v`
    #[inline(always)]
    pub fn plus(self, amount: F::Four<S>, v: impl Into<[F; 3]>) -> Self {
        let ([x, y, z], [a, b, c]) = (self.0, v.into());
        Self([amount.mul_add(a, x), amount.mul_add(b, y), amount.mul_add(c, z)])
    }
}

impl<S: Simd, F: Real> Add for Triple<S, F> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self([self.0[0] + other.0[0], self.0[1] + other.0[1], self.0[2] + other.0[2]])
    }
}

impl<S: Simd, F: Real> Sub for Triple<S, F> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self([self.0[0] - other.0[0], self.0[1] - other.0[1], self.0[2] - other.0[2]])
    }
}

/// A point as its rounded value and what rounding has lost. The difference of two keeps its digits in
/// f32, however far they are from the origin.
#[derive(Clone, Copy, Default)]
pub struct Split<F>([[F; LANES]; 2]);

impl<F: Real> Split<F> {
    #[inline(always)]
    pub fn new(point: Vec3) -> Self {
        let [x, y, z] = round::<F>(point);
        let [a, b, c] = round(point - Vec3::new(x.into(), y.into(), z.into()));
        Self([[x, y, z, F::default()], [a, b, c, F::default()]])
    }

    /// This less `origin`, in every lane.
    #[inline(always)]
    pub fn from<S: Simd>(&self, simd: S, origin: &Self) -> Triple<S, F> {
        let [rounded, lost] = &self.0;
        let d = (F::Four::load_array_ref(simd, rounded)
            - F::Four::load_array_ref(simd, &origin.0[0]))
            + (F::Four::load_array_ref(simd, lost) - F::Four::load_array_ref(simd, &origin.0[1]));
        Triple::splat(simd, [d[0], d[1], d[2]])
    }
}
