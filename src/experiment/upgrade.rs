//! Experiments as version 1 stored them.

use serde::de::DeserializeOwned;
use serde_json::{Value, json};

/// Reads an experiment, or the part of a link that has its keys, in the layout of any version.
///
/// Browser storage holds experiments inside other values, so the layout is told by its keys. What
/// needs the mesh, such as finding the part that a stroke lies on, is left to `Session::anchored`.
pub fn read<T: DeserializeOwned>(mut stored: Value) -> serde_json::Result<T> {
    if let Some(simulated) =
        stored.pointer_mut("/magnetization/simulated").filter(|old| !old.is_array())
    {
        *simulated = if simulated.is_null() { json!([]) } else { json!([{ "file": simulated }]) };
    }
    if let Some(keys) = stored.as_object_mut() {
        keys.retain(|key, value| key != "micromagnetics" || !value.is_null());
    }
    // Version 1 kept every constant but Ms in a list of its own.
    let micromagnetics = stored.get_mut("micromagnetics").and_then(Value::as_object_mut);
    if let Some(constants) = micromagnetics.and_then(|own| own.remove("constants")) {
        let mut materials: serde_json::Map<String, Value> =
            serde_json::from_value(stored.get("materials").cloned().unwrap_or(json!({})))?;
        let mut regions: Vec<Value> =
            serde_json::from_value(materials.remove("regions").unwrap_or(json!([])))?;
        for mut set in serde_json::from_value::<Vec<serde_json::Map<String, Value>>>(constants)? {
            set.retain(|_, value| !value.is_null());
            if set.contains_key("region") {
                regions.push(set.into())
            } else {
                materials.extend(set)
            }
        }
        materials.insert("regions".into(), regions.into());
        stored["materials"] = materials.into();
    }
    serde_json::from_value(stored)
}
