//! From an experiment to its problem, its state and its result, redoing only what an edit has changed.

mod anchor; // ties strokes and states from files to their parts
mod error; // why an experiment cannot be solved
mod layer; // one state, on the elements of one part
mod library; // the library's ways to make a problem from a shape, an address or a file
mod open; // what an opened file does to the experiment
mod resolve; // the problem and the state that an experiment stands for
mod simulated; // a simulation's m, to and from the experiment
mod state_file; // a table or a mesh file that holds a state, put on a part

use std::sync::Arc;

pub use error::SessionError;
pub use layer::has_field;
pub use open::Opened;

use resolve::Resolved;

use crate::cancel;
use crate::experiment::{Body, Experiment, FileRef, Files, Part, StateSpec, Unit};
use crate::fmm::Decisions;
use crate::io::{self, InputFile};
use crate::micromagnetics::Simulation;
use crate::problem::{LoadedBody, Problem, ProblemError, State, key_of};
use crate::solver::{self, Settings, SolveError, Stage};
use crate::statics::{Planned, Solved};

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
    resolved: Option<Resolved>,
    /// The last result, with a hash of the inputs that it was asked for with.
    solved: Option<(u64, Solved)>,
}

impl Session {
    /// The last result, unless it had to make room for a plan that then failed.
    pub fn solved(&self) -> Option<&Solved> {
        self.solved.as_ref().map(|(_, solved)| solved)
    }

    /// Generates or reads a body, unless it is at hand. Only an assembly depends on the unit.
    pub fn load(
        &mut self,
        body: &Body,
        unit: Option<Unit>,
    ) -> Result<Arc<LoadedBody>, ProblemError> {
        let loaded = self.body(body, unit)?;
        Ok(self.loaded.insert(loaded).clone())
    }

    fn body(&self, body: &Body, unit: Option<Unit>) -> Result<Arc<LoadedBody>, ProblemError> {
        let key = if body.parts().is_empty() { key_of(body) } else { key_of(&(body, unit)) };
        let wholes = self.loaded.iter().chain(self.solved().map(|solved| solved.problem().body()));
        let mut at_hand = wholes.flat_map(|whole| {
            whole.parts().into_iter().map(|part| part.body).chain([whole.clone()])
        });
        if let Some(same) = at_hand.find(|loaded| loaded.key == key) {
            return Ok(same);
        }
        let mut loaded = match body {
            Body::Shape { shape, resolution, jitter } => {
                LoadedBody::of_shape(shape, *resolution, *jitter)?
            }
            Body::Lattice { lattice, shape, resolution } => {
                LoadedBody::of_lattice(*lattice, shape, *resolution)?
            }
            Body::File { files } => {
                let inputs: Result<Vec<_>, _> = files.iter().map(|file| self.input(file)).collect();
                LoadedBody::of_file(io::read(&inputs?)?)
            }
            Body::Atoms { file } => {
                LoadedBody::of_atoms(&file.name, &io::text(&self.input(file)?)?)?
            }
            Body::Assembly { parts } => {
                let parts = parts.iter().map(|Part { name, body, placement }| {
                    Ok((&name[..], self.body(body, None)?, *placement))
                });
                LoadedBody::assemble(parts, unit.unwrap_or(Unit::Nm))?
            }
        };
        loaded.key = key;
        Ok(Arc::new(loaded))
    }

    fn input(&self, FileRef { name, id }: &FileRef) -> Result<InputFile, ProblemError> {
        let missing = || {
            format!("the file {name:?} is not here: open it again, or ask for the saved experiment")
        };
        let bytes = self.files.get(id).ok_or_else(|| ProblemError::Input(missing()))?;
        Ok(InputFile { name: name.clone(), bytes: bytes.to_vec() })
    }

    /// The problem and the state that an experiment stands for.
    pub fn resolve(&mut self, experiment: &Experiment) -> Result<(Problem, State), SessionError> {
        let state = self.state(experiment, false)?;
        Ok((state.problem().clone(), state))
    }

