use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::local::LocalTerms;
use super::stray::StrayField;
use super::{Outcome, Protocol, Result, Run, SimulationError, notices};
use crate::catalog::{OutOfRange, require};
use crate::io::units::MU0;
use crate::mesh::{Bounds, Mesh, Vec3};
use crate::parallel;
use crate::problem::{Composition, LengthUnit, LoadedBody, Material, Problem, State, check_field};
use crate::solver::{Body, Plan, Settings, SolveError, check_length};

/// A magnet whose m, of length 1 at each vertex, moves under its own and an applied field.
///
/// Unlike a [`Plan`], it counts in SI. Fields are mu0 H, in tesla.
///
/// ```
/// use tetrapole::{Material, Mesh, Settings, Simulation, Vec3};
///
/// // A bar of 20 x 5 x 5 nm turns along its length.
/// let corner = |n: u32| Vec3::new(20.0, 5.0, 5.0) * Vec3::from([1, 2, 4].map(|bit| f64::from(n & bit > 0)));
/// let tets = [[1, 3], [1, 5], [2, 3], [2, 6], [4, 5], [4, 6]].map(|[a, b]| [0, a, b, 7]);
/// let mesh = Mesh::new((0..8).map(corner).collect(), tets.to_vec())?;
///
/// let permalloy = Material::new(8e5, 1.3e-11);
/// let mut bar = Simulation::new(&mesh, 1e-9, &[permalloy], None, Some(Settings::default()))?;
/// bar.set_m(&[Vec3::ONE; 8])?;
/// assert!(bar.relax(None)?.converged);
/// assert!(bar.reading()?.mean_m.x > 0.99);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Simulation {
    problem: Problem,
    pub(super) terms: LocalTerms,
    pub(super) stray: Option<StrayField>,
    pub(super) m: Vec<Vec3>,
    pub(super) applied: Vec3,
    /// The offset of each vertex from the magnet's centre, as a share of the magnet's longest side.
    pub(super) places: Vec<Vec3>,
    /// The strongest field that the materials exert on a smooth state.
    own_scale: f64,
    pub(super) notices: Vec<String>,
}

/// The terms of the energy, in J.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Energies {
    pub demag: f64,
    pub exchange: f64,
    /// Uniaxial and cubic together.
    pub anisotropy: f64,
    pub dmi: f64,
    pub zeeman: f64,
    pub total: f64,
}

/// The figures of one state.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "SimulationReading"))]
#[non_exhaustive]
pub struct Reading {
    /// In seconds since the evolution began, or 0.
    pub time: f64,
    /// The applied mu0 H, in tesla.
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub field: Vec3,
    /// The mean over the magnet's volume.
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub mean_m: Vec3,
    pub energies: Energies,
    /// The largest length of m x mu0 H, in tesla.
    pub torque: f64,
}

pub fn check_alpha(alpha: f64) -> std::result::Result<(), OutOfRange> {
    require("alpha", alpha, [0.0, 100.0], "from 0 to 100, such as 0.02")
}

impl Simulation {
    /// Starts with m along z, and no applied field.
    ///
    /// `metres` is the mesh's unit of length. `regions` gives each tetrahedron an index into
    /// `materials`; without it, all have the first. Without `stray`, the settings of the stray
    /// field's solver, there is no stray field.
    pub fn new(
        mesh: &Mesh,
        metres: f64,
        materials: &[Material],
        regions: Option<&[u32]>,
        stray: Option<Settings>,
    ) -> Result<Self> {
        let unit = LengthUnit::chosen(metres)?;
        materials.iter().try_for_each(Material::check)?;
        let of_tets = regions.map_or_else(|| vec![0; mesh.tets().len()], <[u32]>::to_vec);
        let last = of_tets.iter().copied().max().unwrap_or(0).into();
        let indices = [0.0, materials.len() as f64 - 1.0];
        require("a region's number", last, indices, "an index into the materials")?;
        check_length("Ms", of_tets.len(), mesh.tets().len(), "tetrahedra")?;
        let body = LoadedBody::of_mesh(mesh.clone());
        let ms = of_tets.iter().map(|&index| materials[index as usize].ms).collect();
        let mut composition = Composition::new(&body, materials[0], ms);
        (composition.kinds, composition.kind_of) = (materials.to_vec(), of_tets);
        let problem = Problem::composed(Arc::new(body), unit, composition)?;
        Self::of_problem(&problem, &State::from_fn(&problem, |_| Vec3::Z)?, stray)
    }

