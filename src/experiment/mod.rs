//! The one value behind a link, a saved file, a lesson step, undo and the command line's flags.

pub mod address; // words in a query, and the rest compressed behind them
mod edit; // the one way to change an experiment
mod files; // opened files, by a hash of their bytes
mod magnetization; // the states, strokes and simulated states that make up m
mod materials; // the properties that are set for the body and its regions
mod part; // the parts of an assembly, and their edits
pub mod saved; // the experiment file
pub mod upgrade; // the layout of version 1
pub mod words; // the command line's and the address's vocabulary

use serde::{Deserialize, Serialize};

pub(crate) use edit::in_frame;
pub use edit::{Edit, EditError, Shared};
pub use files::{FileRef, Files};
pub use magnetization::{Assumption, Fit, Magnetization, RegionState, Simulated, StateSpec};
pub use materials::{Materials, RegionMaterial};
pub use part::{MAX_PARTS, Part};

pub use crate::problem::Unit;

use crate::catalog::{OutOfRange, number};
use crate::magnetization::{Formula, FormulaError, PresetError};
use crate::mesh::Vec3;
use crate::mesh::shapes::{Lattice, Shape, ShapeError, ShapeKind};
use crate::micromagnetics::check_alpha;
use crate::problem::check_field;
use crate::solver::{Accuracy, Method, Settings, SolveError};

pub const DEFAULT_RESOLUTION: usize = 16;
pub const MAX_THREADS: usize = 256;

