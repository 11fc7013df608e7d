//! The Lab's studies and comparisons. `www/worker/requests/lab.ts` calls them.

use js_sys::{Float64Array, Function};
use wasm_bindgen::prelude::*;

use super::convert::{Result, from_json, object, parse, reporter, to_json};
use super::session::WebSession;
use crate::study::{Comparison, Study};

#[wasm_bindgen(js_class = Session)]
impl WebSession {
    /// The results after one more run.
    #[wasm_bindgen(js_name = advanceStudy)]
    pub fn advance_study(
        &mut self,
        study: &str,
        own: &str,
        outcomes: &str,
        progress: &Function,
    ) -> Result<String> {
        let (study, own, outcomes) =
            (from_json::<Study>(study)?, parse(own)?, from_json(outcomes)?);
        to_json(&study.advance(&own, outcomes, &mut self.0, &mut reporter(progress))?)
    }

    pub fn compare(&mut self, own: &str, settings: &str, progress: &Function) -> Result<JsValue> {
        let (own, settings) = (parse(own)?, from_json(settings)?);
        let comparison = Comparison::new(&mut self.0, &own, settings, &mut reporter(progress))?;
        Ok(object([
            ("figures", to_json(&comparison)?.into()),
            ("u", Float64Array::from(&comparison.u[..]).into()),
            ("h", Float64Array::from(&comparison.h[..]).into()),
        ]))
    }
}

/// The results before the first run.
#[wasm_bindgen(js_name = outlineStudy)]
pub fn outline_study(study: &str, own: &str) -> Result<String> {
    to_json(&from_json::<Study>(study)?.results(&parse(own)?, Vec::new()))
}

#[wasm_bindgen(js_name = studyCsv)]
pub fn study_csv(study: &str, own: &str, outcomes: &str) -> Result<String> {
    Ok(from_json::<Study>(study)?.results(&parse(own)?, from_json(outcomes)?).csv())
}
