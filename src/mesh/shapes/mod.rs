//! Generated meshes and lattices, centred on the origin.

mod graded; // a cube that is ever finer towards one corner
mod grid; // boxes, and whatever is cut or bent from one
mod jitter; // random moves that keep the shape
mod kinds; // the shapes' names and sizes
mod lattice; // atoms in a shape
mod prisms; // disks and rings, extruded from triangles
mod solid; // the geometry that a shape's sizes stand for

use serde::{Deserialize, Serialize};

pub use kinds::ShapeKind;
pub use lattice::{Lattice, Sites};

use super::{Mesh, MeshError, Region, Tet, Vec3};
use solid::Solid;

/// The most vertices or atoms that are generated. No solver could hold more.
pub const MAX_GENERATED: usize = if cfg!(target_arch = "wasm32") { 1_000_000 } else { 8_000_000 };

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum ShapeError {
    #[error("the shape {name} takes {usage}")]
    SizeCount { name: &'static str, usage: String },
    #[error("the shape's {label} is {value}: it must be {wanted}")]
    Size { label: &'static str, value: String, wanted: &'static str },
    #[error("the shape's sizes differ by more than a factor of a million: bring them closer")]
    Aspect,
    #[error("the resolution is {resolution}: it must be at least {least}")]
    Resolution { resolution: usize, least: usize },
    #[error("the jitter is {0}: it must be from 0 to 1")]
    Jitter(f64),
    #[error(
        "a resolution of {resolution} gives about {count:.1e} vertices, and the limit is \
         {MAX_GENERATED}: use a resolution of {fits} or less"
    )]
    TooFine { resolution: usize, count: f64, fits: usize },
    #[error("no site of the lattice lies inside the shape: raise the resolution")]
    NoAtoms,
    #[error(transparent)]
    Mesh(#[from] MeshError),
}

/// A kind of shape with its sizes. With no sizes, it has the kind's defaults.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct Shape {
    pub name: ShapeKind,
    #[serde(default)]
    pub sizes: Vec<f64>,
}

impl Shape {
    pub fn new(name: ShapeKind, sizes: &[f64]) -> Self {
        Self { name, sizes: sizes.to_vec() }
    }

    /// A conforming mesh with `resolution` vertices along the longest side.
    pub fn mesh(&self, resolution: usize, jitter: f64) -> Result<Mesh, ShapeError> {
        self.check_mesh(resolution, jitter)?;
        let solid = Solid::new(self)?;
        let Cells { points, mut tets } = solid.cells(resolution - 1);
        for corners in &mut tets {
            if Tet::at(&points, *corners).signed_volume() < 0.0 {
                corners.swap(2, 3);
            }
        }
        let mut mesh = Mesh::new(points, tets)?;
        mesh.regions = solid.regions(mesh.all_tets().map(|tet| tet.centroid()));
        if jitter > 0.0 {
            mesh.points = jitter::moved_points(&mesh, jitter);
        }
        Ok(mesh)
    }

    /// Everything that [`Self::mesh`] could refuse, without allocating.
    pub fn check_mesh(&self, resolution: usize, jitter: f64) -> Result<(), ShapeError> {
        let solid = Solid::new(self)?;
        if !(0.0..=1.0).contains(&jitter) {
            return Err(ShapeError::Jitter(jitter));
        }
        check_resolution(resolution, 2, |resolution| solid.vertex_estimate(resolution - 1))
    }

    /// The volume of the shape itself, which a mesh of a curved one only approaches.
    pub fn volume(&self) -> Result<f64, ShapeError> {
        Ok(Solid::new(self)?.volume())
    }

    /// The map from this shape's points to those of the same shape at other sizes. None if `other` has
    /// the same sizes, or is of another kind.
    pub fn stretch_to(&self, other: &Self) -> Option<impl Fn(Vec3) -> Vec3 + Sync + use<>> {
        let entry = self.name.entry();
        if self.name != other.name || entry.complete(&self.sizes) == entry.complete(&other.sizes) {
            return None;
        }
        Some(Solid::new(self).ok()?.stretch_to(Solid::new(other).ok()?))
    }
}

/// A cube of side 1 with six tetrahedra per cell, for tests and studies.
///
/// # Panics
/// If `resolution` is below 2 or gives more than [`MAX_GENERATED`] vertices.
pub fn cube(resolution: usize) -> Mesh {
    Shape::new(ShapeKind::Box, &[1.0; 3]).mesh(resolution, 0.0).expect("a resolution in range")
}

/// Tetrahedra of either orientation.
struct Cells {
    points: Vec<Vec3>,
    tets: Vec<[u32; 4]>,
}

fn check_resolution(
    resolution: usize,
    least: usize,
    count_at: impl Fn(usize) -> f64,
) -> Result<(), ShapeError> {
    if resolution < least {
        return Err(ShapeError::Resolution { resolution, least });
    }
    let count = count_at(resolution);
    if count <= MAX_GENERATED as f64 {
        return Ok(());
    }
    let (mut fits, mut too_fine) = (least, resolution);
    while too_fine - fits > 1 {
        let middle = fits + (too_fine - fits) / 2;
        *(if count_at(middle) <= MAX_GENERATED as f64 { &mut fits } else { &mut too_fine }) =
            middle;
    }
    Err(ShapeError::TooFine { resolution, count, fits })
}

/// How many steps of about `step` span `length`: at least one.
fn steps(length: f64, step: f64) -> usize {
    // The nudge makes a tie round the same way in every unit.
    ((length / step + 1e-9).round() as usize).max(1)
}

/// The fewest cells across a curved side, given `cells` along the longest. However thin the
/// shape, this keeps its volume within 2% at resolution 22.
fn curved_cells(cells: usize) -> usize {
    ((0.38 * cells as f64).ceil() as usize).max(2)
}

fn named_halves(names: [&str; 2], in_second: impl Iterator<Item = bool>) -> Vec<Region> {
    let mut regions = names.map(|name| Region { name: name.into(), tets: Vec::new() });
    for (index, second) in in_second.enumerate() {
        regions[usize::from(second)].tets.push(index as u32);
    }
    regions.into()
}