#[derive(Debug, thiserror::Error)]
pub enum ExperimentError {
    #[error(transparent)]
    Shape(#[from] ShapeError),
    #[error(transparent)]
    Preset(#[from] PresetError),
    #[error(transparent)]
    Formula(#[from] FormulaError),
    #[error(transparent)]
    Settings(#[from] SolveError),
    #[error(transparent)]
    Range(#[from] OutOfRange),
    #[error("Ms is {}: it must be 0, or from 1e-15 to 1e15 A/m", number(*.0))]
    Ms(f64),
    #[error("the number of threads is {0}: it must be from 1 to {MAX_THREADS}")]
    Threads(usize),
    #[error("stroke {} needs a radius above 0 and a direction: correct or remove it", .0 + 1)]
    Stroke(usize),
    #[error(
        "a stroke or a simulated state belongs to {0:?}, which is no part: correct or remove it"
    )]
    UnknownPart(String),
    #[error("the assembly has {0} parts: use from 1 to {MAX_PARTS}")]
    PartCount(usize),
    #[error("the part {name:?} cannot be used: {fault}")]
    Part { name: String, fault: &'static str },
}

/// What the user has said. Only [`Experiment::apply`] changes it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default, deny_unknown_fields)]
pub struct Experiment {
    pub body: Body,
    /// The unit of the body's lengths. If it is not given, the session assumes one.
    pub unit: Option<Unit>,
    pub magnetization: Magnetization,
    pub materials: Materials,
    pub micromagnetics: Micromagnetics,
    pub solver: Settings,
    /// If the number is not given, the solver uses a thread for each core.
    pub threads: Option<usize>,
    /// The page's mode, if it is not the one that the page opens in.
    pub mode: Option<String>,
    /// Whatever the page wants restored, such as the camera. Rust only carries it.
    #[cfg_attr(test, ts(type = "{ [key in string]: Json }"))]
    pub view: serde_json::Map<String, serde_json::Value>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "lowercase", deny_unknown_fields)]
pub enum Body {
    Shape {
        shape: Shape,
        resolution: usize,
        #[serde(default)]
        jitter: f64,
    },
    /// One mesh file, or a TetGen pair.
    File {
        files: Vec<FileRef>,
    },
    Lattice {
        lattice: Lattice,
        shape: Shape,
        resolution: usize,
    },
    /// A CSV file of positions and moments.
    Atoms {
        file: FileRef,
    },
    /// Several bodies, whose lengths are in the experiment's unit.
    Assembly {
        parts: Vec<Part>,
    },
}

/// The conditions of a simulation.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default, deny_unknown_fields)]
pub struct Micromagnetics {
    /// The applied mu0 H, in tesla.
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub field: Vec3,
    /// Gilbert's damping.
    pub alpha: f64,
    /// Whether the stray field acts.
    pub demag: bool,
}

impl Default for Micromagnetics {
    fn default() -> Self {
        Self { field: Vec3::ZERO, alpha: 0.1, demag: true }
    }
}

impl Default for Body {
    fn default() -> Self {
        let shape = Shape::new(ShapeKind::Box, &[100.0; 3]);
        Self::Shape { shape, resolution: DEFAULT_RESOLUTION, jitter: 0.0 }
    }
}

impl Body {
    /// Empty unless it is an assembly.
    pub fn parts(&self) -> &[Part] {
        if let Self::Assembly { parts } = self { parts } else { &[] }
    }

    /// None unless the body is generated from one shape.
    pub fn shape(&self) -> Option<&Shape> {
        match self {
            Self::Shape { shape, .. } | Self::Lattice { shape, .. } => Some(shape),
            Self::File { .. } | Self::Atoms { .. } | Self::Assembly { .. } => None,
        }
    }

    fn check(&self) -> Result<(), ExperimentError> {
        match self {
            Self::Shape { shape, resolution, jitter } => {
                Ok(shape.check_mesh(*resolution, *jitter)?)
            }
            Self::Lattice { lattice, shape, resolution } => Ok(lattice.check(shape, *resolution)?),
            Self::File { .. } | Self::Atoms { .. } => Ok(()),
            Self::Assembly { parts } => Part::check_all(parts),
        }
    }

    fn files(&self) -> Vec<&FileRef> {
        match self {
            Self::File { files } => files.iter().collect(),
            Self::Atoms { file } => vec![file],
            Self::Shape { .. } | Self::Lattice { .. } => Vec::new(),
            Self::Assembly { parts } => parts.iter().flat_map(|part| part.body.files()).collect(),
        }
    }
}

impl Experiment {
    /// Refuses whatever is out of range, as far as that shows without the files.
    pub fn check(&self) -> Result<(), ExperimentError> {
        self.body.check()?;
        for state in self.magnetization.states() {
            match state {
                StateSpec::Preset(preset) => drop(preset.checked_values()?),
                StateSpec::Formula { text, .. } => drop(Formula::parse(text)?),
                StateSpec::Field { .. } | StateSpec::File { .. } => {}
            }
        }
        let Magnetization { strokes, simulated, .. } = &self.magnetization;
        if let Some(stroke) = strokes.iter().position(|stroke| !stroke.is_valid()) {
            return Err(ExperimentError::Stroke(stroke));
        }
        let mut owners = strokes
            .iter()
            .flat_map(|own| &own.part)
            .chain(simulated.iter().flat_map(|own| &own.part));
        if let Some(name) =
            owners.find(|&name| self.body.parts().iter().all(|part| part.name != *name))
        {
            return Err(ExperimentError::UnknownPart(name.clone()));
        }
        simulated.iter().flat_map(|own| &own.body).try_for_each(Body::check)?;
        self.materials.check()?;
        if let Some(threads) = self.threads.filter(|threads| !(1..=MAX_THREADS).contains(threads)) {
            return Err(ExperimentError::Threads(threads));
        }
        check_alpha(self.micromagnetics.alpha)?;
        check_field("field", self.micromagnetics.field)?;
        Ok(self.solver.check()?)
    }

    /// The files that the experiment needs. One may be listed several times.
    pub fn files(&self) -> impl Iterator<Item = &FileRef> {
        let states = self.magnetization.states().filter_map(|state| match state {
            StateSpec::File { file, .. } => Some(file),
            _ => None,
        });
        let simulated = self.magnetization.simulated.iter();
        let simulated =
            simulated.flat_map(|own| own.body.iter().flat_map(Body::files).chain([&own.file]));
        self.body.files().into_iter().chain(states).chain(simulated)
    }

    /// The method that runs. Atoms have no tetrahedra, so their FMM is the dipole one.
    pub fn method(&self) -> Method {
        match (&self.body, self.solver.method) {
            (Body::Lattice { .. } | Body::Atoms { .. }, Method::Tet) => Method::Dipole,
            (_, method) => method,
        }
    }

    /// The accuracy that theta, order and leaf size amount to, if they are a preset's.
    pub fn accuracy(&self) -> Option<Accuracy> {
        Accuracy::ALL.into_iter().find(|&accuracy| self.tuned(accuracy) == self.solver)
    }

    /// The solver's settings, with the theta, order and leaf size of `accuracy`.
    fn tuned(&self, accuracy: Accuracy) -> Settings {
        let preset = accuracy.settings_under(self.method(), self.solver.rule);
        Settings { method: self.solver.method, ..preset }
    }
}
