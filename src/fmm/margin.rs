//! The adaptive rule's radii.
//!
//! A series errs by a share of the potential that its own cell makes. In a bulky body only the few
//! large cells make much of the total. In a film or a wire that is magnetized the easy way, the
//! cells' potentials nearly cancel, and each of them is as large as the total or larger. So a cell
//! gets a margin on its radii that grows with its potential, and the others are spared.
//!
//! The constants are fitted together, for the least work at equal error on regular, unstructured,
//! graded and thin meshes.

use glam::DMat3;

use super::{Cell, Octree};
use crate::mesh::Vec3;

/// Cells up to this importance get no margin, and no stricter integrals.
const ORDINARY: f64 = 0.2;

/// The factor on both of a cell's radii. At the default order, the error falls with about its
/// fifth power.
pub fn margin(cell: &Cell) -> f64 {
    (cell.importance / ORDINARY).powf(0.19).clamp(1.0, 3.0)
}

/// By how much more accurate the near integrals of a leaf's sources must be.
pub fn strictness(leaf: &Cell) -> f64 {
    (leaf.importance / ORDINARY).clamp(1.0, 300.0)
}

/// `moments` has the moment of a unit m at each vertex, and `bodies` its connected body.
pub fn adapt(tree: &mut Octree, moments: &[f64], bodies: &[u32]) {
    let importances = importances(tree, moments, bodies);
    tree.resize(|id, cell| {
        cell.importance = importances[id];
        if cell.importance > 0.0 {
            // A hat fades to nothing at its rim, so only a part of its overhang counts.
            let overhang = cell.source_radius - cell.target_radius;
            let overhang = overhang - (0.5 * overhang).min(0.25 * cell.source_radius);
            // A long cell has more of its vertices far from its centre than a cube has.
            let own = cell.target_radius.max(0.68 * cell.bounds.longest_side());
            cell.source_radius = margin(cell) * (own + overhang);
            cell.target_radius = margin(cell) * own;
        }
    });
}

/// Each cell's own potential over the weakest of its body. It counts more where the cell's elements
/// differ in size, since H is the difference in u across the smallest of them.
fn importances(tree: &Octree, moments: &[f64], bodies: &[u32]) -> Vec<f64> {
    let weakest = weakest_potentials(tree, moments, bodies);
    let mut sums = vec![Vec3::ZERO; tree.cells().len()];
    for (id, cell) in tree.cells().iter().enumerate().rev() {
        let own = if cell.is_leaf() { &tree.order()[cell.range()] } else { &[] };
        for vertex in own.iter().map(|&vertex| vertex as usize).filter(|&v| moments[v] > 0.0) {
            let (moment, body) = (moments[vertex], bodies[vertex] as usize);
            sums[id] += Vec3::new(moment / weakest[body], moment, moment.cbrt().powi(-2));
        }
        if let Some(parent) = cell.parent {
            sums[parent.index()] = sums[parent.index()] + sums[id];
        }
    }
    let importance = |(cell, sums): (&Cell, Vec3)| {
        let ([relative, moment, fineness], count) = (sums.to_array(), f64::from(cell.count));
        // The mean volume of a hat, over that of a typical small one.
        let grading = moment / count * (fineness / count).powf(1.5);
        if moment > 0.0 { relative / cell.reach.powi(2) * grading } else { 0.0 }
    };
    tree.cells().iter().zip(sums).map(importance).collect()
}

/// For each body, the order of its potential when it is magnetized along its length: the charge
/// at an end, over the geometric mean of its length and its width.
fn weakest_potentials(tree: &Octree, moments: &[f64], bodies: &[u32]) -> Vec<f64> {
    let count = bodies.iter().max().map_or(0, |&last| last as usize + 1);
    let each = || {
        let vertices = tree.order().iter().map(|&vertex| vertex as usize).zip(tree.points());
        vertices.map(|(vertex, &point)| (bodies[vertex] as usize, moments[vertex], point))
    };
    let mut centers = vec![(0.0, Vec3::ZERO); count];
    for (body, moment, point) in each() {
        centers[body] = (centers[body].0 + moment, centers[body].1 + moment * point);
    }
    let mut spreads = vec![DMat3::ZERO; count];
    for (body, moment, point) in each().filter(|&(_, moment, _)| moment > 0.0) {
        let d = point - centers[body].1 / centers[body].0;
        let weighted = d * (moment / centers[body].0);
        spreads[body] += DMat3::from_cols(weighted * d.x, weighted * d.y, weighted * d.z);
    }
    let potential = |(spread, &(moment, _)): (DMat3, &(f64, Vec3))| {
        // The sum of the three principal variances and that of their products stand in for the
        // largest one, and for its product with the second.
        let trace = |matrix: DMat3| matrix.x_axis.x + matrix.y_axis.y + matrix.z_axis.z;
        let sum = trace(spread);
        let products = 0.5 * (1.0 - trace(spread / sum * (spread / sum)));
        moment / (12.0 * sum * products.max(1e-12).powf(0.25))
    };
    spreads.into_iter().zip(&centers).map(potential).collect()
}
