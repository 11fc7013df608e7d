//! Relaxation, dynamics and hysteresis. Everything is SI, and fields are mu0 H in tesla.

mod curvature; // what lumping leaves out of the stray field
mod descent; // steps down the energy
mod error; // why a simulation is refused
mod local; // exchange, anisotropy and DMI
mod notices; // when not to trust a result
mod relaxation; // a descent, and a test that its end is stable
mod run; // a relaxation, an evolution or a loop, in small pieces
mod simulation; // m with its energies and fields
mod stepper; // steps in time
mod stray; // the stray field

pub use error::SimulationError;
pub use run::{Outcome, Protocol, Run};
pub use simulation::{Energies, Reading, Simulation};
pub use stepper::GAMMA;

pub(crate) use simulation::check_alpha;

use crate::catalog::require;
use crate::problem::check_field;

type Result<T> = std::result::Result<T, SimulationError>;
