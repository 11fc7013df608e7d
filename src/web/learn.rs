//! The lessons' questions. `www/worker/requests/learn.ts` asks them.

use serde_json::json;
use wasm_bindgen::prelude::*;

use super::convert::{Result, parse, to_json, vectors};
use super::session::WebSession;
use crate::fmm::Decision;
use crate::inspect::InspectError;
use crate::learn::{Charges, Cluster, Hat, Pieces};
use crate::mesh::Vec3;
use crate::session::Session;
use crate::solver::{Body, Settings};

impl WebSession {
    /// The body, with an m that makes its potentials come out in amperes.
    fn in_amperes(&self) -> Result<(&Body, Vec<Vec3>)> {
        let solved = self.solved()?;
        Ok((solved.plan().body(), solved.sources.iter().map(|m| m * solved.u_scale()).collect()))
    }
}

#[wasm_bindgen(js_class = Session)]
impl WebSession {
    /// In SI, but for the faces' corners.
    pub fn charges(&self) -> Result<String> {
        let solved = self.solved()?;
        let m: Vec<Vec3> = solved.sources.iter().map(|m| m * solved.h_scale).collect();
        let mut charges = Charges::of(solved.plan().body(), &m)?;
        let metres = solved.unit.metres;
        charges.rho.iter_mut().for_each(|rho| *rho /= metres);
        for total in [&mut charges.on_surface, &mut charges.in_volume, &mut charges.net] {
            *total *= metres * metres;
        }
        to_json(&charges)
    }

    pub fn hat(&self, vertex: u32, points: &[f64]) -> Result<String> {
        let (body, m) = self.in_amperes()?;
        to_json(&Hat::at(body, &m, vertex, vectors(points)?)?)
    }

    pub fn pieces(&self, way: f64) -> Result<String> {
        let (body, m) = self.in_amperes()?;
        to_json(&Pieces::of(body, &m, way)?)
    }

    /// The body's series at the solver's order, with its sphere.
    pub fn series(&self, points: &[f64]) -> Result<String> {
        let (body, m) = self.in_amperes()?;
        let cluster = Cluster::new(body, &m, self.solved()?.plan().settings().order)?;
        let at = cluster.at(vectors(points)?);
        to_json(&json!({ "center": cluster.center, "radius": cluster.radius, "at": at }))
    }

    #[wasm_bindgen(js_name = seriesByOrder)]
    pub fn series_by_order(&self, x: f64, y: f64, z: f64) -> Result<String> {
        let (body, m) = self.in_amperes()?;
        to_json(&Cluster::new(body, &m, Settings::MAX_ORDER)?.by_order(Vec3::new(x, y, z)))
    }

    /// The far and the near pairs among the traversal's first steps.
    pub fn settled(&self, steps: usize) -> Result<String> {
        let decisions = self.solved()?.plan().decisions().ok_or(InspectError::NoTraversal)?;
        let list = |wanted: Decision| -> Vec<_> {
            let found = decisions.traversal().take(steps).filter(|step| step.decision == wanted);
            found.map(|step| [step.pair.target, step.pair.source]).collect()
        };
        to_json(&json!({ "far": list(Decision::M2L), "near": list(Decision::P2P) }))
    }
}

/// The pairs that solving a generated body would take, counted without solving it.
#[wasm_bindgen(js_name = countWork)]
pub fn count_work(experiment: &str) -> Result<String> {
    let decisions = Session::default().decide(&parse(experiment)?)?;
    to_json(&json!({
        "vertices": decisions.tree.points().len(),
        "near_pairs": decisions.interactions.near_pairs,
        "m2l_pairs": decisions.interactions.m2l_pairs(),
    }))
}
