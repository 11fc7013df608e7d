//! The arguments and replies of requests, as JavaScript values.

use js_sys::{Float64Array, Int32Array, Uint8Array, Uint16Array, Uint32Array};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_wasm_bindgen::preserve;
use wasm_bindgen::JsValue;

use crate::requests::{Array, Codec, Result};

pub struct JavaScript;

impl Codec for JavaScript {
    type Value = JsValue;

    fn decode<T: DeserializeOwned>(value: JsValue) -> Result<T> {
        Ok(serde_wasm_bindgen::from_value(value)?)
    }

    fn encode(value: &impl Serialize) -> Result<JsValue> {
        Ok(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
    }
}

macro_rules! typed_arrays {
    ($($number:ty => $array:ty),*) => {$(
        impl Serialize for Array<$number> {
            fn serialize<S: Serializer>(&self, to: S) -> std::result::Result<S::Ok, S::Error> {
                preserve::serialize(&<$array>::from(&self.0[..]), to)
            }
        }

        impl<'de> Deserialize<'de> for Array<$number> {
            fn deserialize<D: Deserializer<'de>>(from: D) -> std::result::Result<Self, D::Error> {
                preserve::deserialize(from).map(|array: $array| Self(array.to_vec()))
            }
        }
    )*};
}

typed_arrays!(
    f64 => Float64Array, i32 => Int32Array, u32 => Uint32Array, u16 => Uint16Array, u8 => Uint8Array
);
