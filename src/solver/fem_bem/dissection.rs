//! Nested dissection by planes. In 3D it fills in less than an ordering by minimum degree, and
//! the mesh's coordinates make it simple.

use std::ops::Range;

use super::stiffness::Stiffness;
use crate::mesh::Vec3;

/// A part this small is not cut further.
const SMALL: usize = 16;

/// Some vertices, as two halves that no edge joins and the layer between them.
pub struct Dissection {
    /// Empty for a part that was not cut.
    pub halves: Vec<Dissection>,
    /// The layer's positions in the order of elimination, which come after those of both halves.
    pub layer: Range<usize>,
}

/// Sorts `vertices` into the order of elimination: each half first, dissected in turn, and the
/// layer between them last.
pub fn dissect(stiffness: &Stiffness, points: &[Vec3], vertices: &mut [u32]) -> Dissection {
    Cutter { stiffness, points, upper: vec![false; points.len()] }.dissect(vertices, 0)
}

struct Cutter<'a> {
    stiffness: &'a Stiffness,
    points: &'a [Vec3],
    /// All false between cuts.
    upper: Vec<bool>,
}

impl Cutter<'_> {
    /// `part` begins at position `start` of the whole order.
    fn dissect(&mut self, part: &mut [u32], start: usize) -> Dissection {
        let end = start + part.len();
        let axes = (0..3).filter(|_| part.len() > SMALL);
        // The ratio keeps a thin layer from winning by cutting off next to nothing.
        let cost = |[lower, upper, layer]: &[Vec<u32>; 3]| {
            layer.len() as f64 / (lower.len().min(upper.len()) + 1) as f64
        };
        let cuts = axes.filter_map(|axis| self.cut(part, axis));
        let Some(pieces) = cuts.min_by(|a, b| cost(a).total_cmp(&cost(b))) else {
            return Dissection { halves: Vec::new(), layer: start..end };
        };
        part.copy_from_slice(&pieces.concat());
        let (lower, rest) = part.split_at_mut(pieces[0].len());
        let upper = &mut rest[..pieces[1].len()];
        let halves = vec![self.dissect(lower, start), self.dissect(upper, start + lower.len())];
        Dissection { halves, layer: end - pieces[2].len()..end }
    }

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