    /// Starts with the direction of a state's m, in the problem's applied field. A state from another
    /// mesh is [interpolated](State::on). Without `stray`, there is no stray field.
    pub fn of_problem(problem: &Problem, state: &State, stray: Option<Settings>) -> Result<Self> {
        let (mesh, state) = (problem.mesh().ok_or(SimulationError::NeedsMesh)?, state.on(problem)?);
        let shares = problem.shares();
        let Some(settings) = stray else {
            return Self::with_plan(&state, &Body::new(mesh, &shares)?, None);
        };
        let plan = Arc::new(Plan::with_materials(mesh, &shares, settings, &mut |_, _| {})?);
        Self::with_plan(&state, plan.body(), Some(plan.clone()))
    }

    /// `body` and `plan` must be those of the state's problem.
    pub(crate) fn with_plan(state: &State, body: &Body, plan: Option<Arc<Plan>>) -> Result<Self> {
        let problem = state.problem();
        problem.mesh().ok_or(SimulationError::NeedsMesh)?;
        let magnetic =
            body.points().iter().zip(body.weights()).filter(|(_, weight)| **weight > 0.0);
        let bounds = Bounds::around(magnetic.map(|(&point, _)| point));
        let size = bounds.longest_side() * problem.metres();
        let scale = |&tet: &u32| {
            let Material { ms, exchange, anisotropy, cubic, dmi } = problem.material(tet as usize);
            let twisting = if exchange > 0.0 { dmi * dmi / exchange } else { dmi.abs() / size };
            let densities = 2.0 * (anisotropy.k.abs() + cubic.k.abs()) + twisting;
            // Exchange only sets the scale where there is nothing else.
            (densities / ms + f64::from(plan.is_some()) * MU0 * ms)
                .max(1e-4 * exchange / (ms * size * size))
        };
        let mut simulation = Self {
            problem: problem.clone(),
            terms: LocalTerms::new(body, problem),
            m: vec![Vec3::ZERO; body.points().len()],
            applied: problem.field(),
            places: body
                .points()
                .iter()
                .map(|point| (point - bounds.center()) / bounds.longest_side())
                .collect(),
            own_scale: body.mesh_indices().iter().map(scale).fold(1e-12, f64::max),
            notices: notices::of_start(state, body, plan.is_some()),
            stray: plan.map(|plan| StrayField::new(plan, problem.max_ms())).transpose()?,
        };
        // The first call refuses a state that is 0 or not finite, which its directions would hide.
        simulation.set_m(&state.m())?;
        simulation.set_m(&state.directions())?;
        Ok(simulation)
    }

    /// The present m, to be solved, exported or carried to another mesh.
    pub fn state(&self) -> State {
        State::at_vertices(&self.problem, &self.m).expect("m has a vector for each vertex")
    }

    /// m at each vertex. It is 0 in the air.
    pub fn m(&self) -> &[Vec3] {
        &self.m
    }

    /// Takes the direction of a vector at each vertex. One of length 0 points along z.
    pub fn set_m(&mut self, m: &[Vec3]) -> Result<()> {
        check_length("m", m.len(), self.m.len(), "vertices")?;
        let magnetic = || (0..m.len()).filter(|&vertex| self.terms.moments[vertex] > 0.0);
        if let Some(index) = magnetic().find(|&vertex| !m[vertex].is_finite()) {
            return Err(SolveError::NotFinite { what: "m at vertex", index }.into());
        }
        if magnetic().all(|vertex| m[vertex] == Vec3::ZERO) {
            return Err(SimulationError::NoDirection);
        }
        magnetic().for_each(|vertex| self.m[vertex] = m[vertex].normalize_or(Vec3::Z));
        Ok(())
    }

