use super::batch::{self, Batch, Behind, Paint, Primitive, Style, Texel};
use super::spread::box_corner;
use super::{Frame, Sample};
use crate::mesh::{Bounds, FACE_CORNERS, Vec3};
use std::rc::Rc;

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

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum LayerKind {
    /// The least and the greatest corner of each.
    Boxes,
    Spheres,
    #[default]
    Points,
    Lines,
    /// The tail and the tip of each.
    Arrows,
    Triangles,
    Tets,
    /// The first sample, the end of the first row, and the end of the first column.
    Image,
}

impl LayerKind {
    fn points_per_item(self) -> usize {
        match self {
            Self::Spheres | Self::Points => 1,
            Self::Boxes | Self::Lines | Self::Arrows => 2,
            Self::Triangles | Self::Image => 3,
            Self::Tets => 4,
        }
    }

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

#[derive(Clone, Copy, Debug, Default, serde::Deserialize)]
#[serde(default)]
pub struct LayerStyle {
    pub kind: LayerKind,
    pub opacity: f32,
    /// Of lines, edges and shafts, in pixels.
    pub width: f32,
    /// The opacity of faces.
    pub fill: f32,
    pub dashed: bool,
    pub solid: bool,
    pub clip: bool,
    pub behind: Behind,
    pub pickable: bool,
    /// An image's columns and rows.
    pub grid: [u16; 2],
}

/// A layer's geometry, in the mesh's coordinates.
#[derive(Clone, Debug, Default)]
pub struct LayerData {
    pub points: Vec<Vec3>,
    /// One for all or one per item: a sphere's radius, or a point's diameter in pixels.
    pub sizes: Vec<f64>,
    /// The first point of each polyline. If empty, lines are pairs of points.
    pub starts: Vec<u32>,
}

/// Shapes of one kind, drawn with the body.
pub struct Layer {
    pub(super) style: LayerStyle,
    /// In the unit frame.
    points: Vec<Vec3>,
    sizes: Vec<f64>,
    /// Where each item's points start, and where the last one's end.
    starts: Vec<usize>,
    batches: Vec<Batch>,
}

impl Layer {
    /// Fails if the arrays' lengths do not agree.
    pub fn new(
        frame: Frame,
        style: LayerStyle,
        data: LayerData,
        paint: &Paint,
    ) -> Result<Self, String> {
        let LayerData { mut points, mut sizes, starts } = data;
        points.iter_mut().for_each(|point| *point = frame.to_unit(*point));
        if style.kind == LayerKind::Spheres {
            sizes.iter_mut().for_each(|radius| *radius /= frame.radius);
        }
        let step = style.kind.points_per_item();
        let starts: Vec<usize> = if style.kind == LayerKind::Lines && !starts.is_empty() {
            starts.iter().map(|&start| start as usize).chain([points.len()]).collect()
        } else if points.len() % step == 0 {
            (0..=points.len()).step_by(step).collect()
        } else {
            return Err(format!("{} points do not make items of {step} each", points.len()));
        };
        let mut layer = Self { style, points, sizes, starts, batches: Vec::new() };
        layer.check(paint)?;
        layer.batches = layer.pack(paint);
        Ok(layer)
    }

    fn check(&self, paint: &Paint) -> Result<(), String> {
        let LayerStyle { kind, grid: [columns, rows], .. } = self.style;
        let items = self.starts.len() - 1;
        let painted = match kind {
            LayerKind::Image => usize::from(columns) * usize::from(rows),
            LayerKind::Lines if paint.entries.len() == self.points.len() => self.points.len(),
            _ => items,
        };
        let sized = matches!(kind, LayerKind::Spheres | LayerKind::Points);
        if !self.starts.is_sorted() {
            Err("the polylines' starts must ascend, and lie within the points".to_owned())
        } else if kind == LayerKind::Image && (items != 1 || columns.min(rows) < 2) {
            Err("an image needs three corners, and at least two rows and columns".to_owned())
        } else if sized && self.sizes.len() != 1 && self.sizes.len() != items {
            Err(format!("{} sizes do not fit {items} items", self.sizes.len()))
        } else if !paint.fits(painted) {
            Err(format!("a paint of {} entries does not fit {painted}", paint.entries.len()))
        } else {
            Ok(())
        }
    }

