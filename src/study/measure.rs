use serde::{Deserialize, Serialize};
use web_time::Instant;

use super::{Run, cube, standard};
use crate::experiment::words::name_of;
use crate::mesh::Vec3;
use crate::problem::ProblemError;
use crate::session::{Progress, Session, SessionError};
use crate::solver::{Body, Magnetization, SolveError, Stage, lumped_energy};
use crate::statics::{Planned, Solved};

/// What is quicker than this is timed again, since its first time is mostly noise and cold caches.
const LONG_SECONDS: f64 = 0.5;
/// A browser's clock may tick only once a millisecond, so short work is timed in batches.
const BATCH_SECONDS: f64 = 0.01;
const BATCHES: usize = 3;
const TETS_AT_ONCE: usize = 1 << 15;

/// What a run measures, beyond what every solve reports.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Task {
    Solve,
    Time,
    TimeAndError,
    DirectEnergy,
    /// No solve: the lumped energy of the cube's exact potential.
    Optimum,
    Simulate(standard::Case),
}

/// One of the two is there.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Outcome {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub measured: Option<Measured>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub refused: Option<String>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Measured {
    pub vertices: usize,
    pub threads: usize,
    pub setup_s: Option<f64>,
    /// The time for u alone, from a plan that is at hand.
    pub potential_s: Option<f64>,
    pub bytes: Option<usize>,
    /// The bytes by what holds them.
    pub storage: Vec<(String, usize)>,
    pub precision: Option<String>,
    /// The reduced energy from the lumped H.
    pub energy_reduced: Option<f64>,
    /// The reduced energy from the direct H.
    pub energy_direct: Option<f64>,
    /// The relative L2 error of u against the direct sum, at a sample of vertices.
    pub error: Option<f64>,
    /// What a simulation gave, as x and y of its chart.
    #[serde(default)]
    pub curve: Vec<[f64; 2]>,
}

impl Outcome {
    pub(super) fn refusal(reason: String) -> Self {
        Self { measured: None, refused: Some(reason) }
    }
}

pub fn run(run: &Run, session: &mut Session, progress: Progress) -> Result<Outcome, SessionError> {
    let measured = match run.task {
        Task::Optimum => optimum(run, session),
        Task::Simulate(case) => standard::measure(case, run, session, progress),
        _ => solve(run, session, progress),
    };
    match measured {
        Ok(measured) => Ok(Outcome { measured: Some(measured), refused: None }),
        Err(SessionError::Problem(ProblemError::Solve(
            refusal @ (SolveError::TooLarge { .. } | SolveError::TooManyPairs { .. }),
        ))) => Ok(Outcome::refusal(refusal.to_string())),
        Err(error) => Err(error),
    }
}

fn solve(run: &Run, session: &mut Session, progress: Progress) -> Result<Measured, SessionError> {
    let solved = session.solve(&run.experiment, progress)?;
    let summary = solved.summary();
    let is_timed = matches!(run.task, Task::Time | Task::TimeAndError);
    let times = is_timed.then(|| {
        progress("Timing", 0.0);
        best_times(solved)
    });
    let energy_direct = (run.task == Task::DirectEnergy).then(|| direct_energy(solved, progress));
    Ok(Measured {
        vertices: summary.vertices,
        threads: summary.threads,
        setup_s: times.map(|[setup, _]| setup),
        potential_s: times.map(|[_, potential]| potential),
        bytes: Some(summary.bytes),
        storage: summary.storage.iter().map(|held| (held.name.into(), held.bytes)).collect(),
        precision: Some(name_of(&summary.precision)),
        energy_reduced: summary.energy_reduced,
        energy_direct: energy_direct.transpose()?,
        error: (run.task == Task::TimeAndError).then(|| solved.sampled_error(None).error),
        curve: Vec::new(),
    })
}

/// The seconds for the plan, and for a potential from it.
pub fn best_times(solved: &Solved) -> [f64; 2] {
    let plan = solved.plan();
    let mut replan = || Planned::plan(solved.problem(), plan.settings(), &mut |_, _| {}).is_ok();
    let setup = best_time(solved.planned.seconds, &mut replan);
    let stages = solved.timings.iter().filter(|timing| timing.stage != Stage::Lumping);
    let first = stages.map(|timing| timing.seconds).sum();
    [setup, best_time(first, &mut || plan.potential_of(&solved.sources).is_ok())]
}

/// `work` says whether it succeeded: a second plan may not fit beside the first.
fn best_time(first: f64, work: &mut dyn FnMut() -> bool) -> f64 {
    let mut best = if first < BATCH_SECONDS { f64::INFINITY } else { first };
    let mut spent = first;
    for _ in 0..BATCHES {
        if spent > LONG_SECONDS {
            break;
        }
        let (start, mut count, mut seconds) = (Instant::now(), 0.0, 0.0);
        while seconds < BATCH_SECONDS {
            if !work() {
                return first;
            }
            (count, seconds) = (count + 1.0, start.elapsed().as_secs_f64());
        }
        best = best.min(seconds / count);
        spent += seconds;
    }
    best
}

/// -1/2 of the integral of M . H, over Ms^2 V. H is singular on the body's edges, so it is taken at
/// four points inside each tetrahedron, by the rule that is exact for quadratics.
fn direct_energy(solved: &Solved, progress: Progress) -> Result<f64, SolveError> {
    let (body, field) = (solved.plan().body(), solved.plan().field_of(&solved.sources)?);
    let inside = |values: &[Vec3], corners: [u32; 4]| {
        let values = corners.map(|corner| values[corner as usize]);
        let mean = values.iter().sum::<Vec3>() / 4.0;
        values.map(|value| mean.lerp(value, 0.2_f64.sqrt()))
    };
    let (tets, mut energy, mut volume) = (body.magnetic_tets(), 0.0, 0.0);
    for start in (0..tets.len()).step_by(TETS_AT_ONCE) {
        progress("Direct H", start as f64 / tets.len() as f64);
        let batch = start..tets.len().min(start + TETS_AT_ONCE);
        let points = batch.clone().flat_map(|tet| inside(body.points(), tets[tet]));
        let probes = field.at(&points.collect::<Vec<_>>())?;
        for (tet, probes) in batch.zip(probes.chunks(4)) {
            let m = inside(solved.sources.vertex_means(), tets[tet]);
            let mean = m.iter().zip(probes).map(|(m, probe)| m.dot(probe.h)).sum::<f64>() / 4.0;
            let size = body.tet(tets[tet]).volume();
            energy -= 0.5 * body.ms()[tet] * mean * size;
            volume += size;
        }
    }
    Ok(energy / volume)
}

fn optimum(run: &Run, session: &mut Session) -> Result<Measured, SessionError> {
    let loaded = session.load(&run.experiment.body, run.experiment.unit)?;
    let mesh = loaded.mesh().ok_or(SolveError::NeedsTetrahedra)?;
    let body = Body::new(mesh, &vec![1.0; mesh.tets().len()])?;
    let exact = |&point: &Vec3| cube::SIDE * cube::cube_potential(point / cube::SIDE);
    let u: Vec<f64> = mesh.points().iter().map(exact).collect();
    let energy = lumped_energy(&body, &Magnetization::continuous(vec![Vec3::Z; u.len()]), &u);
    Ok(Measured {
        vertices: u.len(),
        threads: rayon::current_num_threads(),
        energy_reduced: Some(energy / cube::SIDE.powi(3)),
        ..Measured::default()
    })
}
