//! The rules that the page needs at once, on its main thread. Every value crosses as JSON.

use serde_json::{from_str, to_string};
use wasm_bindgen::prelude::*;

use crate::experiment::{Edit, Experiment};
use crate::io::units;

/// The experiment after a list of edits.
#[wasm_bindgen(js_name = applyEdits)]
pub fn apply_edits(experiment: &str, edits: &str) -> Result<String, JsError> {
    let (experiment, edits): (Experiment, Vec<Edit>) = (from_str(experiment)?, from_str(edits)?);
    Ok(to_string(&experiment.apply_all(edits)?)?)
}

/// The accuracy that the experiment's settings amount to, or null.
#[wasm_bindgen(js_name = accuracyOf)]
pub fn accuracy_of(experiment: &str) -> Result<String, JsError> {
    Ok(to_string(&from_str::<Experiment>(experiment)?.accuracy())?)
}

/// Reads a typed number. With `is_ms`, it may end in a unit of magnetization, and is given in A/m.
#[wasm_bindgen(js_name = parseQuantity)]
pub fn parse_quantity(text: &str, is_ms: bool) -> Option<f64> {
    if is_ms { units::ms(text) } else { units::typed(text) }
}
