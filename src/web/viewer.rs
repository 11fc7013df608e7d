//! The scene and its renderer, for the page's `View`. Positions are in the mesh's coordinates.

use crate::mesh::Vec3;
use crate::scene::render::Renderer;
use crate::scene::{self, Layer, LayerData, Plane, Projection, Scene};
use glam::DVec2;
use serde_json::{from_str, to_string};
use wasm_bindgen::prelude::*;

/// Whole groups of `N`; a rest is ignored.
fn grouped<T: Copy, const N: usize>(flat: &[T]) -> Vec<[T; N]> {
    flat.as_chunks().0.to_vec()
}

fn vectors(flat: &[f64]) -> Vec<Vec3> {
    flat.as_chunks().0.iter().map(|&xyz| Vec3::from_array(xyz)).collect()
}

/// 256 colours along a map, as red, green and blue bytes.
#[wasm_bindgen(js_name = colorMap)]
pub fn color_map(name: &str) -> Vec<u8> {
    // The darkest ends are left out, so that shading and lines stay visible on them.
    let (gradient, from, to) = match name {
        "diverging" => (colorous::RED_BLUE, 0.96, 0.04),
        "heat" => (colorous::INFERNO, 0.1, 0.97),
        _ => (colorous::VIRIDIS, 0.0, 1.0),
    };
    let color = |step| gradient.eval_continuous(from + (to - from) * f64::from(step) / 255.0);
    (0..=255_u8).flat_map(|step| color(step).into_array()).collect()
}

/// Colours for the body or a layer. The call that is given one uses it up.
#[wasm_bindgen]
pub struct Paint(scene::Paint);

#[wasm_bindgen]
impl Paint {
    /// `kind` is JSON: the mode, and the four numbers of a scalar's scale.
    #[wasm_bindgen(constructor)]
    pub fn new(kind: &str, entries: &[f32], ramp: &[f32]) -> Result<Paint, JsError> {
        let (mode, scale) = from_str(kind)?;
        Ok(Self(scene::Paint::new(mode, grouped(entries), grouped(ramp), scale)))
    }
}

#[wasm_bindgen]
#[derive(Default)]
pub struct Viewer {
    scene: Scene,
    projection: Option<Projection>,
    renderer: Option<Renderer>,
}

#[wasm_bindgen]
impl Viewer {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Draws with `gl` from now on: at the start, and whenever a lost context is restored.
    pub fn attach(&mut self, gl: web_sys::WebGl2RenderingContext) -> Result<(), JsError> {
        self.renderer = Some(Renderer::new(gl)?);
        Ok(())
    }

    /// Lets go of a lost context's objects, which the restored one would refuse to delete.
    pub fn detach(&mut self) {
        self.renderer = None;
    }

    /// Empties the scene, and puts a new body in it.
    #[wasm_bindgen(js_name = setBody)]
    pub fn set_body(
        &mut self,
        frame: &str,
        points: &[f64],
        tets: &[u32],
        air: &[u8],
        nodes: &[u32],
    ) -> Result<(), JsError> {
        self.scene = Scene::default();
        let (points, nodes) = (vectors(points), nodes.as_chunks().0);
        self.scene = Scene::new(from_str(frame)?, &points, grouped(tets), air, nodes)?;
        Ok(())
    }

    #[wasm_bindgen(js_name = setPaint)]
    pub fn set_paint(&mut self, paint: Paint) {
        self.scene.set_paint(paint.0);
    }

    #[wasm_bindgen(js_name = setStyle)]
    pub fn set_style(&mut self, style: &str) -> Result<(), JsError> {
        self.scene.style = from_str(style)?;
        Ok(())
    }

    /// A point and a normal, or nothing for no cut.
    #[wasm_bindgen(js_name = setCut)]
    pub fn set_cut(&mut self, plane: &[f64]) {
        self.scene.set_cut(vectors(plane).first_chunk().map(|&[point, normal]| (point, normal)));
    }

    #[wasm_bindgen(js_name = setIsosurfaces)]
    pub fn set_isosurfaces(&mut self, values: &[f64], levels: &[f64], opacity: f32) {
        self.scene.set_isosurfaces(values, levels, opacity);
    }

    #[wasm_bindgen(js_name = setVectors)]
    pub fn set_vectors(
        &mut self,
        name: &str,
        style: &str,
        values: &[f64],
        paint: Paint,
    ) -> Result<(), JsError> {
        self.scene.set_vectors(name, vectors(values), from_str(style)?, paint.0);
        Ok(())
    }

    #[wasm_bindgen(js_name = removeVectors)]
    pub fn remove_vectors(&mut self, name: &str) {
        self.scene.remove_vectors(name);
    }

    #[wasm_bindgen(js_name = setLayer)]
    pub fn set_layer(
        &mut self,
        name: &str,
        style: &str,
        points: &[f64],
        sizes: Vec<f64>,
        starts: Vec<u32>,
        paint: Paint,
    ) -> Result<(), JsError> {
        let data = LayerData { points: vectors(points), sizes, starts };
        let layer = Layer::new(self.scene.frame(), from_str(style)?, data, paint.0);
        let layer = layer.map_err(|cause| JsError::new(&format!("layer {name}: {cause}")))?;
        self.scene.set_layer(name, Some(layer));
        Ok(())
    }

    #[wasm_bindgen(js_name = removeLayer)]
    pub fn remove_layer(&mut self, name: &str) {
        self.scene.set_layer(name, None);
    }

    /// Takes a camera and a viewport, and returns the projection they make, all as JSON.
    pub fn aim(&mut self, camera: &str, viewport: &str) -> Result<String, JsError> {
        Ok(to_string(
            self.projection.insert(Projection::new(from_str(camera)?, from_str(viewport)?)),
        )?)
    }

    pub fn render(&mut self, width: u32, height: u32, pixel_ratio: f32) -> Result<(), JsError> {
        if let (Some(renderer), Some(projection)) = (&mut self.renderer, &self.projection) {
            renderer.render(&mut self.scene, projection, [width, height], pixel_ratio)?;
        }
        Ok(())
    }

    pub fn project(&self, x: f64, y: f64, z: f64) -> Option<Vec<f64>> {
        let pixel = self.projection?.project(self.scene.frame().to_unit(Vec3::new(x, y, z)))?;
        Some(pixel.to_array().to_vec())
    }

    /// Where a pixel's ray meets the plane given by a point and a normal.
    pub fn unproject(&self, x: f64, y: f64, plane: &[f64]) -> Option<Vec<f64>> {
        let (frame, ray) = (self.scene.frame(), self.projection?.ray(DVec2::new(x, y)));
        let &[point, normal] = vectors(plane).first_chunk()?;
        let distance = ray.hit_plane(Plane::new(frame.to_unit(point), normal)?)?;
        Some(frame.to_mesh(ray.at(distance)).to_array().to_vec())
    }

    /// What lies under a place in the picture, as JSON.
    pub fn pick(&self, x: f64, y: f64) -> Option<String> {
        to_string(&self.scene.pick(&self.projection?, DVec2::new(x, y))).ok()
    }
}
