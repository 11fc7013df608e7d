use crate::scene::batch::{Texel, Texels};
use std::rc::{Rc, Weak};
use three_d::{Context, Interpolation, Texture2D, Wrapping};

/// Texels per row; `fetch` in the shaders agrees.
const ROW: usize = 2048;

/// The textures of those texels that the scene still holds.
#[derive(Default)]
pub struct Textures(Vec<(Weak<Vec<Texel>>, Texture2D)>);

impl Textures {
    pub fn get(&mut self, context: &Context, texels: &Texels) -> &Texture2D {
        let known = self.0.iter().position(|(source, _)| source.as_ptr() == Rc::as_ptr(texels));
        let at = known.unwrap_or_else(|| {
            self.0.push((Rc::downgrade(texels), upload(context, texels)));
            self.0.len() - 1
        });
        &self.0[at].1
    }

    pub fn drop_unused(&mut self) {
        self.0.retain(|(source, _)| source.strong_count() > 0);
    }
}

fn upload(context: &Context, texels: &[Texel]) -> Texture2D {
    let (width, height) = (texels.len().clamp(1, ROW), texels.len().div_ceil(ROW).max(1));
    // three-d takes the last row first.
    let mut rows = vec![[0.0; 4]; width * height];
    for (row, source) in rows.chunks_mut(width).rev().zip(texels.chunks(width)) {
        row[..source.len()].copy_from_slice(source);
    }
    let (nearest, clamp) = (Interpolation::Nearest, Wrapping::ClampToEdge);
    let (width, height) = (width as u32, height as u32);
    let texture =
        Texture2D::new_empty::<Texel>(context, width, height, nearest, nearest, None, clamp, clamp);
    texture.fill(&rows);
    texture
}
