//! The stray field of a problem in one state, and all that follows from it, in SI.

mod export; // results as files
mod integrated; // energy, force and torque by region
mod planned; // the plan for a problem
mod probes; // the result anywhere in space
mod solved; // the result at the vertices
mod summary; // the result's figures

pub use export::Export;
pub use integrated::{Integrated, RegionResult};
pub use planned::Planned;
pub use probes::Probed;
pub use solved::{SampledError, Solved};
pub use summary::Summary;
