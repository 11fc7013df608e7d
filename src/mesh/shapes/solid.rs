use std::f64::consts::PI;

use super::{
    Cells, Shape, ShapeError, ShapeKind, curved_cells, graded, grid, named_halves, prisms,
};
use crate::catalog::{Quantity, number};
use crate::mesh::{Region, Vec3};

/// A shape whose sizes have been checked.
pub struct Solid {
    /// The size of the box around the solid.
    pub size: Vec3,
    form: Form,
}

#[derive(Clone, Copy)]
enum Form {
    Box,
    Ellipsoid,
    /// A disk, if the hole's diameter is 0.
    Ring {
        hole: f64,
    },
    L {
        arm: f64,
    },
    Bilayer {
        bottom: f64,
    },
    Pair {
        width: f64,
    },
    Graded {
        ratio: f64,
    },
}

impl Solid {
    pub fn new(shape: &Shape) -> Result<Self, ShapeError> {
        let sizes = checked_sizes(shape)?;
        let refuse = |at: usize, wanted| {
            let label = shape.name.entry().parameters[at].label;
            Err(ShapeError::Size { label, value: number(sizes[at]), wanted })
        };
        // A difference of sizes is a size too, and must not vanish in rounding.
        let below = |small: f64, large: f64| small <= large * (1.0 - 1e-6);
        let (size, form) = match (shape.name, &sizes[..]) {
            (ShapeKind::Sphere, &[diameter]) => ([diameter; 3], Form::Ellipsoid),
            (ShapeKind::Ellipsoid, &[x, y, z]) => ([x, y, z], Form::Ellipsoid),
            (ShapeKind::Disk, &[d, height]) => ([d, d, height], Form::Ring { hole: 0.0 }),
            (ShapeKind::Ring, &[d, hole, _]) if !below(hole, d) => {
                return refuse(1, "less than the outer diameter");
            }
            (ShapeKind::Ring, &[d, hole, height]) => ([d, d, height], Form::Ring { hole }),
            (ShapeKind::L, &[x, y, _, arm]) if !below(arm, x.min(y)) => {
                return refuse(3, "less than both x and y");
            }
            (ShapeKind::L, &[x, y, z, arm]) => ([x, y, z], Form::L { arm }),
            (ShapeKind::Bilayer, &[x, y, bottom, top]) => {
                ([x, y, bottom + top], Form::Bilayer { bottom })
            }
            (ShapeKind::Pair, &[width, y, z, gap]) => {
                ([2.0 * width + gap, y, z], Form::Pair { width })
            }
            (ShapeKind::Graded, &[_, ratio]) if !(1.0..=1e6).contains(&ratio) => {
                return refuse(1, "from 1 to 1e6");
            }
            (ShapeKind::Graded, &[side, ratio]) => ([side; 3], Form::Graded { ratio }),
            _ => ([sizes[0], sizes[1], sizes[2]], Form::Box),
        };
        Ok(Self { size: size.into(), form })
    }

    /// The side that the resolution counts along. Of two bodies, that is one body's.
    pub fn longest_side(&self) -> f64 {
        match self.form {
            Form::Pair { width } => self.size.with_x(width).max_element(),
            _ => self.size.max_element(),
        }
    }

    pub fn volume(&self) -> f64 {
        let Vec3 { x, y, z } = self.size;
        match self.form {
            Form::Box | Form::Bilayer { .. } | Form::Graded { .. } => x * y * z,
            Form::Ellipsoid => PI / 6.0 * x * y * z,
            Form::Ring { hole } => PI / 4.0 * (x * x - hole * hole) * z,
            Form::L { arm } => arm * (x + y - arm) * z,
            Form::Pair { width } => 2.0 * width * y * z,
        }
    }

    pub fn contains(&self, point: Vec3) -> bool {
        let half = 0.5 * self.size;
        point.abs().cmple(half).all()
            && match self.form {
                Form::Box | Form::Bilayer { .. } | Form::Graded { .. } => true,
                Form::Ellipsoid => (point / half).length() <= 1.0,
                Form::Ring { hole } => (0.5 * hole..=half.x).contains(&point.truncate().length()),
                Form::L { arm } => (point + half).truncate().min_element() <= arm,
                Form::Pair { width } => point.x.abs() >= half.x - width,
            }
    }

    /// The regions of the tetrahedra or atoms with these centres.
    pub fn regions(&self, centers: impl Iterator<Item = Vec3>) -> Vec<Region> {
        match self.form {
            Form::Bilayer { bottom } => {
                let interface = bottom - 0.5 * self.size.z;
                named_halves(["bottom", "top"], centers.map(|center| center.z > interface))
            }
            Form::Pair { .. } => named_halves(["left", "right"], centers.map(|c| c.x > 0.0)),
            _ => Vec::new(),
        }
    }

