use super::batch::{self, Texel};
use super::space::box_corner;
use super::{Layer, LayerKind, Plane};
use crate::mesh::{Bounds, FACE_CORNERS, Vec3};
use std::collections::HashSet;

/// In the numbering of `box_corner`; the faces are wound outwards.
#[rustfmt::skip]
const BOX_EDGES: [[usize; 2]; 12] = [
    [0, 1], [2, 3], [4, 5], [6, 7], [0, 2], [1, 3], [4, 6], [5, 7], [0, 4], [1, 5], [2, 6], [3, 7],
];
#[rustfmt::skip]
const BOX_FACES: [[usize; 3]; 12] = [
    [0, 4, 6], [6, 2, 0], [1, 3, 7], [7, 5, 1], [0, 1, 5], [5, 4, 0],
    [2, 6, 7], [7, 3, 2], [0, 2, 3], [3, 1, 0], [4, 5, 7], [7, 6, 4],
];
const TET_EDGES: [[usize; 2]; 6] = [[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]];

impl LayerKind {
    /// The triangles of one item, by its corners.
    pub(super) fn faces(self) -> &'static [[usize; 3]] {
        match self {
            Self::Boxes => &BOX_FACES,
            Self::Tets => &FACE_CORNERS,
            _ => &[[0, 1, 2]],
        }
    }

    fn edges(self) -> &'static [[usize; 2]] {
        match self {
            Self::Boxes => &BOX_EDGES,
            Self::Tets => &TET_EDGES,
            _ => &TET_EDGES[..3],
        }
    }
}

/// Packed triangles and lines.
#[derive(Default)]
pub(super) struct Outlined {
    pub faces: Vec<Texel>,
    pub edges: Vec<Texel>,
    /// Neighbours share edges, and each is drawn once per paint.
    drawn: HashSet<([[u32; 3]; 2], [u32; 4])>,
}

impl Layer {
    pub(super) fn pack_solids(&self) -> Outlined {
        let kind = self.style.kind;
        let mut packed = Outlined::default();
        for (item, points) in self.items() {
            let corner = |index: usize| match kind {
                LayerKind::Boxes => box_corner(Bounds { min: points[0], max: points[1] }, index),
                _ => points[index],
            };
            let faces = kind.faces().iter().map(|face| face.map(corner));
            packed.add(self, item, faces, kind.edges().iter().map(|edge| edge.map(corner)));
        }
        packed
    }

    /// The polygons in which `plane` cuts the boxes. On the body's cut face they map the cells.
    pub(super) fn pack_caps(&self, plane: Plane) -> Outlined {
        let mut packed = Outlined::default();
        for (item, points) in self.items() {
            let cap = box_section(Bounds { min: points[0], max: points[1] }, plane);
            let fan = (2..cap.len()).map(|i| [cap[0], cap[i - 1], cap[i]]);
            let rim = (0..cap.len()).map(|i| [cap[i], cap[(i + 1) % cap.len()]]);
            packed.add(self, item, fan, rim);
        }
        packed
    }
}

impl Outlined {
    fn add(
        &mut self,
        Layer { style, paint, .. }: &Layer,
        item: usize,
        faces: impl Iterator<Item = [Vec3; 3]>,
        edges: impl Iterator<Item = [Vec3; 2]>,
    ) {
        if style.fill > 0.0 {
            self.faces.extend(faces.flat_map(|face| batch::triangle(face, item)));
        }
        if style.width > 0.0 {
            let entry = paint.entries[item.min(paint.entries.len() - 1)].map(f32::to_bits);
            let key = |edge: &[Vec3; 2]| {
                let [a, b] = edge.map(|end| end.to_array().map(|c| (c as f32).to_bits()));
                ([a.min(b), a.max(b)], entry)
            };
            let fresh = edges.filter(|edge| self.drawn.insert(key(edge)));
            self.edges.extend(fresh.flat_map(|edge| batch::line(edge, [item; 2], 0.0)));
        }
    }
}

pub(super) fn box_faces(bounds: Bounds, entry: usize) -> impl Iterator<Item = Texel> {
    let faces = BOX_FACES.iter().map(move |face| face.map(|index| box_corner(bounds, index)));
    faces.flat_map(move |face| batch::triangle(face, entry))
}

/// The corners, in order, of the polygon in which `plane` cuts a box. A box that only touches the
/// plane has none, since it is either whole or gone.
pub fn box_section(bounds: Bounds, plane: Plane) -> Vec<Vec3> {
    let heights: [f64; 8] = std::array::from_fn(|corner| plane.height(box_corner(bounds, corner)));
    if heights.iter().all(|&height| height >= 0.0) {
        return Vec::new();
    }
    let crossed = BOX_EDGES.iter().filter(|&&[a, b]| (heights[a] > 0.0) != (heights[b] > 0.0));
    let crossing = |&[a, b]: &[usize; 2]| {
        box_corner(bounds, a).lerp(box_corner(bounds, b), heights[a] / (heights[a] - heights[b]))
    };
    let mut corners: Vec<Vec3> = crossed.map(crossing).collect();
    let center = corners.iter().sum::<Vec3>() / corners.len() as f64;
    let (u, v) = plane.normal.any_orthonormal_pair();
    let angle = |corner: &Vec3| (*corner - center).dot(v).atan2((*corner - center).dot(u));
    corners.sort_unstable_by(|a, b| angle(a).total_cmp(&angle(b)));
    corners
}
