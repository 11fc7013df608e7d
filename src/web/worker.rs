//! The solver in its Web Worker. `www/worker/solver.worker.ts` calls it.

use js_sys::Function;
use wasm_bindgen::prelude::*;

use super::codec::JavaScript;
use crate::cancel;
use crate::experiment::{Experiment, upgrade};
use crate::requests::{self, Context, State};

#[wasm_bindgen]
#[derive(Default)]
pub struct Solver(State);

#[wasm_bindgen]
impl Solver {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    #[wasm_bindgen(js_name = addFile)]
    pub fn add_file(&mut self, bytes: Vec<u8>) {
        self.0.session.files.add("", bytes);
    }

    #[wasm_bindgen(js_name = fileIds)]
    pub fn file_ids(&self) -> Vec<String> {
        self.0.session.files.ids().map(Into::into).collect()
    }

    /// `experiment` is JSON, which may come from an earlier version's storage.
    /// `progress` is called with a stage's name and how much of it is done.
    pub fn answer(
        &mut self,
        name: &str,
        argument: JsValue,
        experiment: Option<String>,
        progress: &Function,
    ) -> Result<JsValue, JsError> {
        let experiment = experiment
            .map(|json| upgrade::read::<Experiment>(serde_json::from_slice(json.as_bytes())?));
        let experiment = experiment.transpose().map_err(|cause| {
            JsError::new(&format!("a setting has a value that it cannot take: {cause}"))
        })?;
        let mut context = Context {
            state: &mut self.0,
            experiment: experiment.as_ref(),
            progress: &mut |stage, done| {
                drop(progress.call2(&JsValue::NULL, &stage.into(), &done.into()))
            },
        };
        requests::answer::<JavaScript>(name, argument, &mut context)
            .map_err(|cause| JsError::new(&cause.to_string()))
    }
}

/// Where in the module's memory the byte is that cancels the request under way.
#[wasm_bindgen(js_name = cancelAddress)]
pub fn cancel_address() -> usize {
    cancel::REQUESTED.as_ptr().expose_provenance()
}
