//! What `createSolver` runs in its worker. `www/api/` has checked the types of the arguments.

use crate::mesh::{Mesh, Vec3};
use crate::solver::{Accuracy, Method, Plan, Settings};
use bytemuck::Pod;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct ApiPlan {
    plan: Plan,
    vertices: usize,
}

/// u and H at some points, and whatever else the call found.
#[wasm_bindgen]
pub struct ApiField {
    u: Vec<f64>,
    h: Vec<f64>,
    rest: Value,
}

#[wasm_bindgen]
impl ApiPlan {
    /// `settings` is a JSON object. At most one of `ms` and `ms_per_tet` is given.
    #[wasm_bindgen(constructor)]
    pub fn new(
        points: &[f64],
        tets: Option<Vec<u32>>,
        ms: Option<f64>,
        ms_per_tet: Option<Vec<f64>>,
        settings: &str,
    ) -> Result<ApiPlan, JsError> {
        let settings = read_settings(&serde_json::from_str(settings)?)?;
        let points: &[Vec3] = rows("points", points, "x, y and z of each vertex")?;
        let plan = match tets {
            Some(tets) => {
                let tets = rows("tets", &tets, "four vertices for each tetrahedron")?;
                let mesh = Mesh::new(points.to_vec(), tets.to_vec())?;
                let ms = ms_per_tet.unwrap_or_else(|| vec![ms.unwrap_or(1.0); tets.len()]);
                Plan::with_materials(&mesh, &ms, settings, &mut |_, _| {})?
            }
            None if !matches!(settings.method, Method::Dipole | Method::Direct) => {
                return Err(JsError::new(
                    "the mesh has no tets: give them, or choose the method \"dipole\" for points",
                ));
            }
            None if ms.is_some() || ms_per_tet.is_some() => {
                return Err(JsError::new("bare points have no ms: give their moments as m"));
            }
            None => Plan::of_dipoles(points, settings)?,
        };
        Ok(Self { plan, vertices: points.len() })
    }

    /// The plain properties of the JavaScript `Plan`, as JSON.
    pub fn summary(&self) -> String {
        let report = self.plan.report();
        let summary = json!({
            "bytes": report.bytes,
            "nearPairs": report.near_pairs,
            "m2lPairs": report.m2l_pairs,
            "timings": report.timings,
            "settings": self.plan.settings(),
        });
        summary.to_string()
    }

    pub fn potential(&self, m: &[f64]) -> Result<Vec<f64>, JsError> {
        Ok(self.plan.potential(self.vectors(m)?)?)
    }

    pub fn solve(&self, m: &[f64]) -> Result<ApiField, JsError> {
        let solution = self.plan.solve(self.vectors(m)?)?;
        let rest = json!({
            "energy": solution.energy,
            "energyReduced": solution.energy_reduced,
            "timings": solution.timings,
        });
        Ok(ApiField { u: solution.u, h: bytemuck::cast_slice(&solution.h).to_vec(), rest })
    }

    pub fn probe(&self, m: &[f64], points: &[f64]) -> Result<ApiField, JsError> {
        let points = rows("points", points, "x, y and z of each probe")?;
        let probes = self.plan.probe(self.vectors(m)?, points)?;
        Ok(ApiField {
            u: probes.iter().map(|probe| probe.u).collect(),
            h: probes.iter().flat_map(|probe| probe.h.to_array()).collect(),
            rest: json!({}),
        })
    }

    /// Counts in numbers, as the caller of a flat array does.
    fn vectors<'m>(&self, m: &'m [f64]) -> Result<&'m [Vec3], JsError> {
        let (given, vertices) = (m.len(), self.vertices);
        if given != 3 * vertices {
            return Err(JsError::new(&format!(
                "m has {given} numbers, but {vertices} vertices need {}: give x, y and z for each",
                3 * vertices
            )));
        }
        Ok(bytemuck::cast_slice(m))
    }
}

#[wasm_bindgen]
impl ApiField {
    #[wasm_bindgen(js_name = takeU)]
    pub fn take_u(&mut self) -> Vec<f64> {
        std::mem::take(&mut self.u)
    }

    #[wasm_bindgen(js_name = takeH)]
    pub fn take_h(&mut self) -> Vec<f64> {
        std::mem::take(&mut self.h)
    }

    #[wasm_bindgen(js_name = intoRest)]
    pub fn into_rest(self) -> String {
        self.rest.to_string()
    }
}

/// Views a flat array as rows, without copying it.
fn rows<'a, T: Pod, Row: Pod>(name: &str, flat: &'a [T], row: &str) -> Result<&'a [Row], JsError> {
    bytemuck::try_cast_slice(flat).map_err(|_| {
        let (given, width) = (flat.len(), size_of::<Row>() / size_of::<T>());
        JsError::new(&format!("{name} has {given} numbers, not a multiple of {width}: give {row}"))
    })
}

/// The accuracy's preset, with every other setting that is given laid over it.
fn read_settings(given: &Value) -> Result<Settings, JsError> {
    let method = read(given, "method", Method::default())?;
    let preset = read(given, "accuracy", Accuracy::default())?.settings_for(method);
    let settings = Settings {
        method,
        rule: read(given, "rule", preset.rule)?,
        theta: read(given, "theta", preset.theta)?,
        order: read(given, "order", preset.order)?,
        leaf: read(given, "leaf", preset.leaf)?,
    };
    settings.check()?;
    Ok(settings)
}

fn read<T: DeserializeOwned>(given: &Value, name: &str, default: T) -> Result<T, JsError> {
    let Some(value) = given.get(name) else { return Ok(default) };
    T::deserialize(value).map_err(|error| {
        JsError::new(&match value {
            Value::Number(_) => {
                format!("{name} is {value}, but must be a small whole number above 0")
            }
            _ => format!("{name}: {}", error.to_string().replace("variant", "value")),
        })
    })
}
