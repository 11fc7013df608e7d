use crate::experiment::saved::SavedError;
use crate::experiment::{EditError, ExperimentError};
use crate::micromagnetics::SimulationError;
use crate::problem::ProblemError;

#[derive(Debug, thiserror::Error)]
pub enum SessionError {
    #[error(transparent)]
    Experiment(#[from] ExperimentError),
    #[error(transparent)]
    Edit(#[from] EditError),
    #[error(transparent)]
    Problem(ProblemError),
    #[error(transparent)]
    Simulation(#[from] SimulationError),
    #[error("{name} cannot be opened: {cause}")]
    Saved { name: String, cause: SavedError },
    #[error("{name} cannot be used: {fault}")]
    File { name: String, fault: String },
    #[error(
        "{0} is JSON, but neither an experiment nor a trace: open a mesh, or a saved experiment"
    )]
    ForeignJson(String),
    #[error(
        "{state} gives m{axis} = {value} at vertex {vertex}, where x, y, z = {place}: \
         make it finite there"
    )]
    NotFinite { state: String, axis: char, value: f64, vertex: usize, place: String },
}

impl<E: Into<ProblemError>> From<E> for SessionError {
    fn from(error: E) -> Self {
        Self::Problem(error.into())
    }
}
