//! The magnetic stray field of a tetrahedral mesh, by the fast multipole method.
//!
//! To work in SI, with shapes, files, parts and materials, start from a [`Problem`]. With a [`State`]
//! it is [`Solved`], or becomes a [`Simulation`] that lets m relax or move in time.
//!
//! Under those lies the solver itself. Make a [`Mesh`], [`Plan`] once, and solve for as many
//! magnetizations as you like. Lengths are then in the mesh's own unit, and mu0 is 1.
//!
//! ```
//! use tetrapole::{Mesh, Plan, Settings, Vec3};
//!
//! // A unit cube: bits 0, 1 and 2 of a vertex's number are its x, y and z.
//! let corner = |n: u32| Vec3::new(f64::from(n & 1), f64::from(n >> 1 & 1), f64::from(n >> 2));
//! let tets = [[1, 3], [1, 5], [2, 3], [2, 6], [4, 5], [4, 6]].map(|[a, b]| [0, a, b, 7]);
//! let mesh = Mesh::new((0..8).map(corner).collect(), tets.to_vec())?;
//!
//! let plan = Plan::new(&mesh, Settings::default())?;
//! let m = [Vec3::Z; 8];
//! let solution = plan.solve(&m)?;
//! assert!(solution.u[7] > 0.0 && solution.u[0] < 0.0); // the top is the north pole
//!
//! // At a cube's centre, H is -M/3.
//! let center = plan.probe(&m, &[Vec3::splat(0.5)])?[0];
//! assert!(center.h.distance(-Vec3::Z / 3.0) < 1e-9);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Point dipoles, such as atoms, need no mesh:
//!
//! ```
//! use tetrapole::{Accuracy, Method, Plan, Vec3};
//!
//! let chain: Vec<Vec3> = (0..100).map(|n| Vec3::X * f64::from(n)).collect();
//! let plan = Plan::of_dipoles(&chain, Accuracy::Precise.settings_for(Method::Dipole))?;
//! let head_to_tail = plan.solve(&[Vec3::X; 100])?.energy;
//! let side_by_side = plan.solve(&[Vec3::Z; 100])?.energy;
//! assert!((head_to_tail / side_by_side + 2.0).abs() < 1e-3);
//! # Ok::<(), tetrapole::SolveError>(())
//! ```

#![cfg_attr(not(feature = "solver"), allow(dead_code, reason = "the worker's requests use it"))]

// The modules serve the page, the command line and the tests. Only the items re-exported below
// are a stable interface.
#[doc(hidden)]
pub mod cancel;
#[doc(hidden)]
pub mod catalog;
#[doc(hidden)]
pub mod experiment;
#[doc(hidden)]
pub mod fmm;
#[doc(hidden)]
pub mod inspect;
#[doc(hidden)]
pub mod io;
#[doc(hidden)]
pub mod learn;
#[doc(hidden)]
pub mod magnetization;
#[doc(hidden)]
pub mod mesh;
#[doc(hidden)]
pub mod micromagnetics;
#[doc(hidden)]
pub mod problem;
#[cfg(feature = "solver")]
#[doc(hidden)]
pub mod requests;
#[doc(hidden)]
pub mod sampling;
#[doc(hidden)]
pub mod scene;
#[doc(hidden)]
pub mod session;
#[doc(hidden)]
pub mod solver;
#[doc(hidden)]
pub mod statics;
#[doc(hidden)]
pub mod study;
#[doc(hidden)]
pub mod sweep;
#[doc(hidden)]
pub mod trace;

mod parallel;
#[cfg(target_arch = "wasm32")]
mod web;

pub use mesh::{Mesh, MeshError, Vec3};
pub use micromagnetics::{Energies, Outcome, Reading, Simulation, SimulationError};
pub use problem::{Anisotropy, CubicAnisotropy, Material, Problem, ProblemError, State};
pub use solver::{
    Accuracy, Field, Holding, Integrals, Magnetization, Method, Plan, Precision, Probe,
    RegionIntegrals, Report, Rule, Settings, Solution, SolveError, Stage, Timing,
};
pub use statics::{Export, Integrated, Probed, RegionResult, Solved};
