//! Draws batches with three-d's core layer. Its mesh renderer is left out: that has no clipping,
//! lines or colour maps, and sorts translucent instances again on every camera move.

mod programs; // a shader per primitive and paint mode
mod textures; // what has been uploaded

use super::batch::{Batch, Behind, OPAQUE, Primitive, texel};
use super::{Plane, Projection, Scene};
use programs::{Programs, Variant};
use std::sync::Arc;
use textures::Textures;
use three_d::{
    Blend, ClearState, Context, CoreError, Cull, DepthTest, Mat4, Program, RenderStates,
    RenderTarget, Vec4, Viewport, WriteMask,
};
use web_sys::WebGl2RenderingContext as Gl;

/// The share of its opacity that an x-ray layer keeps behind a solid.
const XRAY: f32 = 0.35;

/// Which of a batch's pixels a draw call takes. The numbers are the shaders'.
#[derive(Clone, Copy, PartialEq)]
enum Pass {
    Solid = 0,
    Translucent = 1,
    Xray = 2,
}

impl Pass {
    fn states(self, cull: Cull) -> RenderStates {
        let (write_mask, depth_test, blend) = match self {
            Self::Solid => (WriteMask::COLOR_AND_DEPTH, DepthTest::LessOrEqual, Blend::Disabled),
            Self::Translucent => (WriteMask::COLOR, DepthTest::LessOrEqual, Blend::TRANSPARENCY),
            Self::Xray => (WriteMask::COLOR, DepthTest::Greater, Blend::TRANSPARENCY),
        };
        RenderStates { write_mask, depth_test, blend, cull }
    }
}

/// What all draw calls of a frame share.
struct Shot<'a> {
    projection: &'a Projection,
    cut: Option<Plane>,
    viewport: Viewport,
    pixel_ratio: f32,
}

/// Holds only copies of the scene's data, so a new one can take over after a lost context.
pub struct Renderer {
    gl: Gl,
    context: Context,
    programs: Programs,
    textures: Textures,
}

impl Renderer {
    pub fn new(gl: Gl) -> Result<Self, CoreError> {
        let glow = three_d::context::Context::from_webgl2_context(gl.clone());
        #[expect(clippy::arc_with_non_send_sync, reason = "three-d asks for an Arc")]
        let context = Context::from_gl_context(Arc::new(glow))?;
        Ok(Self { gl, context, programs: Programs::default(), textures: Textures::default() })
    }

    /// Fills a canvas of `width` by `height` device pixels, `pixel_ratio` to a CSS pixel.
    pub fn render(
        &mut self,
        scene: &mut Scene,
        projection: &Projection,
        [width, height]: [u32; 2],
        pixel_ratio: f32,
    ) -> Result<(), CoreError> {
        let batches = scene.batches(projection.eye);
        let viewport = Viewport::new_at_origo(width, height);
        let shot = Shot { projection, cut: scene.cut(), viewport, pixel_ratio };
        let context = self.context.clone();
        let screen = RenderTarget::screen(&context, width, height);
        let [red, green, blue] = scene.style.background;
        screen.clear(ClearState::color_and_depth(red, green, blue, 1.0, 1.0));

        let (top, rest): (Vec<_>, Vec<_>) =
            batches.iter().partition(|batch| batch.style.behind == Behind::Top);
        screen.write(|| self.draw_all(&rest, &shot))?;
        if !top.is_empty() {
            screen.clear(ClearState::depth(1.0)).write(|| self.draw_all(&top, &shot))?;
        }
        self.textures.drop_unused();
        Ok(())
    }

    fn draw_all(&mut self, batches: &[&Batch], shot: &Shot) -> Result<(), CoreError> {
        for pass in [Pass::Solid, Pass::Xray, Pass::Translucent] {
            for batch in batches.iter().filter(|batch| takes_part(batch, pass)) {
                self.draw(batch, pass, shot)?;
            }
        }
        Ok(())
    }

