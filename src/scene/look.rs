use super::batch::{self, Batch, OPAQUE, Paint, Primitive, Style, Texels};
use super::{Body, Surface};
use std::rc::Rc;

/// From this opacity up, the body hides what is in it from the picker, and arrows sit on its skin.
const SOLID: f32 = 0.6;

/// A surface's triangles and outline, packed for drawing.
#[derive(Default)]
pub(super) struct Shapes {
    faces: Texels,
    outline: Texels,
}

impl Shapes {
    pub fn of(surface: &Surface, creases: bool) -> Self {
        let edges = surface.outline(creases).into_iter();
        let outline = edges.flat_map(|edge| batch::line(edge, [0, 0], 0.0)).collect();
        Self { faces: batch::pack_surface(surface), outline: Rc::new(outline) }
    }

    /// Keeps the outline.
    pub fn replace_faces(&mut self, surface: &Surface) {
        self.faces = batch::pack_surface(surface);
    }
}

/// How the body is drawn. Colours are red, green and blue from 0 to 1.
#[derive(Clone, Copy, Debug, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct BodyStyle {
    pub opacity: f32,
    pub section_opacity: f32,
    pub outline: bool,
    pub mesh_edges: bool,
    pub show_air: bool,
    pub outline_color: [f32; 3],
    pub plain_color: [f32; 3],
    pub background: [f32; 3],
}

impl Default for BodyStyle {
    fn default() -> Self {
        Self {
            opacity: 1.0,
            section_opacity: 1.0,
            outline: true,
            mesh_edges: false,
            show_air: false,
            outline_color: [0.0; 3],
            plain_color: [0.8; 3],
            background: [1.0; 3],
        }
    }
}

impl BodyStyle {
    pub(super) fn is_solid(&self) -> bool {
        self.opacity >= SOLID
    }

    pub(super) fn has_solid_section(&self) -> bool {
        self.section_opacity >= SOLID
    }

    /// A paint left over from another mesh is not shown.
    pub(super) fn paint_or_plain(&self, body: &Body, paint: &Paint) -> Paint {
        let nodes = body.points().len() + body.further_nodes().len();
        if paint.fits(nodes) { paint.clone() } else { Paint::plain(self.plain_color) }
    }

    pub(super) fn batches(&self, body: &Body, paint: &Paint) -> Vec<Batch> {
        let paint = self.paint_or_plain(body, paint);
        let Self { opacity, mesh_edges, .. } = *self;
        let opaque = |opacity: f32| opacity * paint.opacities[0] > OPAQUE;
        if let Some(cloud) = &body.cloud {
            let atoms = if opaque(opacity) { &cloud.shell } else { &cloud.all };
            let style = Style { opacity, clip: true, ..Style::default() };
            return vec![Batch::new(Primitive::Atoms, atoms, &paint, style)];
        }
        // Through a ghostly patch or cut face, the inside of the solid skin shows.
        let sealed = opaque(opacity) && (body.cut().is_none() || opaque(self.section_opacity));
        let closed = body.closed && sealed;
        let skin = Style { clip: true, ghost: true, closed, ..Style::default() };
        let section = Style { unlit: true, mesh_edges, ..Style::default() };
        let mut batches = Vec::new();
        if self.show_air {
            let (shell, plain) = (&body.air.skin.shapes, Paint::plain(self.plain_color));
            let cut_face = Style { opacity: 0.85 * self.section_opacity, ..section };
            batches.extend(self.sheet(shell, &plain, Style { opacity: 0.06, ..skin }, 0.3));
            batches.extend(self.sheet(&body.air.section.shapes, &paint, cut_face, 0.3));
        }
        let skin = Style { opacity, mesh_edges, ..skin };
        let section = Style { opacity: self.section_opacity, ..section };
        batches.extend(self.sheet(&body.magnet.skin.shapes, &paint, skin, 0.75));
        batches.extend(self.sheet(&body.magnet.section.shapes, &paint, section, 0.75));
        batches
    }

    pub(super) fn isosurfaces(&self, shapes: &Shapes, paint: Paint, opacity: f32) -> [Batch; 2] {
        // An isosurface lies all on one contour, which would darken the whole of it.
        let [low, high, ..] = paint.scale;
        let paint = Paint { scale: [low, high, 0.0, 0.0], ..paint };
        self.sheet(shapes, &paint, Style { opacity, clip: true, ..Style::default() }, 0.45)
    }

    /// A surface's faces, and its outline with the given strength.
    fn sheet(&self, shapes: &Shapes, paint: &Paint, style: Style, strength: f32) -> [Batch; 2] {
        let opacity = if self.outline { strength } else { 0.0 };
        let outline = Style { opacity, width: 1.25, clip: style.clip, ..Style::default() };
        let ink = Paint::plain(self.outline_color);
        [
            Batch::new(Primitive::Triangles, &shapes.faces, paint, style),
            Batch::new(Primitive::Lines, &shapes.outline, &ink, outline),
        ]
    }
}
