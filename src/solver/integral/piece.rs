//! Quadrature on a charged element, or on a part of one.

use std::ops::{Add, AddAssign, Mul, Sub};

use glam::DVec4;

use crate::fmm::Charge;
use crate::mesh::Vec3;

/// Up to six integrals that are computed together.
#[derive(Clone, Copy, Debug, Default)]
pub struct Values(pub Vec3, pub Vec3);

impl Values {
    pub fn scalar(value: f64) -> Self {
        Self(value * Vec3::X, Vec3::ZERO)
    }

    pub fn length(self) -> f64 {
        (self.0.length_squared() + self.1.length_squared()).sqrt()
    }
}

impl Add for Values {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl AddAssign for Values {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Values {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + other * -1.0
    }
}

impl Mul<f64> for Values {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self(self.0 * factor, self.1 * factor)
    }
}

/// The highest degree of polynomial that a rule integrates exactly.
#[derive(Clone, Copy, PartialEq)]
pub enum Degree {
    Two,
    Five,
}

/// A triangle or a tetrahedron within one charged element.
#[derive(Clone, Copy)]
pub struct Piece {
    pub element: u32,
    is_tet: bool,
    /// x, y and z, and then the charge density. A triangle leaves the last unused.
    corners: [DVec4; 4],
    /// The area or the volume.
    size: f64,
}

impl Piece {
    pub fn new(element: usize, charge: &Charge, points: &[Vec3]) -> Self {
        let mut corners = [DVec4::ZERO; 4];
        for (at, &vertex) in charge.corners().iter().enumerate() {
            corners[at] = points[vertex as usize].extend(charge.density_at(at));
        }
        let is_tet = matches!(charge, Charge::Volume { .. });
        Self { element: element as u32, is_tet, corners, size: charge.size(points) }
    }

    /// Adds four triangles or eight tetrahedra of equal size, with corners at the edges' middles.
    pub fn split(&self, pieces: &mut Vec<Self>) {
        // Each corner lies midway between two of the piece's own, which may be the same.
        const OF_TRIANGLE: &[[u8; 4]] = &[
            [0x00, 0x01, 0x02, 0],
            [0x01, 0x11, 0x12, 0],
            [0x02, 0x12, 0x22, 0],
            [0x01, 0x12, 0x02, 0],
        ];
        const OF_TET: &[[u8; 4]] = &[
            [0x00, 0x01, 0x02, 0x03],
            [0x01, 0x11, 0x12, 0x13],
            [0x02, 0x12, 0x22, 0x23],
            [0x03, 0x13, 0x23, 0x33],
            [0x01, 0x02, 0x03, 0x13],
            [0x01, 0x02, 0x12, 0x13],
            [0x02, 0x03, 0x13, 0x23],
            [0x02, 0x12, 0x13, 0x23],
        ];
        let children = if self.is_tet { OF_TET } else { OF_TRIANGLE };
        let middle = |ends: u8| {
            self.corners[usize::from(ends >> 4)].midpoint(self.corners[usize::from(ends & 15)])
        };
        let size = self.size / children.len() as f64;
        pieces.extend(children.iter().map(|child| Self {
            corners: child.map(middle),
            size,
            ..*self
        }));
    }

    /// Visits each point of a rule, with the charge that the point stands for.
    pub fn visit_points(&self, degree: Degree, visit: &mut dyn FnMut(Vec3, f64)) {
        let corners = &self.corners[..if self.is_tet { 4 } else { 3 }];
        let (sum, count) = (corners.iter().sum::<DVec4>(), corners.len() as f64);
        let mut point = |at: DVec4, weight: f64| visit(at.truncate(), weight * self.size * at.w);
        // The points that have the barycentric coordinate `rest` at all corners but one.
        let mut near_corners = |rest: f64, weight: f64| {
            corners
                .iter()
                .for_each(|&corner| point(rest * sum + (1.0 - count * rest) * corner, weight));
        };
        let root = 15_f64.sqrt();
        match (degree, self.is_tet) {
            (Degree::Two, false) => near_corners(1.0 / 6.0, 1.0 / 3.0),
            (Degree::Two, true) => near_corners((5.0 - 5_f64.sqrt()) / 20.0, 0.25),
            // Radon's seven points.
            (Degree::Five, false) => {
                for root in [root, -root] {
                    near_corners((6.0 + root) / 21.0, (155.0 + root) / 1200.0);
                }
                point(sum / 3.0, 9.0 / 40.0);
            }
            // Stroud's fifteen.
            (Degree::Five, true) => {
                for root in [root, -root] {
                    near_corners((7.0 - root) / 34.0, (2665.0 + 14.0 * root) / 37800.0);
                }
                let rest = (5.0 - root) / 20.0;
                for (a, b) in [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)] {
                    point(
                        rest * sum + (0.5 - 2.0 * rest) * (corners[a] + corners[b]),
                        10.0 / 189.0,
                    );
                }
                point(sum / 4.0, 16.0 / 135.0);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fmm::taylor::factorial;

    #[test]
    fn the_rules_are_exact_to_their_degree_on_a_piece_and_on_its_parts() {
        let points = [Vec3::ZERO, Vec3::X, Vec3::Y, Vec3::Z];
        let tet = Charge::Volume { corners: [0, 1, 2, 3], density: 1.0 };
        let triangle = Charge::Surface { corners: [0, 1, 2], density: [1.0; 3] };
        for (charge, dimension) in [(tet, 3), (triangle, 2)] {
            let (whole, mut parts) = (Piece::new(0, &charge, &points), Vec::new());
            whole.split(&mut parts);
            for (degree, [i, j]) in [
                (Degree::Two, [1, 1]),
                (Degree::Two, [2, 0]),
                (Degree::Five, [2, 3]),
                (Degree::Five, [5, 0]),
            ] {
                let exact = factorial(i) * factorial(j) / factorial(i + j + dimension);
                for pieces in [&[whole][..], &parts] {
                    let mut sum = 0.0;
                    let mut add = |at: Vec3, weight| {
                        sum += weight * at.x.powi(i as i32) * at.y.powi(j as i32)
                    };
                    pieces.iter().for_each(|piece| piece.visit_points(degree, &mut add));
                    assert!((sum / exact - 1.0).abs() < 1e-13, "{charge:?}: x^{i} y^{j}");
                }
            }
        }
    }
}
