//! Plan once, solve often. Lengths are in the mesh's own unit, and mu0 is 1.

mod body; // the mesh and its materials, as the solvers need them
mod dipole_fmm; // the paper's Mag FMM
mod direct; // every source at every target
mod error; // why a solve is refused
mod far_field; // the far field of both FMMs
mod fem_bem; // the paper's baseline
mod field; // u and H anywhere in space
mod integral; // energies, forces and the tensor, integrated over the charges
mod lumping; // H and the energy from u at the vertices
mod magnetization; // an m that may jump, and its charges
mod memory; // whether a plan will fit
mod neighbours; // which tetrahedra share a face
mod plan; // the way in to every solver
mod precision; // how many bits the settings deserve
mod report; // what a plan holds, and how long its stages took
mod setting; // how a setting describes itself to flags and forms
mod settings; // what the user chooses, and its ranges
mod sources; // charges or dipoles, sorted into a tree
mod tet_fmm; // the paper's Tet FMM

pub use body::Body;
pub use error::SolveError;
pub(crate) use error::check_length;
pub use field::Field;
pub use integral::{Integrals, RegionIntegrals};
pub(crate) use integral::{demagnetizing_tensor, integrate};
pub use lumping::{Lumping, Weighting, lumped_energy};
pub use magnetization::Magnetization;
pub use plan::{Plan, Solution};
pub use precision::Precision;
pub use report::{Holding, Report, Stage, Timing};
pub use setting::{Affects, Control, Setting};
pub use settings::{Accuracy, Method, Settings};

pub use crate::fmm::Rule;
pub use crate::fmm::near::Probe;

use crate::fmm::Decisions;
use report::Stopwatch;

/// One solver's plan.
trait Engine: Send + Sync {
    /// u at each vertex. The largest component of `m` is of order 1. If it is
    /// cancelled, the result means nothing.
    fn potential(
        &self,
        body: &Body,
        m: &Magnetization,
        watch: &mut Stopwatch,
    ) -> Result<Vec<f64>, SolveError>;

    fn storage(&self) -> Vec<Holding>;

    fn decisions(&self) -> Option<&Decisions> {
        None
    }

    fn precision(&self) -> Precision {
        Precision::Double
    }
}
