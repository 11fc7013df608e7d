use super::Vec3;

/// Face `i` lies opposite corner `i`, and winds outwards if the signed volume is positive.
pub const FACE_CORNERS: [[usize; 3]; 4] = [[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]];

/// Below this share of its longest edge cubed, a tetrahedron's volume is rounding noise.
const FLAT: f64 = 1e-12;

/// The corners of one tetrahedron.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tet(pub [Vec3; 4]);

impl Tet {
    #[inline]
    pub fn at(points: &[Vec3], [a, b, c, d]: [u32; 4]) -> Self {
        Self([points[a as usize], points[b as usize], points[c as usize], points[d as usize]])
    }

    /// Negative for an inverted tetrahedron.
    #[inline]
    pub fn signed_volume(&self) -> f64 {
        let [a, b, c, d] = self.0;
        (b - a).dot((c - a).cross(d - a)) / 6.0
    }

    #[inline]
    pub fn volume(&self) -> f64 {
        self.signed_volume().abs()
    }

    pub fn centroid(&self) -> Vec3 {
        let [a, b, c, d] = self.0;
        0.25 * (a + b + c + d)
    }

    #[inline]
    pub fn longest_edge(&self) -> f64 {
        self.edges().iter().map(|edge| edge.length_squared()).fold(0.0, f64::max).sqrt()
    }

    #[inline]
    pub fn edges(&self) -> [Vec3; 6] {
        let [a, b, c, d] = self.0;
        [b - a, c - a, d - a, c - b, d - b, d - c]
    }

    /// A flat tetrahedron has no usable hat functions, and adds nothing to any result.
    #[inline]
    pub fn is_flat(&self) -> bool {
        self.volume() <= FLAT * self.longest_edge().powi(3)
    }

    /// The gradient of each corner's hat function. Not finite for a flat tetrahedron.
    #[inline]
    pub fn hat_gradients(&self) -> [Vec3; 4] {
        let [a, b, c, d] = self.0;
        let (ab, ac, ad) = (b - a, c - a, d - a);
        let scale = ab.dot(ac.cross(ad)).recip();
        let [gb, gc, gd] = [ac.cross(ad) * scale, ad.cross(ab) * scale, ab.cross(ac) * scale];
        [-(gb + gc + gd), gb, gc, gd]
    }

    /// The solid angle at a corner, by the formula of Van Oosterom and Strackee.
    pub fn solid_angle(&self, corner: usize) -> f64 {
        let edge = |other: usize| (self.0[other] - self.0[corner]).normalize_or_zero();
        let [a, b, c] = FACE_CORNERS[corner].map(edge);
        2.0 * a.dot(b.cross(c)).abs().atan2(1.0 + a.dot(b) + b.dot(c) + c.dot(a))
    }

    /// The volume that two tetrahedra share. `other` must not be flat.
    pub fn shared_volume(&self, other: &Self) -> f64 {
        let gradients = other.hat_gradients();
        self.volume_within(&[0, 1, 2, 3].map(|j| (other.0[(j + 1) % 4], gradients[j])))
    }

    /// The volume on the inner side of all the planes, each given by a point and an inward normal.
    fn volume_within(&self, planes: &[(Vec3, Vec3)]) -> f64 {
        let Some((&(point, normal), rest)) = planes.split_first() else { return self.volume() };
        let mut corners = self.0.map(|corner| (corner, normal.dot(corner - point)));
        corners.sort_unstable_by(|a, b| b.1.total_cmp(&a.1));
        let cut = |from: usize, to: usize| {
            let ((inner, depth), (outer, height)) = (corners[from], corners[to]);
            inner.lerp(outer, depth / (depth - height))
        };
        let prism = |[a, b, c]: [Vec3; 3], [d, e, f]: [Vec3; 3]| {
            [[a, b, c, d], [b, c, d, e], [c, d, e, f]]
                .map(|part| Self(part).volume_within(rest))
                .iter()
                .sum()
        };
        let [a, b, c, _] = corners.map(|corner| corner.0);
        match corners.iter().filter(|corner| corner.1 > 0.0).count() {
            0 => 0.0,
            1 => Self([a, cut(0, 1), cut(0, 2), cut(0, 3)]).volume_within(rest),
            2 => prism([a, cut(0, 2), cut(0, 3)], [b, cut(1, 2), cut(1, 3)]),
            3 => prism([a, b, c], [cut(0, 3), cut(1, 3), cut(2, 3)]),
            _ => self.volume_within(rest),
        }
    }

    /// Each corner's hat function at `point`, continued outside.
    pub fn hats_at(&self, point: Vec3) -> [f64; 4] {
        let gradients = self.hat_gradients();
        [0, 1, 2, 3].map(|corner| 1.0 + gradients[corner].dot(point - self.0[corner]))
    }
}
