use std::ops::{Add, Sub};

use fearless_simd::{Simd, f64x4, prelude::*};

use crate::mesh::Vec3;

/// How many targets the integrals take at once.
pub const LANES: usize = 4;

/// A number for each of those targets.
pub type Lanes<S> = f64x4<S>;

/// A vector for each of those targets.
#[derive(Clone, Copy)]
pub struct Lanes3<S: Simd>(pub [Lanes<S>; 3]);

impl<S: Simd> Lanes3<S> {
    #[inline(always)]
    pub fn splat(simd: S, v: Vec3) -> Self {
        Self([Lanes::splat(simd, v.x), Lanes::splat(simd, v.y), Lanes::splat(simd, v.z)])
    }

    /// Up to [`LANES`] points. Spare lanes repeat the last.
    #[inline(always)]
    pub fn gather(simd: S, points: &[Vec3]) -> Self {
        let mut lanes = [[0.0; LANES]; 3];
        for lane in 0..LANES {
            let point = points[lane.min(points.len() - 1)];
            [lanes[0][lane], lanes[1][lane], lanes[2][lane]] = point.to_array();
        }
        Self::load(simd, &lanes)
    }

    #[inline(always)]
    pub fn load(simd: S, [x, y, z]: &[[f64; LANES]; 3]) -> Self {
        Self([(*x).simd_into(simd), (*y).simd_into(simd), (*z).simd_into(simd)])
    }

    #[inline(always)]
    pub fn to_arrays(self) -> [[f64; LANES]; 3] {
        [*self.0[0], *self.0[1], *self.0[2]]
    }

    #[inline(always)]
    pub fn lane(&self, lane: usize) -> Vec3 {
        Vec3::new(self.0[0][lane], self.0[1][lane], self.0[2][lane])
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> Lanes<S> {
        let ([x, y, z], [a, b, c]) = (self.0, other.0);
        z.mul_add(c, y.mul_add(b, x * a))
    }

    /// The dot product with one vector.
    #[inline(always)]
    pub fn along(self, v: Vec3) -> Lanes<S> {
        self.dot(Self::splat(self.0[0].token(), v))
    }

    #[inline(always)]
    pub fn cross(self, v: Vec3) -> Self {
        let [x, y, z] = self.0;
        Self([y.mul_sub(v.z, z * v.y), z.mul_sub(v.x, x * v.z), x.mul_sub(v.y, y * v.x)])
    }

    #[inline(always)]
    pub fn times(self, factor: Lanes<S>) -> Self {
        let [x, y, z] = self.0;
        Self([x * factor, y * factor, z * factor])
    }

    /// `self + amount * v`
    #[inline(always)]
    pub fn plus(self, amount: Lanes<S>, v: Vec3) -> Self {
        let [x, y, z] = self.0;
        Self([amount.mul_add(v.x, x), amount.mul_add(v.y, y), amount.mul_add(v.z, z)])
    }
}

impl<S: Simd> Add for Lanes3<S> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self([self.0[0] + other.0[0], self.0[1] + other.0[1], self.0[2] + other.0[2]])
    }
}

impl<S: Simd> Sub for Lanes3<S> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self([self.0[0] - other.0[0], self.0[1] - other.0[1], self.0[2] - other.0[2]])
    }
}