    pub(super) fn batches(&self) -> &[Batch] {
        &self.batches
    }

    /// Each item's index and points.
    pub(super) fn items(&self) -> impl Iterator<Item = (usize, &[Vec3])> {
        self.starts.windows(2).map(|range| &self.points[range[0]..range[1]]).enumerate()
    }

    pub(super) fn size(&self, item: usize) -> f64 {
        self.sizes[item.min(self.sizes.len() - 1)]
    }

    fn pack(&self, paint: &Paint) -> Vec<Batch> {
        let LayerStyle { kind, opacity, width, fill, dashed, clip, behind, .. } = self.style;
        let style = Style { opacity, width, dashed, clip, behind, ..Style::default() };
        let batch = |primitive, texels: Vec<Texel>, style| {
            Batch::new(primitive, &Rc::new(texels), paint, style)
        };
        let rounds = || self.items().flat_map(|(i, p)| batch::round(p[0], self.size(i), i));
        match kind {
            LayerKind::Points => vec![batch(Primitive::Dots, rounds().collect(), style)],
            LayerKind::Spheres => {
                let primitive =
                    if self.style.solid { Primitive::Balls } else { Primitive::Bubbles };
                vec![batch(primitive, rounds().collect(), style)]
            }
            LayerKind::Lines => vec![batch(Primitive::Lines, self.pack_lines(paint), style)],
            LayerKind::Arrows => vec![batch(Primitive::Arrows, self.pack_arrows(), style)],
            LayerKind::Image => {
                vec![batch(
                    Primitive::Grid,
                    self.pack_image(),
                    Style { unlit: true, raise: -0.5, ..style },
                )]
            }
            LayerKind::Boxes | LayerKind::Triangles | LayerKind::Tets => {
                // Only the near side of a whole box is filled, which halves the pixels to blend.
                let closed = kind == LayerKind::Boxes && !clip;
                let filled = Style { opacity: opacity * fill, closed, raise: 0.75, ..style };
                let (faces, edges) = self.pack_solids();
                vec![
                    batch(Primitive::Triangles, faces, filled),
                    batch(Primitive::Lines, edges, style),
                ]
            }
        }
    }

    fn pack_lines(&self, paint: &Paint) -> Vec<Texel> {
        let per_point = paint.entries.len() == self.points.len();
        let mut texels = Vec::new();
        for (item, points) in self.items() {
            let mut travelled = 0.0;
            for (pair, first) in points.windows(2).zip(self.starts[item]..) {
                let entries = if per_point { [first, first + 1] } else { [item; 2] };
                texels.extend(batch::line([pair[0], pair[1]], entries, travelled));
                travelled += pair[0].distance(pair[1]);
            }
        }
        texels
    }

    fn pack_arrows(&self) -> Vec<Texel> {
        let pack = |(item, ends): (usize, &[Vec3])| {
            let sample = Sample { position: ends[0], ends: [item as u32; 2], along: 0.0 };
            batch::arrow(ends[0], ends[1] - ends[0], 0.0, sample)
        };
        self.items().flat_map(pack).collect()
    }

    fn pack_image(&self) -> Vec<Texel> {
        let (origin, [columns, rows]) = (self.points[0], self.style.grid);
        vec![
            batch::texel(origin, 0.0),
            batch::texel(self.points[1] - origin, columns.into()),
            batch::texel(self.points[2] - origin, rows.into()),
        ]
    }

    /// The faces and the edges of boxes, triangles or tetrahedra.
    fn pack_solids(&self) -> (Vec<Texel>, Vec<Texel>) {
        let LayerStyle { kind, fill, width, .. } = self.style;
        let (mut faces, mut edges) = (Vec::new(), Vec::new());
        for (item, points) in self.items() {
            let corner = |index: usize| match kind {
                LayerKind::Boxes => box_corner(Bounds { min: points[0], max: points[1] }, index),
                _ => points[index],
            };
            if fill > 0.0 {
                faces
                    .extend(kind.faces().iter().flat_map(|f| batch::triangle(f.map(corner), item)));
            }
            if width > 0.0 {
                let line = |edge: &[usize; 2]| batch::line(edge.map(corner), [item; 2], 0.0);
                edges.extend(kind.edges().iter().flat_map(line));
            }
        }
        (faces, edges)
    }
}
