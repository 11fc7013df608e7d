//! What is drawn, computed without a GPU.
//!
//! Callers give and get the mesh's own coordinates. Inside, everything is in a [`Frame`] where the
//! body has radius 1, so that `f32` suffices for metres, nanometres and meshes far off the origin.

mod arrows; // where a vector field's arrows sit
mod batch; // shapes and paints, packed for the shaders
mod body; // the mesh or point cloud, and its cut
mod cloud; // points drawn as balls
mod depth_order; // translucent boxes, from back to front
mod layer; // overlays: boxes, spheres, lines and the like
mod level_set; // cut faces and isosurfaces
mod look; // the body's style, and its batches
mod pick; // what lies under a pixel
mod projection; // between space and pixels
mod solids; // the faces and edges of boxes and tetrahedra
mod space; // frames, planes and rays
mod spread; // an even subset of points
mod surface; // triangles that interpolate vertex data

#[cfg(all(target_arch = "wasm32", feature = "viewer"))]
pub mod render;

pub use arrows::{Arrow, ArrowStyle, Placement};
pub use batch::{Batch, Behind, Paint, PaintMode};
pub use body::Body;
pub use depth_order::back_to_front;
pub use layer::{Layer, LayerData, LayerKind, LayerStyle};
pub use level_set::level_set;
pub use look::BodyStyle;
pub use pick::{BodyHit, LayerHit, Pick};
pub use projection::{Camera, Projection, Viewport};
pub use solids::box_section;
pub use space::{Frame, Plane, Ray};
pub use spread::{Spot, spread};
pub use surface::{Sample, Surface};

use crate::mesh::{MeshError, Vec3};
use arrows::VectorField;
use look::Shapes;

/// A body, the quantities on it, and named layers around it.
#[derive(Default)]
pub struct Scene {
    pub style: BodyStyle,
    /// One entry, or one per node. Unless m jumps, the nodes are the vertices.
    pub paint: Paint,
    frame: Frame,
    body: Body,
    isosurfaces: Shapes,
    isosurface_opacity: f32,
    fields: Vec<(String, VectorField)>,
    layers: Vec<(String, Layer)>,
}

impl Scene {
    /// Starts afresh with a mesh, or with a cloud of points if there are no `tets`.
    /// `nodes` gives each corner of each tetrahedron its entry of a paint that jumps, or is empty.
    pub fn new(
        frame: Frame,
        points: &[Vec3],
        tets: Vec<[u32; 4]>,
        air: &[u8],
        nodes: &[[u32; 4]],
    ) -> Result<Self, MeshError> {
        let body = Body::new(points.iter().map(|&p| frame.to_unit(p)).collect(), tets, air, nodes)?;
        Ok(Self { frame, body, ..Self::default() })
    }

    /// A paint with an entry per vertex gives each node that of its vertex.
    pub fn set_paint(&mut self, mut paint: Paint) {
        if paint.entries.len() == self.body.points().len() {
            let entries = std::rc::Rc::make_mut(&mut paint.entries);
            for &vertex in self.body.further_nodes() {
                entries.push(entries[vertex as usize]);
            }
        }
        self.paint = paint;
    }

    pub fn frame(&self) -> Frame {
        self.frame
    }

    /// Cuts away the side of the plane through `point` that `normal` points to.
    pub fn set_cut(&mut self, cut: Option<(Vec3, Vec3)>) {
        let plane = cut.and_then(|(point, normal)| Plane::new(self.frame.to_unit(point), normal));
        self.body.set_cut(plane);
    }

    pub fn cut(&self) -> Option<Plane> {
        self.body.cut()
    }

    /// Draws nothing unless there is a value per vertex.
    pub fn set_isosurfaces(&mut self, values: &[f64], levels: &[f64], opacity: f32) {
        self.isosurfaces = Shapes::of(&self.body.isosurfaces(values, levels), false);
        self.isosurface_opacity = opacity;
    }

    /// Draws nothing unless there is a vector per vertex.
    pub fn set_vectors(&mut self, name: &str, vectors: Vec<Vec3>, style: ArrowStyle, paint: Paint) {
        let fits = vectors.len() == self.body.points().len();
        replace(&mut self.fields, name, fits.then(|| VectorField::new(vectors, style, paint)));
    }

    pub fn remove_vectors(&mut self, name: &str) {
        replace(&mut self.fields, name, None);
    }

    /// The arrows now drawn for the named vectors, in the unit frame.
    pub fn arrows(&mut self, name: &str) -> Vec<Arrow> {
        let field = self.fields.iter().find(|(known, _)| known == name);
        field.map_or(Vec::new(), |(_, field)| field.arrows(&mut self.body, &self.style))
    }

    pub fn set_layer(&mut self, name: &str, layer: Option<Layer>) {
        replace(&mut self.layers, name, layer);
    }

    /// Everything to draw. Translucent batches blend in this order.
    pub fn batches(&mut self, eye: Vec3) -> Vec<Batch> {
        let mut batches = self.style.batches(&self.body, &self.paint);
        let paint = self.style.paint_or_plain(&self.body, &self.paint);
        batches.extend(self.style.isosurfaces(&self.isosurfaces, paint, self.isosurface_opacity));
        for (_, field) in &mut self.fields {
            batches.push(field.batch(&mut self.body, &self.style));
        }
        // The layers of translucent boxes swap places among themselves, and the others keep theirs.
        let mut order: Vec<usize> = (0..self.layers.len()).collect();
        let sorted = self.layers.iter_mut().enumerate();
        let (places, bounds): (Vec<usize>, Vec<_>) =
            sorted.filter_map(|(at, (_, layer))| Some((at, layer.sort_boxes(eye)?))).unzip();
        for (&place, from) in places.iter().zip(back_to_front(&bounds, eye)) {
            order[place] = places[from];
        }
        for at in order {
            batches.extend(self.layers[at].1.batches(self.body.cut()));
        }
        batches.retain(|batch| !batch.shape.is_empty() && batch.style.opacity > 0.0);
        batches
    }
}

/// Replaces, adds or removes a named entry. The others keep their order.
fn replace<T>(entries: &mut Vec<(String, T)>, name: &str, entry: Option<T>) {
    match (entries.iter().position(|(known, _)| known == name), entry) {
        (Some(at), Some(entry)) => entries[at].1 = entry,
        (Some(at), None) => drop(entries.remove(at)),
        (None, Some(entry)) => entries.push((name.to_owned(), entry)),
        (None, None) => {}
    }
}