    /// With `is_simulated`, the state is made ready for a simulation: see `Imported::saturate`.
    fn state(
        &mut self,
        experiment: &Experiment,
        is_simulated: bool,
    ) -> Result<State, SessionError> {
        experiment.check()?;
        let experiment = self.anchored(experiment)?;
        let Experiment { unit, magnetization, materials, micromagnetics, .. } = &*experiment;
        let body = self.load(&experiment.body, *unit)?;
        cancel::check().map_err(SolveError::from)?;
        let has_file = magnetization
            .states()
            .any(|state| matches!(state, StateSpec::Field { .. } | StateSpec::File { .. }));
        let is_saturated = has_file
            && (is_simulated || materials.name.is_some() || !magnetization.simulated.is_empty());
        let under_strokes =
            (&magnetization.state, &magnetization.regions, &magnetization.simulated);
        let key = key_of(&(body.key, unit, under_strokes, materials, is_saturated));
        let resolved = match self.resolved.take_if(|resolved| resolved.key == key) {
            Some(same) => same,
            None => Resolved::new(key, self, &experiment, body, is_saturated)?,
        };
        Ok(self.resolved.insert(resolved).state(&magnetization.strokes, micromagnetics.field)?)
    }

    /// Says in a sentence where the m of the last experiment came from.
    pub fn origin(&self) -> String {
        self.resolved.as_ref().map(Resolved::origin).unwrap_or_default()
    }

    pub fn solve(
        &mut self,
        experiment: &Experiment,
        progress: Progress,
    ) -> Result<&Solved, SessionError> {
        self.solve_as(experiment, false, progress)
    }

    /// The result that a simulation of the experiment starts from.
    pub fn solve_start(
        &mut self,
        experiment: &Experiment,
        progress: Progress,
    ) -> Result<&Solved, SessionError> {
        self.solve_as(experiment, true, progress)
    }

    /// Starts a simulation with the experiment's plan, materials, state and applied field.
    pub fn simulation(
        &mut self,
        experiment: &Experiment,
        progress: Progress,
    ) -> Result<Simulation, SessionError> {
        let solved = self.solve_start(experiment, progress)?;
        let plan = experiment.micromagnetics.demag.then(|| solved.planned.plan.clone());
        Ok(Simulation::with_plan(&solved.state, solved.plan().body(), plan)?)
    }

    fn solve_as(
        &mut self,
        experiment: &Experiment,
        is_simulated: bool,
        progress: Progress,
    ) -> Result<&Solved, SessionError> {
        let Experiment {
            body,
            unit,
            magnetization,
            materials,
            micromagnetics,
            solver,
            threads: _,
            mode: _,
            view: _,
        } = experiment;
        let key = key_of(&(
            body,
            unit,
            magnetization,
            materials,
            micromagnetics.field,
            solver,
            is_simulated,
        ));
        experiment.check()?;
        if self.solved.as_ref().is_none_or(|(old, _)| *old != key) {
            progress("Mesh", 0.0);
            let state = self.state(experiment, is_simulated)?;
            let settings = Settings { method: experiment.method(), ..*solver };
            let planned = self.plan(state.problem(), settings, progress)?;
            match &mut self.solved {
                // An edit such as another exchange leaves the stray field, and its integrals, as they are.
                Some((old, solved))
                    if solved.planned.key == planned.key && solved.holds_for(&state) =>
                {
                    (*old, solved.state) = (key, state);
                }
                _ => {
                    progress("Solve", 0.0);
                    self.solved = Some((key, Solved::with_plan(state, planned)?));
                }
            }
        }
        Ok(self.solved().expect("it has just been solved"))
    }

    fn plan(
        &mut self,
        problem: &Problem,
        settings: Settings,
        progress: Progress,
    ) -> Result<Arc<Planned>, SolveError> {
        let key = Planned::key(problem, settings);
        if let Some(solved) = self.solved().filter(|solved| solved.planned.key == key) {
            return Ok(solved.planned.clone());
        }
        self.solved.take_if(|(_, solved)| solved.plan().report().bytes > LARGEST_KEPT_PLAN);

        let mut build = || {
            Planned::new(problem, settings, &mut |stage: Stage, done| progress(stage.name(), done))
        };
        let kept = self.solved().map_or(0, |solved| solved.plan().report().bytes as u64);
        let planned = match build() {
            Err(SolveError::TooLarge { needed, available, .. }) if needed <= available + kept => {
                self.solved = None;
                build()
            }
            outcome => outcome,
        };
        planned.map(Arc::new)
    }

    /// The tree and the lists that solving the experiment by an FMM would run, without integrals.
    pub fn decide(&mut self, experiment: &Experiment) -> Result<Decisions, SessionError> {
        let (problem, _) = self.resolve(experiment)?;
        let body = match problem.mesh() {
            Some(mesh) => solver::Body::new(mesh, &problem.shares())?,
            None => solver::Body::of_dipoles(problem.body().points())?,
        };
        Ok(body.decide(&experiment.solver)?)
    }
}
