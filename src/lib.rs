//! The magnetic stray field of a tetrahedral mesh, by the fast multipole method.

// The modules serve the page, the command line and the tests. Only the items re-exported below
// are a stable interface.
#[doc(hidden)]
pub mod catalog;
#[doc(hidden)]
pub mod mesh;
#[doc(hidden)]
pub mod scene;

#[cfg(feature = "solver")]
#[doc(hidden)]
pub mod io;

#[cfg(feature = "solver")]
#[doc(hidden)]
pub mod experiment;

#[cfg(feature = "solver")]
#[doc(hidden)]
pub mod fmm;
#[cfg(feature = "solver")]
#[doc(hidden)]
pub mod magnetization;

#[cfg(feature = "solver")]
#[doc(hidden)]
pub mod session;

#[cfg(feature = "solver")]
#[doc(hidden)]
pub mod solver;

#[cfg(feature = "solver")]
#[doc(hidden)]
pub mod study;

#[cfg(feature = "solver")]
#[doc(hidden)]
pub mod inspect;
#[cfg(feature = "solver")]
#[doc(hidden)]
pub mod trace;

#[cfg(target_arch = "wasm32")]
mod web;

pub use mesh::{Mesh, MeshError, Vec3};
#[cfg(feature = "solver")]
pub use solver::{
    Accuracy, Field, Holding, Method, Plan, Precision, Probe, Report, Rule, Settings, Solution,
    SolveError, Stage, Timing,
};
