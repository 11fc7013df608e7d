use super::direct::Direct;
use super::lumping::{Lumping, Weighting, field_and_energy, lumped_field};
use super::report::{Monitor, Stopwatch};
use super::{
    Body, Engine, Field, Holding, Integrals, Magnetization, Method, Precision, Probe, Report,
    Settings, SolveError, Stage, Timing, dipole_fmm, fem_bem, integrate, tet_fmm,
};
use crate::cancel;
use crate::fmm::Decisions;
use crate::mesh::{Mesh, Vec3};
use crate::parallel;

/// All that depends on the mesh and the settings, but not on the magnetization.
///
/// Lengths are in the mesh's own unit, and mu0 is 1. Planning and solving run on rayon's current
/// pool, whose size changes the time and never the result.
pub struct Plan {
    body: Body,
    settings: Settings,
    engine: Box<dyn Engine>,
    /// Only an FMM that solves in f32 stores its stencils. Other plans lump H anew each time, in f64.
    lumping: Option<Lumping<f32>>,
    report: Report,
}

/// The results for one magnetization.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// The potential at each vertex.
    pub u: Vec<f64>,
    /// H = -grad u at each vertex: lumped on a mesh, and direct between bare dipoles.
    pub h: Vec<Vec3>,
    pub energy: f64,
    /// E / (Ms^2 V), with the largest Ms and the magnetic volume. NaN for bare dipoles, which have
    /// neither.
    pub energy_reduced: f64,
    pub timings: Vec<Timing>,
}

impl Plan {
    /// Plans for a body with Ms = 1.
    pub fn new(mesh: &Mesh, settings: Settings) -> Result<Self, SolveError> {
        Self::with_materials(mesh, &vec![1.0; mesh.tets().len()], settings, &mut |_, _| {})
    }

    /// Plans with an Ms for each tetrahedron, 0 for air. `progress` is called on this thread, with
    /// the stage and how much of it is done, from 0 to 1.
    pub fn with_materials(
        mesh: &Mesh,
        ms: &[f64],
        settings: Settings,
        progress: &mut dyn FnMut(Stage, f64),
    ) -> Result<Self, SolveError> {
        let monitor = Monitor { watch: Stopwatch::start(), progress };
        Self::of_body(Body::new(mesh, ms)?, settings, None, monitor)
    }

    /// Plans for point dipoles, such as atoms. Each m is then a moment. [`Method::Direct`] sums
    /// over all pairs, and both FMMs are the dipole one.
    pub fn of_dipoles(positions: &[Vec3], settings: Settings) -> Result<Self, SolveError> {
        let monitor = Monitor { watch: Stopwatch::start(), progress: &mut |_, _| {} };
        Self::of_body(Body::of_dipoles(positions)?, settings, None, monitor)
    }

    /// Plans with a fixed storage precision, instead of choosing one from the accuracy.
    pub(crate) fn at_precision(
        body: &Body,
        settings: Settings,
        precision: Precision,
    ) -> Result<Self, SolveError> {
        let monitor = Monitor { watch: Stopwatch::start(), progress: &mut |_, _| {} };
        Self::of_body(body.clone(), settings, Some(precision), monitor)
    }

    fn of_body(
        body: Body,
        settings: Settings,
        precision: Option<Precision>,
        mut monitor: Monitor,
    ) -> Result<Self, SolveError> {
        settings.check()?;
        let engine: Box<dyn Engine> = match settings.method {
            Method::Direct => Box::new(Direct),
            Method::FemBem => fem_bem::plan(&body, &mut monitor)?,
            Method::Tet | Method::Dipole => {
                let tree = monitor.stage(Stage::Tree, |_| body.octree(&settings))?;
                let decisions =
                    monitor.stage(Stage::Traversal, |_| Decisions::new(tree, settings.mac()))??;
                if body.is_dipoles(settings.method) {
                    dipole_fmm::plan(&body, decisions, &settings, &mut monitor)?
                } else {
                    tet_fmm::plan(&body, decisions, &settings, precision, &mut monitor)?
                }
            }
        };
        let (near_pairs, m2l_pairs) = match engine.decisions().map(|d| &d.interactions) {
            Some(lists) => (lists.near_pairs, lists.m2l_pairs()),
            None if settings.method == Method::Direct => ((body.points().len() as u64).pow(2), 0),
            None => (0, 0),
        };
        let mut storage = engine.storage();
        let is_stored =
            body.is_mesh() && settings.method.has_tree() && engine.precision() != Precision::Double;
        let lumping = is_stored
            .then(|| monitor.stage(Stage::Stencils, |_| Lumping::new(&body, Weighting::Volume)))
            .transpose()?;
        if let Some(lumping) = &lumping {
            storage.push(Holding { name: "Stencils of H", bytes: lumping.bytes() });
        }
        storage.push(Holding { name: "Mesh", bytes: body.bytes() });
        let report = Report {
            near_pairs,
            m2l_pairs,
            bytes: storage.iter().map(|holding| holding.bytes).sum(),
            storage,
            timings: monitor.watch.timings,
            precision: engine.precision(),
            flat_tets: body.flat_tets(),
        };
        Ok(Self { body, settings, engine, lumping, report })
    }

    /// The potential at each vertex, for a vector `m` at each. The magnetization is Ms times m.
    pub fn potential(&self, m: &[Vec3]) -> Result<Vec<f64>, SolveError> {
        self.potential_of(&Magnetization::at_vertices(self, m)?)
    }

