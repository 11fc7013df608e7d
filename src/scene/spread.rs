use super::space::box_corner;
use crate::mesh::{Bounds, Vec3};

/// A point, with its surface's normal or zero.
#[derive(Clone, Copy, Debug)]
pub struct Spot {
    pub position: Vec3,
    pub normal: Vec3,
}

impl Spot {
    /// The two sides of a thin film are never seen together, so they are infinitely far apart.
    fn gap_squared(&self, other: &Self) -> f64 {
        let opposed = self.normal.dot(other.normal) < -0.5;
        if opposed { f64::INFINITY } else { self.position.distance_squared(other.position) }
    }
}

impl From<Vec3> for Spot {
    fn from(position: Vec3) -> Self {
        Self { position, normal: Vec3::ZERO }
    }
}

/// The indices of at most `count` points that cover all of them evenly, whatever their density
/// and dimension. Earlier points are preferred, so a regular grid gives a regular subset.
pub fn spread(points: &[Spot], count: usize) -> Vec<usize> {
    if points.len() <= count {
        return (0..points.len()).collect();
    }
    let span = Bounds::around(points.iter().map(|point| point.position)).size().length();
    let (mut too_close, mut enough) = (1e-5 * span, span);
    let mut best = vec![0; count.min(1)];
    for _ in 0..8 {
        let spacing = (too_close * enough).sqrt();
        match thin_out(points, spacing, count) {
            Some(chosen) => (best, enough) = (chosen, spacing),
            None => too_close = spacing,
        }
    }
    best
}

/// Takes each point that is `spacing` from all taken before. None if that makes more than `limit`.
fn thin_out(points: &[Spot], spacing: f64, limit: usize) -> Option<Vec<usize>> {
    // A hashed grid of cells two spacings wide, so that a point's reach touches eight of them.
    let mut buckets = vec![Vec::<Spot>::new(); 2 * limit + 1];
    let bucket_count = buckets.len();
    let bucket = |at: Vec3| {
        let cell = (at / (2.0 * spacing)).floor().to_array();
        let mix = |hash: u64, c: f64| (hash ^ c as i64 as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (cell.into_iter().fold(1, mix) >> 32) as usize % bucket_count
    };
    let mut chosen = Vec::new();
    let mut last_rival = Spot::from(Vec3::INFINITY);
    for (index, &point) in points.iter().enumerate() {
        let crowds = |other: &Spot| other.gap_squared(&point) <= spacing * spacing;
        if crowds(&last_rival) {
            continue;
        }
        let reach = Bounds::around([point.position]).widened(spacing);
        let mut nearby = (0..8).flat_map(|corner| &buckets[bucket(box_corner(reach, corner))]);
        if let Some(&rival) = nearby.find(|other| crowds(other)) {
            last_rival = rival;
        } else if chosen.len() == limit {
            return None;
        } else {
            chosen.push(index);
            buckets[bucket(point.position)].push(point);
        }
    }
    Some(chosen)
}

/// The median distance to the nearest other point, from a sample. None if all points coincide.
pub fn typical_spacing(points: &[Spot]) -> Option<f64> {
    let nearest = |from: &Spot| {
        let others = points.iter().map(|to| to.gap_squared(from)).filter(|&d| d > 0.0);
        others.reduce(f64::min)
    };
    let mut gaps: Vec<f64> =
        points.iter().step_by(points.len() / 40 + 1).filter_map(nearest).collect();
    gaps.sort_unstable_by(f64::total_cmp);
    gaps.get(gaps.len() / 2).map(|squared| squared.sqrt())
}
