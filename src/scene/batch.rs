//! Each batch is one draw call. Its shader reads items from a float texture by vertex number and
//! looks their paint up in another, so a new paint never touches the shapes.

use super::{Arrow, Sample, Surface};
use crate::mesh::Vec3;
use std::rc::Rc;

/// Above this opacity a pixel counts as solid. The shaders agree.
pub const OPAQUE: f32 = 0.995;

pub type Texel = [f32; 4];

/// Shared, so that the renderer can tell by identity what it has uploaded already.
pub type Texels = Rc<Vec<Texel>>;

/// How a paint's entries read. The fourth number is always the opacity.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum PaintMode {
    /// Red, green and blue, blended between vertices.
    #[default]
    Color,
    /// Red, green and blue, with a crisp patch round each vertex.
    Patches,
    /// A value, then 1 if it is missing.
    Scalar,
    /// A scalar that is shown by its logarithm.
    Log,
    Direction,
}

/// One entry for everything, or one per vertex or item.
#[derive(Clone, Debug, Default)]
pub struct Paint {
    pub mode: PaintMode,
    pub entries: Texels,
    /// A scalar's colours, evenly over its range.
    pub ramp: Texels,
    /// The range's two ends, a contour's value, and the step between contours (0 for none).
    pub scale: [f32; 4],
    /// The least and the greatest opacity of any entry.
    pub opacities: [f32; 2],
}

impl Paint {
    pub fn new(mode: PaintMode, entries: Vec<Texel>, ramp: Vec<Texel>, scale: [f32; 4]) -> Self {
        let widen = |[low, high]: [f32; 2], entry: &Texel| [low.min(entry[3]), high.max(entry[3])];
        let opacities = entries.iter().fold([1.0, 0.0], widen);
        Self { mode, entries: Rc::new(entries), ramp: Rc::new(ramp), scale, opacities }
    }

    pub fn plain([red, green, blue]: [f32; 3]) -> Self {
        Self::new(PaintMode::Color, vec![[red, green, blue, 1.0]], Vec::new(), [0.0; 4])
    }

    pub fn fits(&self, count: usize) -> bool {
        self.entries.len() == 1 || self.entries.len() == count
    }
}

/// What the texels of a batch's shape describe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Triangles,
    /// A rectangle of samples.
    Grid,
    Lines,
    /// Discs with a diameter in pixels.
    Dots,
    /// Lit spheres that do not overlap, and so need no depth per pixel.
    Atoms,
    Balls,
    Bubbles,
    Arrows,
}

/// How something shows where a solid is in front of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Behind {
    #[default]
    Hidden,
    Xray,
    Top,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    pub opacity: f32,
    /// The width of lines and arrow shafts, in pixels.
    pub width: f32,
    /// How many pixels triangles move towards the eye, to win over others in their plane.
    pub raise: f32,
    pub clip: bool,
    pub behind: Behind,
    pub dashed: bool,
    /// Only the triangles that face the eye can show.
    pub closed: bool,
    /// Triangles grow more opaque where they are seen edge on, which shows a ghost's shape.
    pub ghost: bool,
    /// Triangles keep the legend's very colours.
    pub unlit: bool,
    pub mesh_edges: bool,
}

#[derive(Clone, Debug)]
pub struct Batch {
    pub primitive: Primitive,
    pub shape: Texels,
    pub paint: Paint,
    pub style: Style,
}

impl Batch {
    pub fn new(primitive: Primitive, shape: &Texels, paint: &Paint, style: Style) -> Self {
        Self { primitive, shape: shape.clone(), paint: paint.clone(), style }
    }
}

pub fn texel(vector: Vec3, last: f64) -> Texel {
    [vector.x as f32, vector.y as f32, vector.z as f32, last as f32]
}

/// A byte per axis, which a float holds exactly.
fn pack_normal(normal: Vec3) -> f32 {
    (normal * 127.0 + 127.5).floor().dot(Vec3::new(65536.0, 256.0, 1.0)) as f32
}

fn corner(sample: Sample, normal: Vec3, half_of_quad: bool) -> [Texel; 2] {
    let [from, to] = sample.ends;
    [
        texel(sample.position, from.into()),
        [pack_normal(normal), to as f32, sample.along as f32, half_of_quad.into()],
    ]
}

pub fn pack_surface(surface: &Surface) -> Texels {
    let mut texels = Vec::with_capacity(6 * surface.triangles.len());
    for (triangle, normals) in surface.triangles.iter().zip(surface.corner_normals()) {
        for (sample, normal) in triangle.samples.into_iter().zip(normals) {
            texels.extend(corner(surface.samples[sample as usize], normal, triangle.half_of_quad));
        }
    }
    Rc::new(texels)
}

/// A flat triangle in one entry of the paint.
pub fn triangle([a, b, c]: [Vec3; 3], entry: usize) -> impl Iterator<Item = Texel> {
    let normal = (b - a).cross(c - a).normalize_or_zero();
    let sample = move |position| Sample { position, ends: [entry as u32; 2], along: 0.0 };
    [a, b, c].into_iter().flat_map(move |position| corner(sample(position), normal, false))
}

/// A segment that starts `travelled` along its polyline, which keeps the dashes in step.
pub fn line([from, to]: [Vec3; 2], entries: [usize; 2], travelled: f64) -> [Texel; 3] {
    let dashes = [travelled as f32, (travelled + from.distance(to)) as f32, 0.0, 0.0];
    [texel(from, entries[0] as f64), texel(to, entries[1] as f64), dashes]
}

/// A dot with its diameter in pixels, or a sphere with its radius.
pub fn round(center: Vec3, size: f64, entry: usize) -> [Texel; 2] {
    [texel(center, entry as f64), [size as f32, 0.0, 0.0, 0.0]]
}

/// With `radius` 0, the shaft has the batch's width in pixels.
pub fn arrow(Arrow { sample, normal, tail, vector }: Arrow, radius: f64) -> [Texel; 3] {
    let [from, to] = sample.ends;
    let last = [to as f32, sample.along as f32, pack_normal(normal), 0.0];
    [texel(tail, from.into()), texel(vector, radius), last]
}