    /// The boxes that hold it, as their lowest corner and size: one for each body.
    pub fn bodies(&self) -> Vec<(Vec3, Vec3)> {
        let low = -0.5 * self.size;
        match self.form {
            Form::Pair { width } => {
                let size = self.size.with_x(width);
                vec![(low, size), (low.with_x(-low.x - width), size)]
            }
            _ => vec![(low, self.size)],
        }
    }

    /// About how many points [`Self::cells`] allocates.
    pub fn vertex_estimate(&self, cells: usize) -> f64 {
        let step = self.longest_side() / cells as f64;
        let along = |size: Vec3| (size / step).round().max(Vec3::ONE) + 1.0;
        let curved = along(self.size).max(Vec3::splat(curved_cells(cells) as f64 + 1.0));
        match self.form {
            Form::Ellipsoid => curved.element_product(),
            Form::Ring { .. } => PI / 4.0 * curved.x * curved.y * along(self.size).z,
            Form::Graded { ratio } => graded::vertex_count(ratio, cells),
            _ => self.bodies().iter().map(|&(_, size)| along(size).element_product()).sum(),
        }
    }

    /// Tetrahedra, with `cells` of them in a row along the longest side.
    pub fn cells(&self, cells: usize) -> Cells {
        let step = self.longest_side() / cells as f64;
        let [x, y, z] = self.breaks();
        let axis = |breaks: &[f64]| grid::planes(breaks, step);
        let along_x = match self.form {
            Form::Ellipsoid => return grid::ellipsoid(self.size, cells),
            Form::Ring { hole } => return prisms::ring(self.size, hole, cells),
            Form::Graded { ratio } => return graded::cube(self.size.x, ratio, cells),
            Form::Pair { .. } => [axis(&x[..2]), axis(&x[2..])].concat(),
            Form::Box | Form::L { .. } | Form::Bilayer { .. } => axis(&x),
        };
        grid::cut(&[along_x, axis(&y), axis(&z)], |at| self.contains(at))
    }

    /// Along each axis, the ascending coordinates of the solid's ends and of its inner faces.
    fn breaks(&self) -> [Vec<f64>; 3] {
        let half = 0.5 * self.size;
        let [mut x, mut y, mut z] = half.to_array().map(|half| vec![-half, half]);
        match self.form {
            Form::L { arm } => {
                x.insert(1, arm - half.x);
                y.insert(1, arm - half.y);
            }
            Form::Bilayer { bottom } => z.insert(1, bottom - half.z),
            Form::Pair { width } => x = vec![-half.x, width - half.x, half.x - width, half.x],
            Form::Box | Form::Ellipsoid | Form::Ring { .. } | Form::Graded { .. } => {}
        }
        [x, y, z]
    }

    /// The map onto a solid of the same kind with other sizes, which takes each face onto its like.
    pub fn stretch_to(self, other: Self) -> impl Fn(Vec3) -> Vec3 + Sync {
        let (from, to) = (self.breaks(), other.breaks());
        move |point| {
            let mut image =
                Vec3::from([0, 1, 2].map(|axis| piecewise(&from[axis], &to[axis], point[axis])));
            if let (Form::Ring { hole }, Form::Ring { hole: new_hole }) = (self.form, other.form) {
                let across = point.truncate();
                let (old, new) = ([hole, self.size.x], [new_hole, other.size.x]);
                let diameter = piecewise(&old, &new, 2.0 * across.length());
                image = (0.5 * diameter.max(0.0) * across.normalize_or_zero()).extend(image.z);
            }
            image
        }
    }
}

/// The function that takes each of `from` to its like in `to`, and is linear between and beyond them.
fn piecewise(from: &[f64], to: &[f64], at: f64) -> f64 {
    let end = from.partition_point(|&known| known < at).clamp(1, from.len() - 1);
    let share = (at - from[end - 1]) / (from[end] - from[end - 1]);
    to[end - 1] + share * (to[end] - to[end - 1])
}

fn checked_sizes(shape: &Shape) -> Result<Vec<f64>, ShapeError> {
    let entry = shape.name.entry();
    if !shape.sizes.is_empty() && shape.sizes.len() != entry.parameters.len() {
        return Err(ShapeError::SizeCount { name: entry.name, usage: entry.usage() });
    }
    let sizes = entry.complete(&shape.sizes);
    let (mut shortest, mut longest) = (f64::INFINITY, 0.0_f64);
    for (parameter, &value) in entry.parameters.iter().zip(&sizes) {
        if !(1e-20..=1e20).contains(&value) {
            let wanted = if value > 0.0 { "from 1e-20 to 1e20" } else { "above 0" };
            return Err(ShapeError::Size { label: parameter.label, value: number(value), wanted });
        }
        if parameter.kind == Quantity::Length {
            (shortest, longest) = (shortest.min(value), longest.max(value));
        }
    }
    if longest > 1e6 * shortest { Err(ShapeError::Aspect) } else { Ok(sizes) }
}
