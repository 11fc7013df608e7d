use serde::Serialize;

use super::{LearnError, check_mesh, misses};
use crate::fmm::near::{dipole_potential, hat_potentials};
use crate::mesh::{Tet, Vec3};
use crate::parallel;
use crate::solver::Body;

/// What one vertex adds to u, and what a point dipole of the same moment would.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Hat {
    /// The tetrahedra that have the vertex as a corner.
    #[cfg_attr(test, ts(type = "Array<Array<Vec3>>"))]
    pub tets: Vec<[Vec3; 4]>,
    /// The rest has an entry per point.
    pub exact: Vec<f64>,
    pub dipole: Vec<f64>,
    pub error: Vec<f64>,
}

impl Hat {
    pub fn at(body: &Body, m: &[Vec3], vertex: u32, points: &[Vec3]) -> Result<Self, LearnError> {
        check_mesh(body)?;
        let touching = |(&corners, &ms): (&[u32; 4], &f64)| {
            Some((corners.iter().position(|&v| v == vertex)?, body.tet(corners), ms))
        };
        let around: Vec<(usize, Tet, f64)> =
            body.magnetic_tets().iter().zip(body.ms()).filter_map(touching).collect();
        if around.is_empty() {
            return Err(LearnError::NoHat(vertex));
        }
        let (center, m) = (body.points()[vertex as usize], m[vertex as usize]);
        let moment = m * body.weights()[vertex as usize];
        let potential = |&x: &Vec3| -> f64 {
            around.iter().map(|(corner, tet, ms)| ms * hat_potentials(tet, x)[*corner].dot(m)).sum()
        };
        let exact: Vec<f64> = parallel::map_each(points, 64, potential);
        let dipole: Vec<f64> =
            points.iter().map(|x| dipole_potential(moment, x - center)).collect();
        Ok(Self {
            tets: around.iter().map(|(_, tet, _)| tet.0).collect(),
            error: misses(&dipole, &exact),
            exact,
            dipole,
        })
    }
}