    /// The potential, with H and the energy.
    pub fn solve(&self, m: &[Vec3]) -> Result<Solution, SolveError> {
        self.solution_of(&Magnetization::at_vertices(self, m)?)
    }

    /// The field of `m`, to be asked for at any points, as often as needed.
    pub fn field(&self, m: &[Vec3]) -> Result<Field, SolveError> {
        self.field_of(&Magnetization::at_vertices(self, m)?)
    }

    /// [`Self::potential`] for an m that may jump.
    pub fn potential_of(&self, m: &Magnetization) -> Result<Vec<f64>, SolveError> {
        self.timed_potential(m, &mut Stopwatch::unread())
    }

    /// [`Self::solve`] for an m that may jump.
    pub fn solution_of(&self, m: &Magnetization) -> Result<Solution, SolveError> {
        let mut watch = Stopwatch::start();
        let u = self.timed_potential(m, &mut watch)?;
        let (h, energy, energy_reduced) = if self.body.is_mesh() {
            let (h, energy) = field_and_energy(&self.body, m, &u, || match &self.lumping {
                Some(lumping) => lumping.field(&u),
                None => lumped_field(&self.body, Weighting::Volume, &u),
            });
            (h, energy, energy / self.body.energy_scale())
        } else {
            let probes = self.field_of(m)?.at(self.body.points())?;
            let h: Vec<Vec3> = probes.iter().map(|probe| probe.h).collect();
            let energy =
                -0.5 * m.vertex_means().iter().zip(&h).map(|(m, &h)| m.dot(h)).sum::<f64>();
            (h, energy, f64::NAN)
        };
        watch.lap(Stage::Lumping);
        Ok(Solution { u, h, energy, energy_reduced, timings: watch.timings })
    }

    /// [`Self::field`] for an m that may jump.
    pub fn field_of(&self, m: &Magnetization) -> Result<Field, SolveError> {
        m.check(&self.body)?;
        Ok(Field::new(&self.body, &self.settings, m)?)
    }

    /// The energy as an integral, with each region's energy, force and torque.
    ///
    /// `regions` gives each of the mesh's tetrahedra a number below [`Integrals::MAX_REGIONS`].
    /// Without it, the whole mesh is one region.
    pub fn integrate(
        &self,
        m: &Magnetization,
        regions: Option<&[u32]>,
    ) -> Result<Integrals, SolveError> {
        if !self.body.is_mesh() {
            return Err(SolveError::NeedsTetrahedra);
        }
        integrate(self, m, &self.potential_of(m)?, regions, &mut |_| {})
    }

    /// u and the direct H at points inside or outside the body. See [`Field`].
    pub fn probe(&self, m: &[Vec3], points: &[Vec3]) -> Result<Vec<Probe>, SolveError> {
        self.field(m)?.at(points)
    }

    /// The relative L2 error of `u`, which this plan gave for `m`, against the direct sum at up to
    /// `samples` vertices. A mesh is summed exactly even for the dipole method, so that the error
    /// includes that of lumping.
    ///
    /// # Panics
    /// If `m` or `u` has fewer values than there are vertices.
    pub fn sampled_error(&self, m: &[Vec3], u: &[f64], samples: usize) -> f64 {
        self.sampled_error_of(&Magnetization::continuous(m.to_vec()), u, samples)
    }

    pub(crate) fn sampled_error_of(&self, m: &Magnetization, u: &[f64], samples: usize) -> f64 {
        let mut vertices: Vec<usize> = (0..self.body.points().len()).collect();
        let mut random = fastrand::Rng::with_seed(1);
        for at in 0..samples.min(vertices.len()) {
            let other = random.u32(at as u32..vertices.len() as u32);
            vertices.swap(at, other as usize);
        }
        vertices.truncate(samples);
        let points: Vec<Vec3> = vertices.iter().map(|&vertex| self.body.points()[vertex]).collect();
        let direct = Field::exact(&self.body, m, !self.body.is_mesh());
        let Ok(exact) = direct.at(&points) else { return f64::NAN };
        let miss: f64 = vertices.iter().zip(&exact).map(|(&v, p)| (u[v] - p.u).powi(2)).sum();
        if miss == 0.0 { 0.0 } else { (miss / exact.iter().map(|p| p.u * p.u).sum::<f64>()).sqrt() }
    }

    /// The work and the memory that went into the plan.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// The settings that the plan was made with.
    pub fn settings(&self) -> Settings {
        self.settings
    }

    /// The tree and the lists that each solve runs. Only the two FMMs have any.
    #[doc(hidden)]
    pub fn decisions(&self) -> Option<&Decisions> {
        self.engine.decisions()
    }

    #[doc(hidden)]
    pub fn body(&self) -> &Body {
        &self.body
    }

    fn timed_potential(
        &self,
        m: &Magnetization,
        watch: &mut Stopwatch,
    ) -> Result<Vec<f64>, SolveError> {
        m.check(&self.body)?;
        let mut potential = |m| {
            let u = parallel::in_pool(|| self.engine.potential(&self.body, m, watch))?;
            Ok(cancel::check().map(|()| u)?)
        };
        let sizes = m.vertex_means().iter().map(|m| m.abs());
        let largest = sizes.fold(Vec3::ZERO, Vec3::max).max_element();
        if (1e-3..1e3).contains(&largest) || largest < 1e-250 {
            return potential(m);
        }
        // An atom's moment is 1e-23 in SI units, which f32 could not carry through.
        let shrunk = m.scaled(largest.recip());
        potential(&shrunk).map(|u| u.into_iter().map(|u| u * largest).collect())
    }
}
