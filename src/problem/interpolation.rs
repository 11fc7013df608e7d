use glam::DMat3;

use super::LoadedBody;
use crate::fmm::BoxTree;
use crate::mesh::{Bounds, Tet, Vec3};
use crate::parallel;

/// How many scattered points a plane is fitted to.
const NEIGHBOURS: usize = 20;
/// Vectors whose lengths agree to this share are taken for a saturated m, which keeps its length.
const SATURATED: f64 = 0.02;
/// A vertex looks for its tetrahedron from this far towards the centre of one of its own. So where
/// two bodies touch, each finds its own side.
const NUDGE: f64 = 1e-3;

/// Gives a vector anywhere, from those at the vertices of a mesh or at scattered points.
pub struct Interpolant {
    points: Vec<Vec3>,
    values: Vec<Vec3>,
    /// The tetrahedra that have values, each with its index in the mesh. Scattered points have none.
    tets: Vec<(usize, [u32; 4])>,
    /// Of the tetrahedra, or else of the points.
    tree: Option<BoxTree>,
    /// The radius at which a search starts.
    first_radius: f64,
}

/// What an [`Interpolant`] gives at one point. Outside its points, that is the nearest value.
#[derive(Clone, Copy, Default)]
pub struct Interpolated {
    pub value: Vec3,
    /// Whether the point is no further from the known ones than they are from each other. Two meshes
    /// of one curved body cover each other in this sense.
    pub is_covered: bool,
    /// The index in the mesh of the tetrahedron that gave the value.
    pub tet: usize,
}

impl Interpolant {
    /// `has_values` selects among the tetrahedra. If the mesh has none, its points are scattered.
    pub fn new(
        (points, tets): (&[Vec3], &[[u32; 4]]),
        values: &[Vec3],
        has_values: impl Fn(usize) -> bool,
    ) -> Self {
        let is_usable =
            |&(tet, corners): &_| has_values(tet) && !Tet::at(points, corners).is_flat();
        let usable: Vec<_> = tets.iter().copied().enumerate().filter(is_usable).collect();
        let boxes: Vec<Bounds> = if tets.is_empty() {
            points.iter().map(|&point| Bounds::around([point])).collect()
        } else {
            usable.iter().map(|tet| Bounds::around(Tet::at(points, tet.1).0)).collect()
        };
        let size = Bounds::around(points.iter().copied()).longest_side();
        Self {
            points: points.to_vec(),
            values: values.to_vec(),
            tets: usable,
            tree: (!boxes.is_empty()).then(|| BoxTree::new(&boxes)),
            first_radius: (size / (points.len() as f64).sqrt() / 16.0).max(f64::MIN_POSITIVE),
        }
    }

    /// The values at the `wanted` vertices of a body, and 0 at the others. `place` maps the body's
    /// coordinates to those of the known points.
    pub fn at_vertices(
        &self,
        body: &LoadedBody,
        wanted: &[bool],
        place: &(dyn Fn(Vec3) -> Vec3 + Sync),
    ) -> Vec<Interpolated> {
        let mut inner = body.points().to_vec();
        for &corners in body.tets() {
            let centroid = Tet::at(body.points(), corners).centroid();
            corners.iter().for_each(|&vertex| inner[vertex as usize] = centroid);
        }
        parallel::map(wanted.len(), 64, |vertex| match body.points()[vertex] {
            point if wanted[vertex] => self.towards(place(point), place(inner[vertex])),
            _ => Interpolated { is_covered: true, ..Interpolated::default() },
        })
    }

    pub fn at(&self, point: Vec3) -> Interpolated {
        self.towards(point, point)
    }

    /// The value at `point`. Where it has several, this is the one on the side of the point `inner`.
    pub fn towards(&self, point: Vec3, inner: Vec3) -> Interpolated {
        match &self.tree {
            Some(tree) if point.is_finite() && self.tets.is_empty() => self.fitted(tree, point),
            Some(tree) if point.is_finite() => {
                self.in_nearest_tet(tree, point, point.lerp(inner, NUDGE))
            }
            _ => Interpolated::default(),
        }
    }

