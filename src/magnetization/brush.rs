use serde::{Deserialize, Serialize};

use crate::mesh::{Bounds, Vec3};

/// Within this share of its radius, a stroke has its full effect.
const CORE: f64 = 0.5;

/// Turns m towards `direction` within `radius` of a path. Lengths are in the body's unit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct Stroke {
    #[cfg_attr(test, ts(type = "Array<Vec3>"))]
    pub path: Vec<Vec3>,
    pub radius: f64,
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub direction: Vec3,
}

impl Stroke {
    pub fn is_valid(&self) -> bool {
        self.radius > 0.0
            && self.direction.try_normalize().is_some()
            && self.path.iter().all(|point| point.is_finite())
    }

    /// Keeps the length of each vector, and gives one of length 0 the length 1.
    pub fn paint(&self, points: &[Vec3], m: &mut [Vec3]) {
        let Bounds { min, max } = Bounds::around(self.path.iter().copied());
        let direction = self.direction.normalize();
        for (&point, m) in points.iter().zip(m) {
            if point.cmplt(min - self.radius).any() || point.cmpgt(max + self.radius).any() {
                continue;
            }
            let depth = ((1.0 - self.distance(point) / self.radius) / (1.0 - CORE)).min(1.0);
            if depth > 0.0 {
                let weight = depth * depth * (3.0 - 2.0 * depth);
                *m = match m.try_normalize() {
                    Some(old) => m.length() * turned(old, direction, weight),
                    None => direction,
                };
            }
        }
    }

    fn distance(&self, point: Vec3) -> f64 {
        let ends = self.path.iter().skip(1).chain(self.path.last());
        let squares = self.path.iter().zip(ends).map(|(&from, &to)| {
            let along = (point - from).dot(to - from) / from.distance_squared(to);
            let nearest = if along > 0.0 { from.lerp(to, along.min(1.0)) } else { from };
            nearest.distance_squared(point)
        });
        squares.fold(f64::INFINITY, f64::min).sqrt()
    }
}

/// m under a list of strokes, kept so that the next list can start from it.
#[derive(Clone, Debug, PartialEq)]
pub struct Painting {
    strokes: Vec<Stroke>,
    /// Without the last stroke, which grows for as long as the brush is down.
    before_last: Vec<Vec3>,
    pub m: Vec<Vec3>,
}

impl Painting {
    /// `earlier` only saves time, and must have been painted on the same `ground`.
    pub fn new(
        points: &[Vec3],
        ground: &[Vec3],
        strokes: &[Stroke],
        earlier: Option<&Self>,
    ) -> Self {
        let (finished, last) = strokes.split_at(strokes.len().saturating_sub(1));
        let stages = earlier.into_iter().flat_map(|old| {
            let all_but_last = &old.strokes[..old.strokes.len().saturating_sub(1)];
            [(&old.strokes[..], &old.m[..]), (all_but_last, &old.before_last[..])]
        });
        let mut usable = stages.filter(|(done, _)| finished.starts_with(done));
        let (done, start) = usable.next().unwrap_or((&[], ground));
        let mut before_last = start.to_vec();
        finished[done.len()..].iter().for_each(|stroke| stroke.paint(points, &mut before_last));
        let mut m = before_last.clone();
        last.iter().for_each(|stroke| stroke.paint(points, &mut m));
        Self { strokes: strokes.to_vec(), before_last, m }
    }
}

/// The unit vector that is `share` of the way from one to another, along a great circle.
fn turned(from: Vec3, to: Vec3, share: f64) -> Vec3 {
    let sideways = from.reject_from_normalized(to);
    let angle = (1.0 - share) * sideways.length().atan2(from.dot(to));
    let sideways =
        if sideways.length() > 1e-9 { sideways.normalize() } else { to.any_orthonormal_vector() };
    angle.cos() * to + angle.sin() * sideways
}
