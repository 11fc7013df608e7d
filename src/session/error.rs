use crate::experiment::ExperimentError;
use crate::experiment::saved::SavedError;
use crate::io::ReadError;
use crate::magnetization::{FormulaError, PresetError};
use crate::mesh::shapes::{MAX_GENERATED, ShapeError};
use crate::micromagnetics::SimulationError;
use crate::solver::SolveError;

#[derive(Debug, thiserror::Error)]
pub enum SessionError {
    #[error(transparent)]
    Experiment(#[from] ExperimentError),
    #[error(transparent)]
    Shape(#[from] ShapeError),
    #[error(transparent)]
    Preset(#[from] PresetError),
    #[error(transparent)]
    Formula(#[from] FormulaError),
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error(transparent)]
    Solve(#[from] SolveError),
    #[error(transparent)]
    Simulation(#[from] SimulationError),
    #[error("{name} cannot be opened: {cause}")]
    Saved { name: String, cause: SavedError },
    #[error("the file {0:?} is not here: open it again, or ask for the saved experiment")]
    MissingFile(String),
    #[error(
        "{0} is JSON, but neither an experiment nor a trace: open a mesh, or a saved experiment"
    )]
    ForeignJson(String),
    #[error("there is no {what} named {name:?}: {}", choices(what, known))]
    UnknownName { what: &'static str, name: String, known: Vec<String> },
    #[error("{name} cannot be used: {fault}")]
    Table { name: String, fault: String },
    #[error("OVF holds a grid of equal cells, and this body is none: export VTU or CSV")]
    NoGrid,
    #[error("Ms is 0 everywhere, so nothing is magnetic: give a region an Ms above 0")]
    NothingMagnetic,
    #[error("every atom in {0} has the moment 0: give some a moment")]
    NoMoments(String),
    #[error(
        "{state} gives m{axis} = {value} at vertex {vertex}, where x, y, z = {place}: \
         make it finite there"
    )]
    NotFinite { state: String, axis: char, value: f64, vertex: usize, place: String },
    #[error("the result overflows: scale m to a length of about 1, and let Ms carry its size")]
    Overflow,
    #[error("this method builds no octree: use the method tet or dipole")]
    NoOctree,
    #[error(
        "atoms from a file have no volume, and so no demagnetizing tensor: use a mesh or a lattice"
    )]
    NoTensor,
    #[error("the parts have more than {MAX_GENERATED} vertices in all: lower the resolution")]
    LargeAssembly,
}

fn choices(what: &str, known: &[String]) -> String {
    const SHOWN: usize = 20;
    let names: Vec<_> = known.iter().take(SHOWN).map(|name| format!("{name:?}")).collect();
    match known.len() {
        0 => format!("this body has no {what}s"),
        1..=SHOWN => format!("use {}", names.join(" or ")),
        count => format!("use {}, or one of {} more", names.join(", "), count - SHOWN),
    }
}
