//! The session, for the page's worker. `www/worker/requests/` calls it.

use js_sys::{Float64Array, Function, Int32Array, Uint8Array, Uint32Array};
use serde_json::json;
use wasm_bindgen::prelude::*;

use super::convert::{Result, flat, object, parse, reporter, to_json, vectors};
use crate::experiment::address::{self, AddressError};
use crate::experiment::{Experiment, saved};
use crate::fmm::Cell;
use crate::io::{InputFile, MAX_FILE_BYTES};
use crate::magnetization::{Formula, PresetKind};
use crate::mesh::shapes::ShapeKind;
use crate::session::{Session, Solved};
use crate::solver::{Accuracy, Method};

#[wasm_bindgen(js_name = Session)]
#[derive(Default)]
pub struct WebSession(pub(super) Session);

impl WebSession {
    pub(super) fn solved(&self) -> Result<&Solved> {
        self.0.solved().ok_or_else(|| JsError::new("nothing has been solved yet"))
    }
}

#[wasm_bindgen(js_class = Session)]
impl WebSession {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    #[wasm_bindgen(js_name = addFile)]
    pub fn add_file(&mut self, bytes: Vec<u8>) {
        self.0.files.add("", bytes);
    }

    #[wasm_bindgen(js_name = fileIds)]
    pub fn file_ids(&self) -> Vec<String> {
        self.0.files.ids().map(Into::into).collect()
    }

    #[wasm_bindgen(js_name = fileBytes)]
    pub fn file_bytes(&self, id: &str) -> Option<Uint8Array> {
        self.0.files.get(id).map(Uint8Array::from)
    }

    pub fn open(
        &mut self,
        names: Vec<String>,
        contents: Vec<Uint8Array>,
        current: &str,
    ) -> Result<String> {
        let input = |(name, bytes): (String, Uint8Array)| InputFile { name, bytes: bytes.to_vec() };
        let inputs = names.into_iter().zip(contents).map(input).collect();
        to_json(&self.0.open(inputs, Some(&parse(current)?))?)
    }

    pub fn save(&self, experiment: &str) -> Result<Vec<u8>> {
        Ok(saved::write(&parse(experiment)?, &self.0.files)?.into_bytes())
    }

    #[wasm_bindgen(js_name = fromAddress)]
    pub fn read_address(&mut self, address: &str) -> Result<String> {
        to_json(&address::read(address, &mut self.0.files)?)
    }

    pub fn link(&self, experiment: &str) -> Result<String> {
        to_json(&match address::link(&parse(experiment)?, &self.0.files) {
            Ok(address) => json!({ "fits": true, "address": address }),
            Err(long @ AddressError::TooLong(_)) => {
                json!({ "fits": false, "reason": long.to_string() })
            }
            Err(other) => return Err(other.into()),
        })
    }

    /// The methods below tell of this result.
    pub fn solve(&mut self, experiment: &str, progress: &Function) -> Result<()> {
        let experiment = parse(experiment)?;
        self.0.solve(&experiment, &mut reporter(progress))?;
        self.0.files.keep_only(&experiment);
        Ok(())
    }

    pub fn keys(&self) -> Result<String> {
        let Solved { specimen, magnet, planned, .. } = self.solved()?;
        to_json(&json!({
            "body": specimen.key.to_string(),
            "ms": format!("{} {}", magnet.shares_key, magnet.max_ms),
            "octree": planned.key.to_string(),
        }))
    }

    pub fn points(&self) -> Result<Float64Array> {
        Ok(flat(self.solved()?.specimen.points()))
    }

    pub fn tets(&self) -> Result<Uint32Array> {
        Ok(self.solved()?.specimen.tets().as_flattened().into())
    }

    pub fn ms(&self) -> Result<Float64Array> {
        Ok(self.solved()?.magnet.ms[..].into())
    }

    pub fn regions(&self) -> Result<Vec<u32>> {
        Ok(self.solved()?.region_per_vertex())
    }

    pub fn m(&self) -> Result<Float64Array> {
        Ok(flat(&self.solved()?.m))
    }

    pub fn u(&self) -> Result<Float64Array> {
        Ok(self.solved()?.u[..].into())
    }

