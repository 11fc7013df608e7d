use crate::scene::batch::{Batch, PaintMode, Primitive};
use three_d::{Context, CoreError, Program};

/// A shader's compile-time choices. Software WebGL runs both sides of every branch, and a shader
/// that may discard loses the early depth test, so what a batch does not use is left out.
#[derive(Clone, Copy, PartialEq)]
pub struct Variant {
    primitive: Primitive,
    mode: PaintMode,
    options: [(&'static str, bool); 6],
}

impl Variant {
    /// `split` says that the batch has both solid and translucent pixels.
    pub fn of(Batch { primitive, paint, style, .. }: &Batch, cut: bool, split: bool) -> Self {
        let surface = matches!(primitive, Primitive::Triangles | Primitive::Grid);
        let options = [
            ("CLIPPED", cut && style.clip && (surface || *primitive == Primitive::Lines)),
            ("SPLIT", split),
            ("CONTOURS", surface && paint.scale[3] > 0.0),
            ("MESH_EDGES", style.mesh_edges),
            ("UNLIT", style.unlit),
            ("DASHED", style.dashed),
        ];
        Self { primitive: *primitive, mode: paint.mode, options }
    }

    fn defines(&self) -> String {
        let kinds = [format!("{:?}", self.primitive), format!("{:?}", self.mode)];
        let options = self.options.iter().filter(|(_, on)| *on).map(|(name, _)| *name);
        let names = kinds.iter().map(String::as_str).chain(options);
        names.map(|name| format!("#define {}\n", name.to_ascii_uppercase())).collect()
    }
}

/// Shaders, each compiled when it is first needed.
#[derive(Default)]
pub struct Programs(Vec<(Variant, Program)>);

impl Programs {
    pub fn get(&mut self, context: &Context, variant: Variant) -> Result<&Program, CoreError> {
        let at = match self.0.iter().position(|(known, _)| *known == variant) {
            Some(at) => at,
            None => {
                self.0.push((variant, compile(context, variant)?));
                self.0.len() - 1
            }
        };
        Ok(&self.0[at].1)
    }
}

fn compile(context: &Context, variant: Variant) -> Result<Program, CoreError> {
    let (vertex, fragment) = match variant.primitive {
        Primitive::Triangles | Primitive::Grid => {
            (include_str!("surface.vert"), include_str!("surface.frag"))
        }
        Primitive::Lines => (include_str!("line.vert"), include_str!("line.frag")),
        Primitive::Arrows => (include_str!("arrow.vert"), include_str!("arrow.frag")),
        Primitive::Dots | Primitive::Atoms | Primitive::Balls | Primitive::Bubbles => {
            (include_str!("round.vert"), include_str!("round.frag"))
        }
    };
    let common = variant.defines() + include_str!("common.glsl");
    Program::from_source(
        context,
        &[&common, vertex].concat(),
        &[&common, include_str!("paint.glsl"), fragment].concat(),
    )
}

/// How many vertices the shader makes of a batch's shape.
pub fn vertex_count(Batch { primitive, shape, .. }: &Batch) -> u32 {
    let texels = shape.len() as u32;
    match primitive {
        Primitive::Triangles => texels / 2,
        Primitive::Grid => 6 * (shape[1][3] as u32 - 1) * (shape[2][3] as u32 - 1),
        Primitive::Lines => texels / 3 * 6,
        Primitive::Arrows => texels / 3 * 120,
        Primitive::Dots | Primitive::Atoms | Primitive::Balls | Primitive::Bubbles => {
            texels / 2 * 6
        }
    }
}