    /// Sets the applied field, which is the same everywhere.
    pub fn set_field(&mut self, field: Vec3) -> Result<()> {
        check_field("field", field)?;
        self.applied = field;
        Ok(())
    }

    /// Goes down the energy until no vertex has more than `torque`, in tesla. The default is 1e-5 of
    /// the strongest field. A state that is only held up by its symmetry gets a notice.
    pub fn relax(&mut self, torque: Option<f64>) -> Result<Outcome> {
        self.run(Protocol::Relax { torque, stable: false, max_iterations: None })
    }

    /// Follows the Landau-Lifshitz-Gilbert equation with the damping `alpha` for `time` seconds, with
    /// a reading at the start and `every` so many seconds.
    pub fn evolve(&mut self, alpha: f64, time: f64, every: f64) -> Result<Outcome> {
        self.run(Protocol::Evolve { alpha, time, every, tolerance: None, relax_first: false })
    }

    /// Relaxes in each of `steps + 1` fields, and then, with `back`, in the same ones in reverse.
    pub fn hysteresis(
        &mut self,
        from: Vec3,
        to: Vec3,
        steps: usize,
        back: bool,
    ) -> Result<Outcome> {
        self.run(Protocol::Hysteresis { from, to, steps, back, torque: None })
    }

    #[doc(hidden)]
    pub fn run(&mut self, protocol: Protocol) -> Result<Outcome> {
        let mut run = Run::new(protocol)?;
        while !run.is_done() {
            run.step(self)?;
        }
        Ok(run.finish(self))
    }

    /// The figures of the present state.
    pub fn reading(&mut self) -> Result<Reading> {
        let fields = self.effective_field()?;
        let Self { terms, m, applied, .. } = &*self;
        let mut energies = terms.energies(m);
        energies.demag = self.stray.as_ref().map_or(0.0, |stray| -0.5 * terms.dot(m, &stray.field));
        let sum =
            |weights: &[f64]| m.iter().zip(weights).map(|(m, weight)| m * weight).sum::<Vec3>();
        energies.zeeman -= applied.dot(sum(&terms.moments));
        let Energies { demag, exchange, anisotropy, dmi, zeeman, total: _ } = energies;
        energies.total = demag + exchange + anisotropy + dmi + zeeman;
        if !energies.total.is_finite() {
            return Err(SimulationError::Overflow);
        }
        let torques = m.iter().zip(fields).map(|(m, field)| m.cross(field).length());
        Ok(Reading {
            time: 0.0,
            field: *applied,
            mean_m: sum(&terms.volumes) / terms.volumes.iter().sum::<f64>(),
            energies,
            torque: torques.fold(0.0, f64::max),
        })
    }

    /// The sum of all fields at each vertex of the magnet.
    pub fn effective_field(&mut self) -> Result<Vec<Vec3>> {
        self.field_of(&self.m.clone())
    }

    pub(super) fn field_of(&mut self, m: &[Vec3]) -> Result<Vec<Vec3>> {
        self.stray.iter_mut().try_for_each(|stray| stray.update(m))?;
        Ok(parallel::map(m.len(), 2048, |vertex| {
            let stray = self.stray.as_ref().map_or(Vec3::ZERO, |stray| stray.field[vertex]);
            (self.terms.field(m, vertex) + stray + self.applied)
                * f64::from(self.terms.moments[vertex] > 0.0)
        }))
    }

    /// The potential in the plan's units, and the stray field, unless there is none.
    pub(crate) fn stray_field(&mut self) -> Result<Option<(&[f64], &[Vec3])>> {
        let Some(stray) = &mut self.stray else { return Ok(None) };
        stray.update(&self.m)?;
        Ok(Some((&stray.u, &stray.field)))
    }

    /// The size of the fields that act on a smooth state.
    pub(super) fn scale(&self) -> f64 {
        self.own_scale + self.applied.length()
    }
}
