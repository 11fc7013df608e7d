//! Plan once, solve often. Lengths are in the mesh's own unit, and mu0 is 1.

mod body; // the mesh and its materials, as the solvers need them
mod dipole_fmm; // the paper's Mag FMM
mod direct; // every source at every target
mod error; // why a solve is refused
mod far_field; // the far field of both FMMs
mod fem_bem; // the paper's baseline
mod field; // u and H anywhere in space
mod lumping; // H and the energy from u at the vertices
mod memory; // whether a plan will fit
mod plan; // the way in to every solver
mod precision; // how many bits the settings deserve
mod report; // what a plan holds, and how long its stages took
mod setting; // how a setting describes itself to flags and forms
mod settings; // what the user chooses, and its ranges
mod sources; // hats or dipoles, sorted into a tree
mod tet_fmm; // the paper's Tet FMM

pub use body::Body;
pub(crate) use direct::Direct;
pub use error::SolveError;
pub use field::Field;
pub use lumping::lumped_field;
pub use plan::{Plan, Solution};
pub use precision::Precision;
pub use report::{Holding, Report, Stage, Timing};
pub use setting::{Control, Setting};
pub use settings::{Accuracy, Method, Settings};

pub use crate::fmm::Rule;
pub use crate::fmm::near::Probe;

use crate::fmm::Decisions;
use crate::mesh::Vec3;
use report::Stopwatch;

/// One solver's plan.
trait Engine: Send + Sync {
    /// u at each vertex. `m` is finite, and its largest component is of order 1. If it is
    /// cancelled, the result means nothing.
    fn potential(&self, m: &[Vec3], watch: &mut Stopwatch) -> Vec<f64>;

    fn storage(&self) -> Vec<Holding>;

    fn decisions(&self) -> Option<&Decisions> {
        None
    }

    fn precision(&self) -> Precision {
        Precision::Double
    }
}
