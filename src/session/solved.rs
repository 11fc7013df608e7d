use std::sync::{Arc, OnceLock};

use serde::Serialize;
use web_time::Instant;

use super::loaded_body::Moments;
use super::overlap::Overlap;
use super::{Geometry, Integrated, LengthUnit, LoadedBody, Magnet, SessionError};
use crate::experiment::{Experiment, Unit};
use crate::magnetization::{Nodes, Painting};
use crate::mesh::Vec3;
use crate::sampling::{MU0, Space};
use crate::solver::{Magnetization, Plan, Timing};

/// How many pairs of a vertex and an element the sampled error may cost, by default.
const SAMPLE_BUDGET: usize = 8_000_000;

pub struct Planned {
    pub key: u64,
    pub plan: Arc<Plan>,
    pub seconds: f64,
    /// It is found with the plan, because it depends on the same inputs.
    pub overlap: Option<Overlap>,
}

/// An experiment's result. The plan's own numbers are in the body's unit, with mu0 = 1 and the
/// largest Ms = 1. The vectors here are SI.
pub struct Solved {
    pub(super) key: u64,
    pub loaded: Arc<LoadedBody>,
    pub magnet: Arc<Magnet>,
    pub planned: Arc<Planned>,
    pub chosen_unit: Option<Unit>,
    pub unit: LengthUnit,
    /// Per vertex, with the strokes. Where it jumps, the mean around the vertex.
    pub m: Vec<Vec3>,
    /// What the plan was given: m for a mesh, moments for atoms.
    pub sources: Magnetization,
    /// In A.
    pub u: Vec<f64>,
    /// In A/m.
    pub h: Vec<Vec3>,
    /// In J.
    pub energy: f64,
    /// The A/m that 1 stands for in the plan's H.
    pub h_scale: f64,
    painting: Painting,
    pub timings: Vec<Timing>,
    pub(super) seconds: f64,
    pub(super) space: OnceLock<Space>,
    pub(super) integrated: OnceLock<Integrated>,
}

/// The relative L2 error of u against the direct sum, over some of the vertices.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SampledError {
    pub error: f64,
    pub samples: usize,
}

impl Solved {
    pub(super) fn new(
        key: u64,
        experiment: &Experiment,
        loaded: Arc<LoadedBody>,
        magnet: Arc<Magnet>,
        planned: Arc<Planned>,
        earlier: Option<&Self>,
    ) -> Result<Self, SessionError> {
        let unit = loaded.unit(experiment.unit);
        let earlier = earlier.filter(|old| old.magnet.key == magnet.key).map(|old| &old.painting);
        let strokes = &experiment.magnetization.strokes;
        let node_points = magnet.nodes.as_ref().map(|nodes| nodes.points(loaded.points()));
        let painting = Painting::new(
            node_points.as_deref().unwrap_or(loaded.points()),
            &magnet.m,
            strokes,
            earlier,
        );
        let (m, sources, h_scale) = if let Some(Nodes { of_corners, .. }) = &magnet.nodes {
            let in_tet = |tet: usize| of_corners[tet].map(|node| painting.m[node as usize]);
            let sources = Magnetization::of_tets(planned.plan.body(), of_corners.len(), &in_tet)?;
            (sources.vertex_means().to_vec(), sources, magnet.max_ms)
        } else {
            let in_magnet = |(&m, &magnetic): (&Vec3, &bool)| if magnetic { m } else { Vec3::ZERO };
            let m: Vec<Vec3> = painting.m.iter().zip(&magnet.is_magnetic).map(in_magnet).collect();
            let (sources, h_scale) = sources(&loaded, &magnet, &m, unit.metres);
            (m, Magnetization::at_vertices(&planned.plan, &sources)?, h_scale)
        };
        let start = Instant::now();
        let solution = planned.plan.solution_of(&sources)?;
        let seconds = start.elapsed().as_secs_f64();

        let u: Vec<f64> = solution.u.iter().map(|u| u * h_scale * unit.metres).collect();
        let h: Vec<Vec3> = solution.h.iter().map(|h| h * h_scale).collect();
        let energy = MU0 * h_scale.powi(2) * unit.metres.powi(3) * solution.energy;
        if !(energy.is_finite() && u.iter().all(|u| u.is_finite())) {
            return Err(SessionError::Overflow);
        }
        let (chosen_unit, timings) = (experiment.unit, solution.timings);
        Ok(Self {
            key,
            loaded,
            magnet,
            planned,
            chosen_unit,
            unit,
            m,
            sources,
            u,
            h,
            energy,
            h_scale,
            painting,
            timings,
            seconds,
            space: OnceLock::new(),
            integrated: OnceLock::new(),
        })
    }

    pub fn plan(&self) -> &Plan {
        &self.planned.plan
    }

    /// The amperes that 1 stands for in the plan's u.
    pub fn u_scale(&self) -> f64 {
        self.h_scale * self.unit.metres
    }

    /// u in the plan's own units.
    pub(super) fn plan_u(&self) -> Vec<f64> {
        self.u.iter().map(|u| u / self.u_scale()).collect()
    }

    /// m at the nodes that follow the vertices. There are none unless it jumps.
    pub fn m_at_jumps(&self) -> &[Vec3] {
        &self.painting.m[self.m.len()..]
    }

    /// The mean of m over an element.
    pub fn m_in(&self, element: usize) -> Vec3 {
        let corners = match &self.magnet.nodes {
            _ if self.magnet.ms[element] == 0.0 => [Vec3::ZERO; 4],
            Some(nodes) => nodes.of_corners[element].map(|node| self.painting.m[node as usize]),
            None => self.loaded.corners(element).map(|vertex| self.m[vertex]),
        };
        0.25 * ((corners[0] + corners[1]) + (corners[2] + corners[3]))
    }

    /// The last magnetic region that each vertex touches, else the last of the others, else the
    /// number of regions.
    pub fn region_per_vertex(&self) -> Vec<u32> {
        let regions = self.loaded.regions();
        let mut found = vec![regions.len() as u32; self.u.len()];
        for magnetic in [false, true] {
            for (index, region) in regions.iter().enumerate() {
                let elements = region.tets.iter().map(|&element| element as usize);
                let chosen =
                    elements.filter(|&element| (self.magnet.ms[element] > 0.0) == magnetic);
                chosen.flat_map(|e| self.loaded.corners(e)).for_each(|v| found[v] = index as u32);
            }
        }
        found
    }

    /// Without `samples`, takes few enough to cost much less than the plan.
    pub fn sampled_error(&self, samples: Option<usize>) -> SampledError {
        let affordable = (SAMPLE_BUDGET / self.loaded.element_count()).clamp(64, 256);
        let samples = samples.unwrap_or(affordable).min(self.u.len());
        SampledError {
            error: self.plan().sampled_error_of(&self.sources, &self.plan_u(), samples),
            samples,
        }
    }
}

/// What the plan takes, and the A/m that 1 then stands for.
fn sources(loaded: &LoadedBody, magnet: &Magnet, m: &[Vec3], metres: f64) -> (Vec<Vec3>, f64) {
    let Geometry::Atoms(atoms) = &loaded.geometry else { return (m.to_vec(), magnet.max_ms) };
    let weighted =
        |shares: &[f64], by: f64| m.iter().zip(shares).map(|(m, s)| m * s * by).collect();
    match &atoms.moments {
        Moments::Lattice { volume } => (weighted(&magnet.shares(), *volume), magnet.max_ms),
        Moments::Given { shares, largest, .. } => (weighted(shares, 1.0), largest / metres.powi(3)),
    }
}
