//! The one value behind a link, a saved file, a lesson step, undo and the command line's flags.

pub mod address; // words in a query, and the rest compressed behind them
mod files; // opened files, by a hash of their bytes
mod micromagnetics; // exchange, anisotropy and the applied field
mod part; // one body of an assembly, and its place
pub mod saved; // the experiment file
mod tuning; // the accuracy presets, for the method that runs
mod unit; // units of length
pub mod words; // the command line's and the address's vocabulary

use serde::{Deserialize, Serialize};

pub use files::{FileRef, Files};
pub use micromagnetics::{Constants, Micromagnetics};
pub use part::{Axis, Gap, MAX_PARTS, Part};
pub use unit::Unit;

use crate::catalog::number;
use crate::magnetization::{Formula, FormulaError, Preset, PresetError, PresetKind, Stroke};
use crate::mesh::shapes::{Lattice, Shape, ShapeError, ShapeKind};
use crate::micromagnetics::SimulationError;
use crate::solver::{Settings, SolveError};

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
    Simulation(#[from] SimulationError),
    #[error("Ms is {}: it must be 0, or from 1e-15 to 1e15 A/m", number(*.0))]
    Ms(f64),
    #[error("the number of threads is {0}: it must be from 1 to {MAX_THREADS}")]
    Threads(usize),
    #[error("stroke {} needs a radius above 0 and a direction: correct or remove it", .0 + 1)]
    Stroke(usize),
    #[error("the assembly has {0} parts: use from 1 to {MAX_PARTS}")]
    PartCount(usize),
    #[error("the part {name:?} cannot be used: {fault}")]
    Part { name: String, fault: &'static str },
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default, deny_unknown_fields)]
pub struct Experiment {
    pub body: Body,
    /// Of the body's lengths. If it is not given, the session assumes one.
    pub unit: Option<Unit>,
    pub magnetization: Magnetization,
    pub materials: Materials,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub micromagnetics: Option<Micromagnetics>,
    pub solver: Settings,
    /// If it is not given, as many as the machine has.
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

/// The state, then each region's own state in order, then a simulation's, then the strokes in order.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default, deny_unknown_fields)]
pub struct Magnetization {
    pub state: State,
    pub regions: Vec<RegionState>,
    /// A table of the m that a simulation came to. Ms still follows the states.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub simulated: Option<FileRef>,
    pub strokes: Vec<Stroke>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "lowercase", deny_unknown_fields)]
pub enum State {
    Preset(Preset),
    Formula {
        text: String,
        #[serde(default)]
        normalize: bool,
    },
    /// A vector field of the body's file.
    Field {
        name: String,
    },
    /// A table with a vector per vertex.
    Csv {
        file: FileRef,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct RegionState {
    pub region: String,
    pub state: State,
}

/// Saturation magnetizations in A/m.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default, deny_unknown_fields)]
pub struct Materials {
    /// Of whatever is not set by name.
    pub ms: Option<f64>,
    /// Where regions overlap, the last one wins.
    pub regions: Vec<RegionMs>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct RegionMs {
    pub region: String,
    pub ms: f64,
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

impl Default for State {
    fn default() -> Self {
        Self::Preset(Preset::new(PresetKind::Uniform, &[0.0, 0.0, 1.0]))
    }
}

impl Magnetization {
    pub fn states(&self) -> impl Iterator<Item = &State> {
        [&self.state].into_iter().chain(self.regions.iter().map(|region| &region.state))
    }

    pub fn states_mut(&mut self) -> impl Iterator<Item = &mut State> {
        [&mut self.state].into_iter().chain(self.regions.iter_mut().map(|region| &mut region.state))
    }
}

impl Experiment {
    /// Refuses whatever is out of range, as far as that shows without the files.
    pub fn check(&self) -> Result<(), ExperimentError> {
        self.body.check()?;
        for state in self.magnetization.states() {
            match state {
                State::Preset(preset) => drop(preset.checked_values()?),
                State::Formula { text, .. } => drop(Formula::parse(text)?),
                State::Field { .. } | State::Csv { .. } => {}
            }
        }
        if let Some(stroke) = self.magnetization.strokes.iter().position(|s| !s.is_valid()) {
            return Err(ExperimentError::Stroke(stroke));
        }
        let mut all_ms = self.materials.regions.iter().map(|r| r.ms).chain(self.materials.ms);
        if let Some(ms) = all_ms.find(|ms| *ms != 0.0 && !(1e-15..=1e15).contains(ms)) {
            return Err(ExperimentError::Ms(ms));
        }
        if let Some(threads) = self.threads.filter(|threads| !(1..=MAX_THREADS).contains(threads)) {
            return Err(ExperimentError::Threads(threads));
        }
        self.micromagnetics.iter().try_for_each(Micromagnetics::check)?;
        Ok(self.solver.check()?)
    }

    /// The files that it needs.
    pub fn files(&self) -> impl Iterator<Item = &FileRef> {
        let tables = self.magnetization.states().filter_map(|state| match state {
            State::Csv { file } => Some(file),
            _ => None,
        });
        self.body.files().into_iter().chain(tables).chain(&self.magnetization.simulated)
    }

    /// Puts an opened body in, without the unit, regions, strokes and fields of the old one.
    pub fn with_body(&self, body: Body) -> Self {
        let state = match &self.magnetization.state {
            State::Field { .. } | State::Csv { .. } => State::default(),
            portable => portable.clone(),
        };
        let mut next = Self {
            body,
            unit: None,
            magnetization: Magnetization { state, ..Magnetization::default() },
            materials: Materials { ms: self.materials.ms, regions: Vec::new() },
            ..self.clone()
        };
        next.micromagnetics
            .iter_mut()
            .for_each(|own| own.constants.retain(|set| set.region.is_none()));
        Self { solver: self.accuracy().map_or(self.solver, |level| next.tuned(level)), ..next }
    }
}
