use serde::{Deserialize, Serialize};

use crate::mesh::shapes::Shape;
use crate::mesh::{Bounds, Vec3};

/// Within this share of its radius, a stroke has its full effect.
const CORE: f64 = 0.5;

/// Turns m towards `direction` within `radius` of a path. All three are in its part's own frame.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct Stroke {
    #[cfg_attr(test, ts(type = "Array<Vec3>"))]
    pub path: Vec<Vec3>,
    pub radius: f64,
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub direction: Vec3,
    /// The part that it was painted on, if the body is an assembly.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub part: Option<String>,
    /// The shape as it was then. When that is resized, the stroke is stretched with it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub shape: Option<Shape>,
}

impl Stroke {
    pub fn new(path: Vec<Vec3>, radius: f64, direction: Vec3) -> Self {
        Self { path, radius, direction, part: None, shape: None }
    }

    /// Whether this is `earlier` with a longer path.
    pub fn continues(&self, earlier: &Self) -> bool {
        let start = self.path.iter().copied().take(earlier.path.len()).collect();
        self.path.len() > earlier.path.len() && *earlier == Self { path: start, ..self.clone() }
    }

    pub fn is_valid(&self) -> bool {
        self.radius > 0.0
            && self.direction.try_normalize().is_some()
            && self.path.iter().all(|point| point.is_finite())
    }

    /// Paints `m` at the `points` of a part that now has `shape`. Each vector keeps its length, and
    /// one of length 0 gets the length 1.
    pub fn paint(&self, shape: Option<&Shape>, points: &[Vec3], m: &mut [Vec3]) {
        let Bounds { min, max } = Bounds::around(self.path.iter().copied());
        let direction = self.direction.normalize();
        let unstretch = shape.zip(self.shape.as_ref()).and_then(|(now, then)| now.stretch_to(then));
        for (&point, m) in points.iter().zip(m) {
            let point = unstretch.as_ref().map_or(point, |unstretch| unstretch(point));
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
    /// m without the last stroke, which grows for as long as the brush is down.
    before_last: Vec<Vec3>,
    pub m: Vec<Vec3>,
}

impl Painting {
    /// `earlier` only saves time, and must have been painted on the same `ground`.
    pub fn new(
        shape: Option<&Shape>,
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
        finished[done.len()..]
            .iter()
            .for_each(|stroke| stroke.paint(shape, points, &mut before_last));
        let mut m = before_last.clone();
        last.iter().for_each(|stroke| stroke.paint(shape, points, &mut m));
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
