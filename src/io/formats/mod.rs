//! One reader for each format. Each fills a `Builder`, and leaves the checks to it.

pub mod abaqus;
pub mod avs;
pub mod comsol;
pub mod dolfin;
pub mod elmer;
pub mod gmsh;
pub mod medit;
pub mod netgen;
pub mod neutral;
pub mod ovf;
pub mod patran;
pub mod tecplot;
pub mod tetgen;
pub mod unv;
pub mod vtk;

use super::error::ReadError;

/// MERRILL's Tecplot and Patran files are in micrometres.
const MERRILL_UNIT: f64 = 1e-6;

/// Refuses a kind of element that cannot be split into tetrahedra.
fn unsplittable(offset: usize, what: String) -> ReadError {
    ReadError::unsupported(offset, &what, "mesh with tetrahedra, hexahedra, prisms or pyramids")
}