    pub fn h(&self) -> Result<Float64Array> {
        Ok(flat(&self.solved()?.h))
    }

    pub fn octree(&self) -> Result<JsValue> {
        Ok(self.solved()?.plan().decisions().map_or(JsValue::NULL, |found| octree(&found.tree)))
    }

    pub fn info(&self) -> Result<String> {
        let solved = self.solved()?;
        to_json(&solved.specimen.info(solved.chosen_unit))
    }

    pub fn summary(&self) -> Result<String> {
        to_json(&self.solved()?.summary())
    }

    #[wasm_bindgen(js_name = sampledError)]
    pub fn sampled_error(&self) -> Result<String> {
        to_json(&self.solved()?.sampled_error(None))
    }

    pub fn sources(&self, vertex: usize) -> Result<String> {
        let solved = self.solved()?;
        to_json(&solved.plan().decisions().filter(|_| vertex < solved.u.len()).map(|decisions| {
            let sources = decisions.sources_of(vertex);
            json!({ "leaf": decisions.tree.leaf_of(vertex), "near": sources.near, "far": sources.far })
        }))
    }

    pub fn export(&self, kind: &str) -> Result<Vec<u8>> {
        Ok(self.solved()?.export(serde_json::from_value(kind.into())?)?)
    }

    #[wasm_bindgen(js_name = exportProbes)]
    pub fn export_probes(&self, points: &[f64]) -> Result<Vec<u8>> {
        Ok(self.solved()?.probe(vectors(points)?)?.csv())
    }
}

#[wasm_bindgen]
pub fn catalog() -> Result<String> {
    let accuracies = |method| {
        json!({
            "draft": Accuracy::Draft.settings_for(method),
            "normal": Accuracy::Normal.settings_for(method),
            "precise": Accuracy::Precise.settings_for(method),
        })
    };
    to_json(&json!({
        "shapes": ShapeKind::ALL.map(ShapeKind::entry),
        "presets": PresetKind::ALL.map(PresetKind::entry),
        "accuracies": accuracies(Method::Tet),
        "dipole_accuracies": accuracies(Method::Dipole),
        "defaults": Experiment::default(),
    }))
}

#[wasm_bindgen(js_name = checkFormula)]
pub fn check_formula(text: &str) -> Result<String> {
    to_json(&Formula::parse(text).err())
}

#[wasm_bindgen(js_name = checkFileSize)]
pub fn check_file_size(name: &str, bytes: f64) -> Result<()> {
    if bytes <= MAX_FILE_BYTES as f64 {
        return Ok(());
    }
    let (size, limit) = (bytes / 1e6, MAX_FILE_BYTES as f64 / 1e6);
    Err(JsError::new(&format!(
        "{name} has {size:.0} MB, and the page's limit is {limit:.0} MB: use the command line"
    )))
}

#[wasm_bindgen]
pub fn address(experiment: &str) -> Result<String> {
    Ok(address::write(&parse(experiment)?))
}

/// The `Octree` of `www/model/result.ts`.
pub(super) fn octree(tree: &crate::fmm::Octree) -> JsValue {
    fn each<T>(cells: &[Cell], of: fn(&Cell) -> T) -> Vec<T> {
        cells.iter().map(of).collect()
    }
    let cells = tree.cells();
    let parents = each(cells, |cell| cell.parent.map_or(-1, |parent| parent.0 as i32));
    object([
        ("parent", Int32Array::from(&parents[..]).into()),
        ("level", Uint8Array::from(&each(cells, |cell| cell.level as u8)[..]).into()),
        ("start", Uint32Array::from(&each(cells, |cell| cell.start)[..]).into()),
        ("count", Uint32Array::from(&each(cells, |cell| cell.count)[..]).into()),
        ("bounds", flat(each(cells, |c| [c.bounds.min, c.bounds.max]).as_flattened()).into()),
        ("center", flat(&each(cells, |cell| cell.center)).into()),
        ("sourceRadius", Float64Array::from(&each(cells, |c| c.source_radius)[..]).into()),
        ("targetRadius", Float64Array::from(&each(cells, |c| c.target_radius)[..]).into()),
        ("order", Uint32Array::from(tree.order()).into()),
    ])
}
