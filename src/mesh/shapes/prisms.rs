use std::f64::consts::TAU;
use std::ops::Range;

use super::{Cells, curved_cells, grid, steps};
use crate::mesh::Vec3;

/// The fewest vertices around a hole.
const HOLE_VERTICES: usize = 12;

/// A ring, or a disk if `hole` is 0: triangles between circles of vertices, extruded along z.
pub fn ring(size: Vec3, hole: f64, cells: usize) -> Cells {
    let step = size.max_element() / cells as f64;
    let across = steps(size.x, step).max(curved_cells(cells));
    let circles = circles(0.5 * hole, 0.5 * size.x, across);

    let mut flat: Vec<Vec3> = Vec::new();
    let mut triangles = Vec::new();
    let mut inner = 0..0;
    for (radius, count) in circles {
        let outer = flat.len()..flat.len() + count;
        flat.extend((0..count).map(|i| {
            let (sin, cos) = (TAU * i as f64 / count as f64).sin_cos();
            radius * Vec3::new(cos, sin, 0.0)
        }));
        if !inner.is_empty() {
            stitch(inner, outer.clone(), &mut triangles);
        } else if hole == 0.0 && count == 3 {
            triangles.push([0, 1, 2]);
        }
        inner = outer;
    }

    let heights = grid::planes(&[-0.5 * size.z, 0.5 * size.z], step);
    let points = heights.iter().flat_map(|&z| flat.iter().map(move |p| p.with_z(z))).collect();
    let mut tets = Vec::with_capacity(3 * triangles.len() * (heights.len() - 1));
    for layer in 0..heights.len() - 1 {
        for triangle in &mut triangles {
            triangle.sort_unstable();
            let at = |layer: usize| triangle.map(|vertex| (layer * flat.len() + vertex) as u32);
            tets.extend(split_prism(at(layer), at(layer + 1)));
        }
    }
    Cells { points, tets }
}

/// Neighbouring prisms conform if each lists its corners in the same global order.
pub fn split_prism([a, b, c]: [u32; 3], [top_a, top_b, top_c]: [u32; 3]) -> [[u32; 4]; 3] {
    [[a, b, c, top_a], [b, c, top_a, top_b], [c, top_a, top_b, top_c]]
}

/// The radius and vertex count of each circle, from the inside out.
fn circles(inner: f64, outer: f64, across: usize) -> Vec<(f64, usize)> {
    let step = 2.0 * outer / across as f64;
    // A multiple of four puts a vertex at each end of both axes.
    let rim = (outer, 4 * steps(TAU * outer, 4.0 * step).max(if inner > 0.0 { 3 } else { 2 }));
    if inner == 0.0 {
        // An even number of cells across meets in a vertex, and an odd one in a triangle.
        let radii = (across % 2..across).step_by(2).map(|halves| 0.5 * step * halves as f64);
        return radii.map(|radius| (radius, steps(TAU * radius, step))).chain([rim]).collect();
    }
    if outer - inner < 0.5 * step.min(TAU * outer / rim.1 as f64) {
        // In a wall this thin, the circles' chords would cross unless their vertices line up.
        return vec![(inner, rim.1), rim];
    }
    // Around a small hole, steps shrink with the radius. `depth` counts steps from the knee.
    let angle = TAU / HOLE_VERTICES as f64;
    let knee = step / angle;
    let depth = |r: f64| if r < knee { (r / knee).ln() / angle } else { (r - knee) / step };
    let radius = |d: f64| if d < 0.0 { knee * (d * angle).exp() } else { knee + d * step };
    let depths = grid::planes(&[depth(inner), depth(outer)], 1.0);
    let radii = [inner].into_iter().chain(depths[1..depths.len() - 1].iter().map(|&d| radius(d)));
    radii.map(|r| (r, steps(TAU * r, step).max(HOLE_VERTICES))).chain([rim]).collect()
}

/// Fills the band between two circles, always advancing on the one that lags in angle.
fn stitch(inner: Range<usize>, outer: Range<usize>, triangles: &mut Vec<[usize; 3]>) {
    let at = |circle: &Range<usize>, index: usize| circle.start + index % circle.len();
    let next_angle = |circle: &Range<usize>, index| (index as f64 + 0.5) / circle.len() as f64;
    let inner_edges = if inner.len() == 1 { 0 } else { inner.len() };
    let (mut i, mut o) = (0, 0);
    while i < inner_edges || o < outer.len() {
        let (from_inner, from_outer) = (at(&inner, i), at(&outer, o));
        let next = if i < inner_edges && next_angle(&inner, i) < next_angle(&outer, o) {
            i += 1;
            at(&inner, i)
        } else {
            o += 1;
            at(&outer, o)
        };
        triangles.push([from_inner, from_outer, next]);
    }
}
