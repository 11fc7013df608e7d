use std::sync::{Arc, OnceLock};

use serde::Serialize;
use web_time::Instant;

use super::{Integrated, Planned};
use crate::io::units::MU0;
use crate::magnetization::Nodes;
use crate::mesh::Vec3;
use crate::problem::{Geometry, LoadedBody, Moments, Problem, ProblemError, State};
use crate::sampling::Space;
use crate::solver::{Magnetization, Plan, Settings, Timing};

/// How many pairs of a vertex and an element the sampled error may cost, by default.
const SAMPLE_BUDGET: usize = 8_000_000;

/// The stray field of a [`Problem`] in one [`State`], in SI.
pub struct Solved {
    pub(crate) state: State,
    #[doc(hidden)]
    pub planned: Arc<Planned>,
    /// m at each vertex. Where it jumps, this is the mean around the vertex.
    pub m: Vec<Vec3>,
    /// The potential at each vertex, in A.
    pub u: Vec<f64>,
    /// The lumped H at each vertex, in A/m.
    pub h: Vec<Vec3>,
    /// The paper's lumped energy, in J. That of [`Self::integrals`] is closer to the truth.
    pub energy: f64,
    /// None unless m jumps.
    pub(crate) nodes: Option<Nodes>,
    pub(super) m_at_nodes: Vec<Vec3>,
    /// What the plan was given: m for a mesh, and moments for atoms.
    pub(crate) sources: Magnetization,
    /// The A/m that 1 stands for in the plan's H. A plan counts with mu0 = 1 and the largest Ms = 1.
    pub(crate) h_scale: f64,
    pub(crate) timings: Vec<Timing>,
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
    /// Plans and solves. A state from another mesh is [interpolated](State::on).
    pub fn new(problem: &Problem, state: &State, settings: Settings) -> Result<Self, ProblemError> {
        let state = state.on(problem)?;
        Self::with_plan(state, Arc::new(Planned::new(problem, settings, &mut |_, _| {})?))
    }

    /// `planned` must be for the state's problem.
    pub(crate) fn with_plan(state: State, planned: Arc<Planned>) -> Result<Self, ProblemError> {
        let (problem, m, (nodes, m_at_nodes)) = (state.problem(), state.m(), state.at_nodes());
        let (sources, h_scale) = if let Some(Nodes { of_corners, .. }) = &nodes {
            let in_tet = |tet: usize| of_corners[tet].map(|node| m_at_nodes[node as usize]);
            (
                Magnetization::of_tets(planned.plan.body(), of_corners.len(), &in_tet)?,
                problem.max_ms(),
            )
        } else {
            let (sources, h_scale) = sources(problem, &m);
            (Magnetization::at_vertices(&planned.plan, &sources)?, h_scale)
        };
        let metres = problem.metres();
        let start = Instant::now();
        let solution = planned.plan.solution_of(&sources)?;
        let seconds = start.elapsed().as_secs_f64();

        let u: Vec<f64> = solution.u.iter().map(|u| u * h_scale * metres).collect();
        let h: Vec<Vec3> = solution.h.iter().map(|h| h * h_scale).collect();
        let energy = MU0 * h_scale.powi(2) * metres.powi(3) * solution.energy;
        if !(energy.is_finite() && u.iter().all(|u| u.is_finite())) {
            return Err(ProblemError::Overflow);
        }
        Ok(Self {
            state,
            planned,
            m,
            u,
            h,
            energy,
            nodes,
            m_at_nodes,
            sources,
            h_scale,
            timings: solution.timings,
            seconds,
            space: OnceLock::new(),
            integrated: OnceLock::new(),
        })
    }

    /// The problem that was solved.
    pub fn problem(&self) -> &Problem {
        self.state.problem()
    }

    #[doc(hidden)]
    pub fn body(&self) -> &LoadedBody {
        self.problem().body()
    }

    /// Whether solving `state` with this result's plan would give this result again.
    pub(crate) fn holds_for(&self, state: &State) -> bool {
        let scales = |problem: &Problem| (problem.max_ms(), problem.shares_key(), problem.metres());
        scales(self.problem()) == scales(state.problem()) && self.state.parts == state.parts
    }

    #[doc(hidden)]
    pub fn plan(&self) -> &Plan {
        &self.planned.plan
    }

    /// The amperes that 1 stands for in the plan's u.
    pub(crate) fn u_scale(&self) -> f64 {
        self.h_scale * self.problem().metres()
    }

    /// u in the plan's own units.
    pub(super) fn plan_u(&self) -> Vec<f64> {
        self.u.iter().map(|u| u / self.u_scale()).collect()
    }

    /// m at the nodes that follow the vertices. There are none unless it jumps.
    pub(crate) fn m_at_jumps(&self) -> &[Vec3] {
        &self.m_at_nodes[self.m.len()..]
    }

    /// m at the corners of an element.
    pub(super) fn m_at_corners(&self, element: usize) -> [Vec3; 4] {
        match &self.nodes {
            _ if self.problem().ms()[element] == 0.0 => [Vec3::ZERO; 4],
            Some(nodes) => nodes.of_corners[element].map(|node| self.m_at_nodes[node as usize]),
            None => self.body().corners(element).map(|vertex| self.m[vertex]),
        }
    }

    /// The mean of m over an element.
    pub(super) fn m_in(&self, element: usize) -> Vec3 {
        let [a, b, c, d] = self.m_at_corners(element);
        0.25 * ((a + b) + (c + d))
    }

    /// For each vertex, the index of the last region that it touches, where a magnetic one comes before
    /// any other. A vertex in no region gets the number of regions.
    pub(crate) fn region_per_vertex(&self) -> Vec<u32> {
        let regions = self.body().regions();
        let mut found = vec![regions.len() as u32; self.u.len()];
        for magnetic in [false, true] {
            for (index, region) in regions.iter().enumerate() {
                let elements = region.tets.iter().map(|&element| element as usize);
                let chosen =
                    elements.filter(|&element| (self.problem().ms()[element] > 0.0) == magnetic);
                chosen.flat_map(|e| self.body().corners(e)).for_each(|v| found[v] = index as u32);
            }
        }
        found
    }

    /// Without `samples`, takes few enough to cost much less than the plan.
    #[doc(hidden)]
    pub fn sampled_error(&self, samples: Option<usize>) -> SampledError {
        let affordable = (SAMPLE_BUDGET / self.body().element_count()).clamp(64, 256);
        let samples = samples.unwrap_or(affordable).min(self.u.len());
        SampledError {
            error: self.plan().sampled_error_of(&self.sources, &self.plan_u(), samples),
            samples,
        }
    }
}

/// What the plan takes, and the A/m that 1 then stands for.
fn sources(problem: &Problem, m: &[Vec3]) -> (Vec<Vec3>, f64) {
    let Geometry::Atoms(atoms) = &problem.body().geometry else {
        return (m.to_vec(), problem.max_ms());
    };
    let weighted =
        |shares: &[f64], by: f64| m.iter().zip(shares).map(|(m, s)| m * s * by).collect();
    match &atoms.moments {
        Moments::Lattice { volume } => (weighted(&problem.shares(), *volume), problem.max_ms()),
        Moments::Given { shares, largest, .. } => {
            (weighted(shares, 1.0), largest / problem.metres().powi(3))
        }
    }
}
