use super::batch::{self, Batch, Behind, Paint, PaintMode, Primitive, Style, Texel};
use super::solids::{Outlined, box_faces};
use super::{Arrow, Frame, Plane, Sample, back_to_front};
use crate::mesh::{Bounds, Vec3};
use std::rc::Rc;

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
}

#[derive(Clone, Copy, Debug, Default, serde::Deserialize)]
#[serde(default)]
pub struct LayerStyle {
    pub kind: LayerKind,
    pub opacity: f32,
    /// The width of lines, edges and shafts, in pixels.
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
#[derive(Default)]
pub struct Layer {
    pub(super) style: LayerStyle,
    /// In the unit frame.
    points: Vec<Vec3>,
    sizes: Vec<f64>,
    /// Where each item's points start, and where the last one's end.
    starts: Vec<usize>,
    pub(super) paint: Paint,
    batches: Vec<Batch>,
    /// What closes boxes where this cut passes through them.
    caps: (Option<Plane>, Vec<Batch>),
    /// The eye that translucent boxes were last sorted for, and their order in the first batch.
    sorted: (Option<Vec3>, Vec<usize>),
}

impl Layer {
    /// Fails if the arrays' lengths do not agree.
    pub fn new(
        frame: Frame,
        style: LayerStyle,
        data: LayerData,
        paint: Paint,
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
        let mut layer = Self { style, points, sizes, starts, paint, ..Self::default() };
        layer.check()?;
        layer.batches = layer.pack();
        Ok(layer)
    }

    fn check(&self) -> Result<(), String> {
        let paint = &self.paint;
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

    pub(super) fn batches(&mut self, cut: Option<Plane>) -> impl Iterator<Item = Batch> {
        if self.style.clip && self.style.kind == LayerKind::Boxes && self.caps.0 != cut {
            let style = Style { clip: false, unlit: true, ..self.batch_style() };
            let caps = cut.map(|plane| self.solid_batches(self.pack_caps(plane), style));
            self.caps = (cut, caps.unwrap_or_default());
        }
        self.batches.iter().chain(&self.caps.1).cloned()
    }

    /// Puts translucent boxes in order, and gives the box around them. None for any other layer.
    pub(super) fn sort_boxes(&mut self, eye: Vec3) -> Option<Bounds> {
        let LayerStyle { kind, fill, opacity, .. } = self.style;
        let is_solid = fill * opacity * self.paint.opacities[0] > batch::OPAQUE;
        if kind != LayerKind::Boxes || fill == 0.0 || is_solid || self.points.is_empty() {
            return None;
        }
        if self.sorted.0.replace(eye) != Some(eye) {
            let boxes: Vec<_> =
                self.items().map(|(_, p)| Bounds { min: p[0], max: p[1] }).collect();
            let order = back_to_front(&boxes, eye);
            if order != self.sorted.1 {
                let faces = order.iter().flat_map(|&item| box_faces(boxes[item], item));
                self.batches[0].shape = Rc::new(faces.collect());
                self.sorted.1 = order;
            }
        }
        Some(Bounds::around(self.points.iter().copied()))
    }

    /// Each item's index and points.
    pub(super) fn items(&self) -> impl Iterator<Item = (usize, &[Vec3])> {
        self.starts.windows(2).map(|range| &self.points[range[0]..range[1]]).enumerate()
    }

    pub(super) fn size(&self, item: usize) -> f64 {
        self.sizes[item.min(self.sizes.len() - 1)]
    }

    fn batch_style(&self) -> Style {
        let LayerStyle { opacity, width, dashed, clip, behind, .. } = self.style;
        Style { opacity, width, dashed, clip, behind, ..Style::default() }
    }

    fn pack(&self) -> Vec<Batch> {
        let (kind, paint, style) = (self.style.kind, &self.paint, self.batch_style());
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
            LayerKind::Lines => vec![batch(Primitive::Lines, self.pack_lines(), style)],
            LayerKind::Arrows => vec![batch(Primitive::Arrows, self.pack_arrows(), style)],
            LayerKind::Image => {
                let style = Style { unlit: true, raise: -0.5, ..style };
                vec![batch(Primitive::Grid, self.pack_image(), style)]
            }
            LayerKind::Boxes | LayerKind::Triangles | LayerKind::Tets => self.solid_batches(
                self.pack_solids(),
                Style { closed: kind == LayerKind::Boxes, ..style },
            ),
        }
    }

    fn solid_batches(&self, Outlined { faces, edges, .. }: Outlined, style: Style) -> Vec<Batch> {
        let filled = Style { opacity: style.opacity * self.style.fill, raise: 0.75, ..style };
        let outlined = Style { closed: false, ..style };
        // Each face has one colour, so the shader need not look for its nearest corner.
        let mut paint = self.paint.clone();
        if paint.mode == PaintMode::Patches {
            paint.mode = PaintMode::Color;
        }
        vec![
            Batch::new(Primitive::Triangles, &Rc::new(faces), &paint, filled),
            Batch::new(Primitive::Lines, &Rc::new(edges), &self.paint, outlined),
        ]
    }

    fn pack_lines(&self) -> Vec<Texel> {
        let per_point = self.paint.entries.len() == self.points.len();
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
            let (tail, vector) = (ends[0], ends[1] - ends[0]);
            batch::arrow(Arrow { sample, normal: Vec3::ZERO, tail, vector }, 0.0)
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
}
