use std::f64::consts::PI;

use serde::Serialize;

use crate::mesh::Vec3;
use crate::mesh::shapes::{Shape, ShapeKind};

/// The exact demagnetizing factors of a shape of one material, along its axes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ClosedForm {
    /// Whose formula it is.
    pub source: &'static str,
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub factors: Vec3,
}

impl ClosedForm {
    pub fn of(shape: &Shape) -> Option<Self> {
        let sizes = shape.name.entry().complete(&shape.sizes);
        let prism = |sides| Self { source: "Aharoni", factors: box_factors(sides) };
        let ellipsoid = |axes| Self { source: "Osborn", factors: ellipsoid_factors(axes) };
        Some(match (shape.name, &sizes[..]) {
            (ShapeKind::Box | ShapeKind::Film, &[x, y, z]) => prism(Vec3::new(x, y, z)),
            (ShapeKind::Bilayer, &[x, y, bottom, top]) => prism(Vec3::new(x, y, bottom + top)),
            (ShapeKind::Graded, _) => prism(Vec3::ONE),
            (ShapeKind::Sphere, _) => ellipsoid(Vec3::ONE),
            (ShapeKind::Ellipsoid, &[x, y, z]) => ellipsoid(Vec3::new(x, y, z)),
            _ => return None,
        })
    }
}

/// The volume averages for a box with these sides (Aharoni 1998).
pub fn box_factors(sides: Vec3) -> Vec3 {
    along_each_axis(sides, |a, b, c| {
        let (ab, bc, ca) = (a.hypot(b), b.hypot(c), c.hypot(a));
        let r = ab.hypot(c);
        // His logarithms as inverse hyperbolic sines, which keep their digits on a thin film.
        let logarithms = |a: f64, b: f64, bc: f64| {
            (c / b - b / c) * (a / bc).asinh() + b / c * (a / b).asinh() - c / b * (a / c).asinh()
        };
        let cubes = a.powi(3) + b.powi(3) - 2.0 * c.powi(3)
            + (ab * ab - 2.0 * c * c) * r
            + 3.0 * c * c * (ca + bc)
            - (ab.powi(3) + bc.powi(3) + ca.powi(3));
        let angle = 2.0 * (a * b / (c * r)).atan();
        (logarithms(a, b, bc) + logarithms(b, a, ca) + angle + cubes / (3.0 * a * b * c)) / PI
    })
}

/// For an ellipsoid with these axes (Osborn 1945), with his integrals in Carlson's form.
pub fn ellipsoid_factors(axes: Vec3) -> Vec3 {
    along_each_axis(axes, |a, b, c| a * b * c * carlson_rd(Vec3::new(a * a, b * b, c * c)) / 3.0)
}

/// `factor(a, b, c)` is the one along c.
fn along_each_axis(sizes: Vec3, factor: impl Fn(f64, f64, f64) -> f64) -> Vec3 {
    let Vec3 { x, y, z } = sizes / sizes.max_element();
    Vec3::new(factor(y, z, x), factor(z, x, y), factor(x, y, z))
}

/// By the duplication theorem, each round of which brings the arguments four times closer.
fn carlson_rd(mut arguments: Vec3) -> f64 {
    let (mut sum, mut weight) = (0.0, 1.0);
    for _ in 0..24 {
        let Vec3 { x, y, z } = arguments.map(f64::sqrt);
        let lambda = x * y + y * z + z * x;
        sum += 3.0 * weight / (z * (arguments.z + lambda));
        (arguments, weight) = ((arguments + lambda) / 4.0, weight / 4.0);
    }
    sum + weight * arguments.z.powf(-1.5)
}