    fn draw(&mut self, batch: &Batch, pass: Pass, shot: &Shot) -> Result<(), CoreError> {
        let Batch { primitive, shape, paint, .. } = batch;
        let split = takes_part(batch, Pass::Solid) && takes_part(batch, Pass::Translucent);
        let variant = Variant::of(batch, shot.cut.is_some(), split);
        let program = self.programs.get(&self.context, variant)?;

        let mut inputs = vec![("shape", shape), ("paint", &paint.entries), ("ramp", &paint.ramp)];
        inputs.retain(|(name, _)| program.requires_uniform(name));
        // An upload unbinds the texture bound last, so all uploads come first.
        for (_, texels) in &inputs {
            self.textures.get(&self.context, texels);
        }
        for (name, texels) in inputs {
            program.use_texture(name, self.textures.get(&self.context, texels));
        }
        set_uniforms(program, batch, pass, shot);

        // A solid round shape fades out at its rim, which must not hide what is drawn later.
        let round = matches!(primitive, Primitive::Dots | Primitive::Atoms | Primitive::Balls);
        if round && pass == Pass::Solid {
            self.gl.enable(Gl::SAMPLE_ALPHA_TO_COVERAGE);
        } else {
            self.gl.disable(Gl::SAMPLE_ALPHA_TO_COVERAGE);
        }
        for &cull in sides(batch, pass) {
            program.use_uniform_if_required("rim", f32::from(cull == Cull::Front));
            program.draw_arrays(pass.states(cull), shot.viewport, programs::vertex_count(batch));
        }
        Ok(())
    }
}

fn takes_part(batch: &Batch, pass: Pass) -> bool {
    let [least, greatest] = batch.paint.opacities.map(|opacity| opacity * batch.style.opacity);
    let bubbles = batch.primitive == Primitive::Bubbles;
    match pass {
        Pass::Solid => greatest > OPAQUE && !bubbles,
        Pass::Translucent => least <= OPAQUE || bubbles,
        Pass::Xray => batch.style.behind == Behind::Xray,
    }
}

/// What to cull in each of a batch's draw calls. A ghost's far side is blended first, and an
/// arrow's, swollen and dark, makes its rim.
fn sides(Batch { primitive, style, .. }: &Batch, pass: Pass) -> &'static [Cull] {
    let rimmed = *primitive == Primitive::Arrows && pass == Pass::Solid;
    if rimmed || style.ghost && pass == Pass::Translucent {
        &[Cull::Front, Cull::Back]
    } else if style.closed || *primitive == Primitive::Arrows {
        &[Cull::Back]
    } else {
        &[Cull::None]
    }
}

fn set_uniforms(program: &Program, Batch { paint, style, .. }: &Batch, pass: Pass, shot: &Shot) {
    let projection = shot.projection;
    for (name, matrix) in
        [("view", projection.view_matrix()), ("projection", projection.projection_matrix())]
    {
        let columns = matrix.to_cols_array_2d().map(|column| column.map(|x| x as f32));
        program.use_uniform_if_required(name, Mat4::from(columns));
    }
    let cut = shot.cut.filter(|_| style.clip);
    let cut = cut.map(|plane| texel(plane.normal, plane.offset + Plane::THICKNESS));
    program.use_uniform_if_required("cut", Vec4::from(cut.unwrap_or([0.0, 0.0, 0.0, 1.0])));
    program.use_uniform_if_required("scale", Vec4::from(paint.scale));
    for (name, value) in [
        ("opacity", style.opacity * if pass == Pass::Xray { XRAY } else { 1.0 }),
        ("width", style.width),
        ("raise", style.raise),
        ("ghost", style.ghost.into()),
        ("focalLength", projection.focal_length() as f32),
        ("near", projection.near() as f32),
        ("pixelsPerUnit", projection.pixels_per_unit as f32),
        ("pixelRatio", shot.pixel_ratio),
    ] {
        program.use_uniform_if_required(name, value);
    }
    program.use_uniform_if_required("pass", pass as i32);
    program.use_uniform_if_required("lastEntry", paint.entries.len() as i32 - 1);
}
