use crate::scene::batch::{Batch, PaintMode, Primitive};
use three_d::{Context, CoreError, Program};

/// Shaders, each compiled when it is first needed.
#[derive(Default)]
pub struct Programs(Vec<((Primitive, PaintMode), Program)>);

impl Programs {
    pub fn get(
        &mut self,
        context: &Context,
        primitive: Primitive,
        mode: PaintMode,
    ) -> Result<&Program, CoreError> {
        let key = (primitive, mode);
        let at = match self.0.iter().position(|(known, _)| *known == key) {
            Some(at) => at,
            None => {
                self.0.push((key, compile(context, primitive, mode)?));
                self.0.len() - 1
            }
        };
        Ok(&self.0[at].1)
    }
}

fn compile(context: &Context, primitive: Primitive, mode: PaintMode) -> Result<Program, CoreError> {
    let (vertex, fragment) = match primitive {
        Primitive::Triangles | Primitive::Grid => {
            (include_str!("surface.vert"), include_str!("surface.frag"))
        }
        Primitive::Lines => (include_str!("line.vert"), include_str!("line.frag")),
        Primitive::Arrows => (include_str!("arrow.vert"), include_str!("arrow.frag")),
        Primitive::Dots | Primitive::Atoms | Primitive::Balls | Primitive::Bubbles => {
            (include_str!("round.vert"), include_str!("round.frag"))
        }
    };
    let [shape, paint] =
        [format!("{primitive:?}"), format!("{mode:?}")].map(|name| name.to_ascii_uppercase());
    let common = format!("#define {shape}\n#define {paint}\n{}", include_str!("common.glsl"));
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
