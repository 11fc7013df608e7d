//! Nested dissection by planes. In 3D it fills in less than an ordering by minimum degree, and
//! the mesh's coordinates make it simple.

use super::stiffness::Stiffness;
use crate::mesh::Vec3;

/// A part this small is left in any order.
const SMALL: usize = 8;

/// Puts each half of `vertices` first, dissected in turn, and the layer between them last.
pub fn dissect(stiffness: &Stiffness, points: &[Vec3], vertices: &mut [u32]) {
    let mut cutter = Cutter { stiffness, points, upper: vec![false; points.len()] };
    let mut parts = vec![vertices];
    while let Some(part) = parts.pop() {
        if part.len() <= SMALL {
            continue;
        }
        let cuts = (0..3).filter_map(|axis| cutter.cut(part, axis));
        // The ratio keeps a thin layer from winning by cutting off next to nothing.
        let cost = |[lower, upper, layer]: &[Vec<u32>; 3]| {
            layer.len() as f64 / (lower.len().min(upper.len()) + 1) as f64
        };
        if let Some(pieces) = cuts.min_by(|a, b| cost(a).total_cmp(&cost(b))) {
            part.copy_from_slice(&pieces.concat());
            let (lower, rest) = part.split_at_mut(pieces[0].len());
            parts.extend([lower, &mut rest[..pieces[1].len()]]);
        }
    }
}

struct Cutter<'a> {
    stiffness: &'a Stiffness,
    points: &'a [Vec3],
    /// All false between cuts.
    upper: Vec<bool>,
}

impl Cutter<'_> {
    /// The vertices below the median, those above it, and the layer that parts them. None if too
    /// many share their coordinate.
    fn cut(&mut self, part: &[u32], axis: usize) -> Option<[Vec<u32>; 3]> {
        let height = |vertex: u32| self.points[vertex as usize][axis];
        let mut heights: Vec<f64> = part.iter().map(|&vertex| height(vertex)).collect();
        let median = *heights.select_nth_unstable_by((part.len() - 1) / 2, f64::total_cmp).1;
        let (upper, rest): (Vec<u32>, Vec<u32>) = part.iter().partition(|&&v| height(v) > median);
        if upper.is_empty() {
            return None;
        }
        upper.iter().for_each(|&vertex| self.upper[vertex as usize] = true);
        let borders = |&vertex: &u32| {
            self.stiffness.row(vertex).iter().any(|entry| self.upper[entry.column as usize])
        };
        let (layer, lower) = rest.into_iter().partition(borders);
        upper.iter().for_each(|&vertex| self.upper[vertex as usize] = false);
        Some([lower, upper, layer])
    }
}
