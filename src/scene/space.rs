use crate::mesh::{Bounds, Vec3};

/// The sphere, in mesh coordinates, that becomes the unit sphere.
#[derive(Clone, Copy, Debug, PartialEq, serde::Deserialize)]
pub struct Frame {
    pub center: Vec3,
    pub radius: f64,
}

impl Default for Frame {
    fn default() -> Self {
        Self { center: Vec3::ZERO, radius: 1.0 }
    }
}

impl Frame {
    pub fn to_unit(&self, point: Vec3) -> Vec3 {
        (point - self.center) / self.radius
    }

    pub fn to_mesh(&self, point: Vec3) -> Vec3 {
        self.center + point * self.radius
    }
}

/// A plane in the unit frame. As a cut, it removes the side that its normal points to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plane {
    pub normal: Vec3,
    pub offset: f64,
}

impl Plane {
    /// Points this close count as on the plane, so that a cut along mesh faces is clean.
    pub const THICKNESS: f64 = 1e-6;

    /// None if the normal has no direction.
    pub fn new(point: Vec3, normal: Vec3) -> Option<Self> {
        let normal = normal.try_normalize()?;
        point.is_finite().then(|| Self { normal, offset: normal.dot(point) })
    }

    pub fn height(&self, point: Vec3) -> f64 {
        let height = self.normal.dot(point) - self.offset;
        if height.abs() < Self::THICKNESS { 0.0 } else { height }
    }
}

/// Whether `point` is left by the cut, if there is one.
pub fn survives(cut: Option<Plane>, point: Vec3) -> bool {
    cut.is_none_or(|plane| plane.height(point) <= 0.0)
}

/// Bits 0, 1 and 2 of `corner` choose the greater x, y and z.
pub fn box_corner(bounds: Bounds, corner: usize) -> Vec3 {
    let side = |axis: usize| if corner >> axis & 1 == 1 { bounds.max } else { bounds.min }[axis];
    Vec3::new(side(0), side(1), side(2))
}

/// A half line. Its `hit_` methods give the distance along it.
#[derive(Clone, Copy, Debug)]
pub struct Ray {
    pub origin: Vec3,
    /// The direction has length 1.
    pub direction: Vec3,
}

impl Ray {
    pub fn at(&self, distance: f64) -> Vec3 {
        self.origin + distance * self.direction
    }

    pub fn hit_plane(&self, plane: Plane) -> Option<f64> {
        let gap = plane.offset - plane.normal.dot(self.origin);
        Some(gap / plane.normal.dot(self.direction)).filter(|t| t.is_finite() && *t > 0.0)
    }

    /// Möller and Trumbore's test, widened so that no ray slips between two triangles.
    pub fn hit_triangle(&self, [a, b, c]: [Vec3; 3]) -> Option<f64> {
        const SLACK: f64 = 1e-9;
        let (ab, ac, from_a) = (b - a, c - a, self.origin - a);
        let across = self.direction.cross(ac);
        let scale = ab.dot(across).recip();
        let u = from_a.dot(across) * scale;
        if !(-SLACK..=1.0 + SLACK).contains(&u) {
            return None;
        }
        let along = from_a.cross(ab);
        let (v, distance) = (self.direction.dot(along) * scale, ac.dot(along) * scale);
        (v >= -SLACK && u + v <= 1.0 + SLACK && distance > 0.0).then_some(distance)
    }

    pub fn hit_sphere(&self, center: Vec3, radius: f64) -> Option<f64> {
        let closest = (center - self.origin).dot(self.direction);
        let half_chord = (radius * radius - self.at(closest).distance_squared(center)).sqrt();
        Some(closest - half_chord).filter(|&distance| distance > 0.0)
    }

    /// Where the ray enters what the cut leaves of a solid box.
    pub fn hit_box(&self, bounds: Bounds, cut: Option<Plane>) -> Option<f64> {
        let [a, b] = [bounds.min, bounds.max].map(|side| (side - self.origin) / self.direction);
        let (enter, leave) = (a.min(b).max_element().max(0.0), a.max(b).min_element());
        let first = if survives(cut, self.at(enter)) { enter } else { self.hit_plane(cut?)? };
        (enter..=leave).contains(&first).then_some(first)
    }
}
