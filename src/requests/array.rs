use crate::mesh::Vec3;

/// Numbers that reach JavaScript as a typed array. `web/codec.rs` says how.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(not(target_arch = "wasm32"), derive(serde::Serialize, serde::Deserialize))]
pub struct Array<T>(pub Vec<T>);

impl Array<f64> {
    /// x, y and z of each vector in turn.
    pub fn flat(vectors: &[Vec3]) -> Self {
        Self(bytemuck::cast_slice(vectors).to_vec())
    }

    pub fn vectors(&self) -> super::Result<&[Vec3]> {
        bytemuck::try_cast_slice(&self.0).map_err(|_| "each point needs three numbers".into())
    }
}

impl From<String> for Array<u8> {
    fn from(text: String) -> Self {
        Self(text.into_bytes())
    }
}

impl<T> FromIterator<T> for Array<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self(items.into_iter().collect())
    }
}