    fn in_nearest_tet(&self, tree: &BoxTree, point: Vec3, beside: Vec3) -> Interpolated {
        let (mut radius, mut distance, mut nearest) = (0.0, f64::INFINITY, 0);
        loop {
            let around = Bounds::around([beside]).widened(radius);
            tree.visit(around, &mut |index| {
                let tet = Tet::at(&self.points, self.tets[index].1);
                if Bounds::around(tet.0).meets(around) {
                    let (_, own) = clamped_hats(&tet, beside);
                    (distance, nearest) =
                        if own < distance { (own, index) } else { (distance, nearest) };
                }
            });
            if distance <= radius {
                break;
            }
            radius =
                if distance.is_finite() { distance } else { (2.0 * radius).max(self.first_radius) };
        }
        let (tet, corners) = self.tets[nearest];
        let shape = Tet::at(&self.points, corners);
        let (hats, distance) = clamped_hats(&shape, point);
        let values = corners.map(|corner| self.values[corner as usize]);
        let linear = hats.iter().zip(values).map(|(hat, value)| hat * value).sum();
        let value = saturated(linear, values.into_iter());
        Interpolated { value, is_covered: distance <= 0.5 * shape.longest_edge(), tet }
    }

    /// Fits a linear function to the nearest points, with the weights of Franke and Nielson. They fall
    /// to 0 at the last neighbour, so that it does not matter which of several at that distance is taken.
    fn fitted(&self, tree: &BoxTree, point: Vec3) -> Interpolated {
        let near = self.nearest_points(tree, point);
        let (closest, index) = near[0];
        let rim = near.get(NEIGHBOURS).map_or(2.0 * near[near.len() - 1].0, |last| last.0);
        let around_closest = self.nearest_points(tree, self.points[index]);
        let spacing = around_closest[around_closest.len().min(NEIGHBOURS / 2) - 1].0;
        let mut found =
            Interpolated { value: self.values[index], is_covered: closest <= spacing, tet: 0 };
        if closest <= 1e-9 * rim || closest >= rim {
            return found;
        }
        let weight = |distance: f64| ((rim - distance) / distance).powi(2);
        let total: f64 = near.iter().map(|&(distance, _)| weight(distance)).sum();
        let samples = || {
            near.iter().map(|&(distance, at)| {
                (weight(distance) / total, (self.points[at] - point) / rim, self.values[at])
            })
        };
        let center: Vec3 = samples().map(|(weight, offset, _)| weight * offset).sum();
        let mean: Vec3 = samples().map(|(weight, _, value)| weight * value).sum();
        let outer = |a: Vec3, b: Vec3| DMat3::from_cols(a * b.x, a * b.y, a * b.z);
        let spread: DMat3 = samples()
            .map(|(weight, offset, _)| outer(weight * (offset - center), offset - center))
            .sum();
        let change: DMat3 = samples()
            .map(|(weight, offset, value)| outer(weight * (value - mean), offset - center))
            .sum();
        // A single layer of points has no slope across it, so that direction is damped out.
        let damping =
            DMat3::from_diagonal(Vec3::splat(1e-6 * spread.diagonal().element_sum() + 1e-30));
        let linear = mean - change * ((spread + damping).inverse() * center);
        let Bounds { min, max } = Bounds::around(samples().map(|sample| sample.2));
        found.value = saturated(linear.clamp(min, max), samples().map(|sample| sample.2));
        found
    }

    /// The distances and indices of up to `NEIGHBOURS + 1` points, the nearest first.
    fn nearest_points(&self, tree: &BoxTree, point: Vec3) -> Vec<(f64, usize)> {
        let (mut radius, mut near) = (self.first_radius, Vec::new());
        while near.len() < self.points.len().min(NEIGHBOURS + 1) {
            near.clear();
            tree.visit(Bounds::around([point]).widened(radius), &mut |index| {
                let distance = self.points[index].distance(point);
                near.extend((distance <= radius).then_some((distance, index)));
            });
            radius *= 2.0;
        }
        near.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        near.truncate(NEIGHBOURS + 1);
        near
    }
}

/// The hat functions at a point of the tetrahedron that is close to `point`, and the distance to it.
fn clamped_hats(tet: &Tet, point: Vec3) -> ([f64; 4], f64) {
    let hats = tet.hats_at(point);
    if hats.iter().all(|&hat| hat >= 0.0) {
        return (hats, 0.0);
    }
    let total: f64 = hats.iter().map(|hat| hat.max(0.0)).sum();
    let hats = hats.map(|hat| hat.max(0.0) / total);
    (
        hats,
        hats.iter().zip(tet.0).map(|(hat, corner)| hat * (corner - point)).sum::<Vec3>().length(),
    )
}

/// A mean of unit vectors is shorter than they are. If the `sources` have one length, `value` gets it too.
fn saturated(value: Vec3, sources: impl Iterator<Item = Vec3>) -> Vec3 {
    let lengths = Bounds::around(sources.map(|source| Vec3::splat(source.length())));
    let is_saturated = lengths.longest_side() <= SATURATED * lengths.max.x;
    value.try_normalize().filter(|_| is_saturated).map_or(value, |unit| unit * lengths.center().x)
}
