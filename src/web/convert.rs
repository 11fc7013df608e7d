//! Values on their way to and from JavaScript.

use js_sys::{Float64Array, Function, Object, Reflect};
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;

use crate::experiment::Experiment;
use crate::mesh::Vec3;

pub type Result<T> = std::result::Result<T, JsError>;

pub fn from_json<T: DeserializeOwned>(json: &str) -> Result<T> {
    Ok(serde_json::from_str(json)?)
}

pub fn parse(experiment: &str) -> Result<Experiment> {
    serde_json::from_str(experiment).map_err(|cause| {
        JsError::new(&format!("a setting has a value that it cannot take: {cause}"))
    })
}

pub fn to_json(value: &impl Serialize) -> Result<String> {
    Ok(serde_json::to_string(value)?)
}

/// Calls `progress(stage, fraction)`.
pub fn reporter(progress: &Function) -> impl FnMut(&str, f64) {
    |stage, done| drop(progress.call2(&JsValue::NULL, &stage.into(), &done.into()))
}

pub fn flat(vectors: &[Vec3]) -> Float64Array {
    bytemuck::cast_slice::<Vec3, f64>(vectors).into()
}

pub fn vectors(flat: &[f64]) -> Result<&[Vec3]> {
    bytemuck::try_cast_slice(flat).map_err(|_| JsError::new("each point needs three numbers"))
}

pub fn object<const N: usize>(entries: [(&str, JsValue); N]) -> JsValue {
    let object = Object::new();
    for (key, value) in entries {
        Reflect::set(&object, &key.into(), &value).expect("a plain object takes any key");
    }
    object.into()
}
