use serde::{Deserialize, Serialize};

use super::{Body, FileRef};
use crate::magnetization::{Preset, PresetKind, Stroke};
use crate::mesh::shapes::Shape;
use crate::problem::Pose;

/// How m is made: from the state, each region's own state, a simulation's, and the strokes, in that order.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default, deny_unknown_fields)]
pub struct Magnetization {
    pub state: StateSpec,
    /// Where regions overlap, the last one wins.
    pub regions: Vec<RegionState>,
    /// The m that a simulation came to, part by part. Ms still follows the states.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(test, ts(as = "Option<Vec<Simulated>>", optional))]
    pub simulated: Vec<Simulated>,
    pub strokes: Vec<Stroke>,
}

/// A state as the user names it, before it is put on a mesh.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "lowercase", deny_unknown_fields)]
pub enum StateSpec {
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
    /// A table, or another mesh file with a magnetization.
    #[serde(alias = "csv")]
    File {
        file: FileRef,
        /// The session fills this in when the file is chosen, so that the state then moves with its part.
        #[serde(default)]
        fit: Option<Fit>,
    },
}

/// Where a part lies among the positions of a file that holds its state.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct Fit {
    pub pose: Pose,
    pub assumptions: Vec<Assumption>,
    /// The part's shape when a simulation first started from the file. The file may still give Ms, so
    /// from then on it is stretched with the shape, as the simulated state is.
    pub shape: Option<Shape>,
}

/// What had to be assumed to fit a file's positions to a part.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "snake_case", deny_unknown_fields)]
pub enum Assumption {
    /// The file has another origin than the part.
    Centred,
    /// The file holds the part by itself, although it would also fit the part as that is turned.
    OwnFrame,
    /// The file states no unit, and is neither in metres nor in the body's unit.
    Unit { metres: f64 },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct RegionState {
    pub region: String,
    pub state: StateSpec,
}

/// The m that a simulation left in one part, with the mesh that it was made on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct Simulated {
    /// A table of m at each vertex of `body`, in the part's own frame.
    pub file: FileRef,
    /// None unless the experiment's body is an assembly.
    #[serde(default)]
    pub part: Option<String>,
    /// The part as it was then. Version 1 did not record it, so the session fills it in on opening.
    #[serde(default)]
    pub body: Option<Body>,
}

impl Default for StateSpec {
    fn default() -> Self {
        Self::Preset(Preset::new(PresetKind::Uniform, &[0.0, 0.0, 1.0]))
    }
}

impl Magnetization {
    pub fn states(&self) -> impl Iterator<Item = &StateSpec> {
        [&self.state].into_iter().chain(self.regions.iter().map(|region| &region.state))
    }

    pub(super) fn states_mut(&mut self) -> impl Iterator<Item = &mut StateSpec> {
        [&mut self.state].into_iter().chain(self.regions.iter_mut().map(|region| &mut region.state))
    }
}
