use serde::{Deserialize, Serialize};

use super::{Quantity, Sample, Vector, points_along};
use crate::mesh::Vec3;

/// The share of the samples at either end that a colour range leaves out. H diverges at edges.
const OUTLIERS: f64 = 0.002;
/// The widest ratio that a range of lengths spans, so that zeros do not use up a logarithmic one.
const WIDEST_RATIO: f64 = 1e3;
/// A vector that leans out of the plane by less than this, in radians, lies in it. One that leans
/// as little from the normal has no direction in the plane, only rounding and mesh noise.
const SLIGHT: f64 = 0.05;

/// A rectangle from `origin` along the perpendicular sides `u` and `v`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "SlicePlane"))]
pub struct Plane {
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub origin: Vec3,
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub u: Vec3,
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub v: Vec3,
    /// Along each side, its ends included.
    pub samples: u16,
}

/// The field on a plane, row after row. A row runs along `u`.
pub struct Slice {
    pub plane: Plane,
    pub samples: Vec<Sample>,
    /// Each sample's [`super::Inside::ms`].
    pub(super) ms: Vec<f64>,
    pub(super) is_granular: bool,
}

impl Plane {
    pub fn points(&self) -> Vec<Vec3> {
        let starts = points_along(self.origin, self.origin + self.v, self.count());
        starts.iter().flat_map(|&start| points_along(start, start + self.u, self.count())).collect()
    }

    fn count(&self) -> usize {
        self.samples.max(2).into()
    }

    pub fn normal(&self) -> Vec3 {
        self.u.cross(self.v).normalize_or_zero()
    }

    /// The part of `vector` in the plane, or zero if it has none to speak of.
    pub(super) fn tangent(&self, vector: Vec3) -> Vec3 {
        let part = vector.reject_from_normalized(self.normal());
        if part.length() > SLIGHT * vector.length() { part } else { Vec3::ZERO }
    }
}

impl Slice {
    pub fn values(&self, quantity: Quantity) -> Vec<f64> {
        self.samples.iter().map(|sample| sample.value(quantity)).collect()
    }

    /// Ends for a colour bar that singular places do not stretch, symmetric for signed values.
    pub fn range(&self, quantity: Quantity) -> [f64; 2] {
        let all = self.values(quantity).into_iter().map(f64::abs);
        let is_calm = |&(_, &ms): &(f64, &f64)| !self.is_granular || ms == 0.0;
        let mut sizes: Vec<f64> = all.zip(&self.ms).filter(is_calm).map(|(size, _)| size).collect();
        sizes.sort_unstable_by(f64::total_cmp);
        let is_bounded = quantity == Quantity::Potential && !self.is_granular;
        let skipped = if is_bounded { 0 } else { (OUTLIERS * sizes.len() as f64) as usize };
        let high = sizes.iter().nth_back(skipped).copied().filter(|&high| high > 0.0);
        let (low, high) = (sizes.get(skipped).copied().unwrap_or(0.0), high.unwrap_or(1.0));
        match quantity {
            Quantity::Length(_) => [low.clamp(high / WIDEST_RATIO, high / 2.0), high],
            _ => [-high, high],
        }
    }

    /// Whether the field lies in the plane, so that lines drawn in it are true field lines.
    pub fn holds(&self, vector: Vector) -> bool {
        let calm =
            self.samples.iter().zip(&self.ms).filter(|&(_, &ms)| !self.is_granular || ms == 0.0);
        let (mut across, mut whole) = (0.0, 0.0);
        for vector in calm.map(|(sample, _)| sample.vector(vector)) {
            across += vector.dot(self.plane.normal()).abs();
            whole += vector.length();
        }
        across <= SLIGHT * whole
    }

    /// H between the samples, from those in the material with this `ms`, so that its jump at a
    /// surface stays sharp. None beyond the rectangle.
    pub(super) fn h_at(&self, point: Vec3, ms: f64) -> Option<Vec3> {
        let (Plane { origin, u, v, .. }, count) = (self.plane, self.plane.count());
        let place = |side: Vec3| {
            let share = (point - origin).dot(side) / side.length_squared();
            let place = share * (count - 1) as f64;
            let cell = (place as usize).min(count - 2);
            (0.0..=1.0).contains(&share).then_some((cell, place - cell as f64))
        };
        let ((column, right), (row, up)) = (place(u)?, place(v)?);
        let (mut sum, mut weights) = (Vec3::ZERO, 0.0);
        for (column, across) in [(column, 1.0 - right), (column + 1, right)] {
            for (row, along) in [(row, 1.0 - up), (row + 1, up)] {
                let index = row * count + column;
                // Another material's samples only tell where there are no others.
                let trust = if (self.ms[index] - ms).abs() < 0.01 { 1.0 } else { 1e-6 };
                sum += trust * across * along * self.samples[index].h;
                weights += trust * across * along;
            }
        }
        Some(sum / weights)
    }
}
