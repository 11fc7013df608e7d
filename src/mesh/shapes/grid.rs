use std::f64::consts::FRAC_PI_4;

use super::{Cells, curved_cells, steps};
use crate::mesh::Vec3;

/// Kuhn's six tetrahedra: the paths along a cell's edges from corner 0 to corner 7. Bits 0, 1
/// and 2 of a corner are its x, y and z.
const KUHN: [[usize; 4]; 6] =
    [[0, 1, 3, 7], [0, 1, 5, 7], [0, 2, 3, 7], [0, 2, 6, 7], [0, 4, 5, 7], [0, 4, 6, 7]];

/// Coordinates about `step` apart that include every one of `breaks`.
pub fn planes(breaks: &[f64], step: f64) -> Vec<f64> {
    let (first, last) = (breaks[0], breaks[breaks.len() - 1]);
    let total = steps(last - first, step).max(breaks.len() - 1);
    let mut planes = vec![first];
    for (span, ends) in breaks.windows(2).enumerate() {
        let spans_left = breaks.len() - 2 - span;
        let reached = steps(ends[1] - first, step).clamp(planes.len(), total - spans_left);
        let count = reached + 1 - planes.len();
        planes.extend((1..=count).map(|i| between(ends[0], ends[1], i, count)));
    }
    planes
}

/// Exact at both ends, and symmetric about the middle.
fn between(from: f64, to: f64, index: usize, count: usize) -> f64 {
    from * ((count - index) as f64 / count as f64) + to * (index as f64 / count as f64)
}

/// The cells of a grid whose centres `keep` accepts. Vertices run fastest along x.
pub fn cut(planes: &[Vec<f64>; 3], keep: impl Fn(Vec3) -> bool) -> Cells {
    let Cells { points, mut tets } = split(planes, |center| keep(center).then_some(0));
    let mut used = vec![false; points.len()];
    tets.as_flattened().iter().for_each(|&vertex| used[vertex as usize] = true);
    let mut kept = Vec::new();
    let mut new_index = Vec::with_capacity(points.len());
    for (point, used) in points.into_iter().zip(used) {
        new_index.push(kept.len() as u32);
        kept.extend(used.then_some(point));
    }
    tets.as_flattened_mut().iter_mut().for_each(|vertex| *vertex = new_index[*vertex as usize]);
    Cells { points: kept, tets }
}

/// A grid bent so that each of its nested cubes becomes an ellipsoid.
pub fn ellipsoid(size: Vec3, cells: usize) -> Cells {
    let step = size.max_element() / cells as f64;
    let planes = size.to_array().map(|side| {
        let count = steps(side, step).max(curved_cells(cells));
        (0..=count).map(|i| between(-1.0, 1.0, i, count)).collect()
    });
    // With every diagonal pointing outwards, no tetrahedron has all its corners on the skin,
    // where bending would flatten it.
    let mut cells = split(&planes, |center| Some(center.cmplt(Vec3::ZERO).bitmask() as usize));
    for point in &mut cells.points {
        let shell = point.abs().max_element();
        if shell > 0.0 {
            let direction = (*point / shell * FRAC_PI_4).map(f64::tan).normalize();
            // The core stays closer to a cube, which keeps its few cells from folding over.
            *point = 0.5 * size * (0.75 * *point).lerp(shell * direction, shell);
        }
    }
    cells
}

/// `first_corner` gives the corner that a cell's diagonal starts at, or leaves the cell out.
fn split([xs, ys, zs]: &[Vec<f64>; 3], first_corner: impl Fn(Vec3) -> Option<usize>) -> Cells {
    let mut points = Vec::with_capacity(xs.len() * ys.len() * zs.len());
    for &z in zs {
        for &y in ys {
            points.extend(xs.iter().map(|&x| Vec3::new(x, y, z)));
        }
    }
    let mut tets = Vec::with_capacity(6 * (xs.len() - 1) * (ys.len() - 1) * (zs.len() - 1));
    for k in 0..zs.len() - 1 {
        for j in 0..ys.len() - 1 {
            for i in 0..xs.len() - 1 {
                let vertex = |corner: usize| {
                    let (i, j, k) = (i + (corner & 1), j + (corner >> 1 & 1), k + (corner >> 2));
                    i + xs.len() * (j + ys.len() * k)
                };
                if let Some(first) = first_corner(points[vertex(0)].midpoint(points[vertex(7)])) {
                    tets.extend(KUHN.map(|path| path.map(|corner| vertex(corner ^ first) as u32)));
                }
            }
        }
    }
    Cells { points, tets }
}
