//! Experiment to mesh to plan to solution, in SI, redoing only the stages whose inputs changed.

mod assembly; // several parts, as one mesh
mod decide; // the decisions alone, without a plan
mod error; // why an experiment cannot be solved
mod export; // results as files
mod info; // what was understood of the body
mod integrated; // energy, force and torque by region, in SI
mod layer; // one state, on the elements that it covers
mod loaded_body; // the body, generated or read
mod magnet; // Ms and m, from all the layers
mod materials; // Ms per tetrahedron
mod open; // what an opened file does to the experiment
mod overlap; // bodies that take up the same space
mod probes; // the result anywhere in space
mod simulate; // the result as the start of a simulation, and back
mod solved; // the result, in SI
mod summary; // the result's figures
mod table; // a table's vectors, put on the body

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use serde::Serialize;
use web_time::Instant;

pub use error::SessionError;
pub use export::Export;
pub use info::Info;
pub use integrated::{Integrated, RegionResult};
pub use loaded_body::{Geometry, LengthUnit, LoadedBody};
pub use magnet::Magnet;
pub use open::Opened;
pub use probes::Probed;
pub use solved::{Planned, SampledError, Solved};
pub use summary::Summary;

pub use crate::sampling::MU0;

use overlap::Overlap;

use crate::cancel;
use crate::experiment::{Body, Experiment, Files, State, Unit};
use crate::solver::{Settings, SolveError, Stage};

/// A plan up to this size is kept while the next one is built, so that Cancel can go back to it.
const LARGEST_KEPT_PLAN: usize = 640 << 20;

/// Gets a stage's name, and how far along it is from 0 to 1.
pub type Progress<'a> = &'a mut dyn FnMut(&str, f64);

/// After a failure, the previous experiment still solves to the same result.
#[derive(Default)]
pub struct Session {
    pub files: Files,
    /// The body that was asked for last, which may never have been solved.
    loaded: Option<Arc<LoadedBody>>,
    solved: Option<Solved>,
}

impl Session {
    /// The last result, unless it had to make room for a plan that then failed.
    pub fn solved(&self) -> Option<&Solved> {
        self.solved.as_ref()
    }

    /// Generates or reads a body, unless it is at hand. Only an assembly depends on the unit.
    pub fn load(
        &mut self,
        body: &Body,
        unit: Option<Unit>,
    ) -> Result<Arc<LoadedBody>, SessionError> {
        let key = if body.parts().is_empty() { key_of(body) } else { key_of(&(body, unit)) };
        let mut at_hand = self.loaded.iter().chain(self.solved.iter().map(|s| &s.loaded));
        let loaded = match at_hand.find(|loaded| loaded.key == key) {
            Some(loaded) => loaded.clone(),
            None => Arc::new(LoadedBody::new(body, unit, &self.files)?.with_key(key)),
        };
        Ok(self.loaded.insert(loaded).clone())
    }

    pub fn solve(
        &mut self,
        experiment: &Experiment,
        progress: Progress,
    ) -> Result<&Solved, SessionError> {
        experiment.check()?;
        let Experiment {
            body,
            unit,
            magnetization,
            materials,
            micromagnetics: _,
            solver,
            threads: _,
            mode: _,
            view: _,
        } = experiment;
        let key = key_of(&(body, unit, magnetization, materials, solver));
        let solved = match self.solved.take_if(|solved| solved.key == key) {
            Some(same) => same,
            None => {
                progress("Mesh", 0.0);
                let loaded = self.load(body, *unit)?;
                cancel::check().map_err(SolveError::from)?;
                let magnet = self.magnet(&loaded, experiment)?;
                let settings = Settings { method: experiment.method(), ..*solver };
                let planned = self.plan(&loaded, &magnet, settings, progress)?;
                progress("Solve", 0.0);
                Solved::new(key, experiment, loaded, magnet, planned, self.solved.as_ref())?
            }
        };
        Ok(self.solved.insert(solved))
    }

    fn magnet(
        &self,
        loaded: &LoadedBody,
        experiment: &Experiment,
    ) -> Result<Arc<Magnet>, SessionError> {
        let Experiment { magnetization, materials, .. } = experiment;
        let key = {
            // A table's positions may be in metres.
            let has_table = magnetization.states().any(|state| matches!(state, State::Csv { .. }));
            let unit = experiment.unit.filter(|_| has_table);
            key_of(&(
                loaded.key,
                unit,
                &magnetization.state,
                &magnetization.regions,
                &magnetization.simulated,
                materials,
            ))
        };
        match self.solved.as_ref().filter(|solved| solved.magnet.key == key) {
            Some(solved) => Ok(solved.magnet.clone()),
            None => Ok(Arc::new(Magnet::new(key, loaded, experiment, &self.files)?)),
        }
    }

    /// A plan knows only the ratios of Ms and no unit, so it outlives a change of either scale.
    fn plan(
        &mut self,
        loaded: &LoadedBody,
        magnet: &Magnet,
        settings: Settings,
        progress: Progress,
    ) -> Result<Arc<Planned>, SessionError> {
        let is_mesh = loaded.mesh().is_some();
        let key = key_of(&(loaded.key, is_mesh.then_some(magnet.shares_key), settings));
        if let Some(solved) = self.solved.as_ref().filter(|solved| solved.planned.key == key) {
            return Ok(solved.planned.clone());
        }
        self.solved.take_if(|solved| solved.plan().report().bytes > LARGEST_KEPT_PLAN);

        let start = Instant::now();
        let mut progress = |stage: Stage, done| progress(stage.name(), done);
        let mut build = || loaded.plan(&magnet.shares(), settings, &mut progress);
        let kept = self.solved().map_or(0, |solved| solved.plan().report().bytes as u64);
        let plan = match build() {
            Err(SolveError::TooLarge { needed, available, .. }) if needed <= available + kept => {
                self.solved = None;
                build()?
            }
            outcome => outcome?,
        };
        let seconds = start.elapsed().as_secs_f64();
        let overlap = loaded.mesh().and_then(|mesh| Overlap::find(mesh, &magnet.ms));
        cancel::check().map_err(SolveError::from)?;
        Ok(Arc::new(Planned { key, plan: Arc::new(plan), seconds, overlap }))
    }
}

/// Equal inputs have equal keys, in every worker that runs the same build.
pub(crate) fn key_of(inputs: &impl Serialize) -> u64 {
    let mut hasher = DefaultHasher::new();
    serde_json::to_vec(inputs).expect("every key is a string").hash(&mut hasher);
    hasher.finish()
}
