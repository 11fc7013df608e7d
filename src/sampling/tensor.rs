use serde::Serialize;

use super::ClosedForm;
use crate::mesh::Vec3;
use crate::solver::{Plan, SolveError};

/// The demagnetizing tensor N: a uniform m has the energy m·N·m / 2 times the integral of Ms².
///
/// For one material this is the usual one, with a mean H of -N M. The exact trace is 1 for any
/// shape and any materials, so what is missing from it is the error of the mesh and the solver.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Tensor {
    /// Row i holds the i-th component of the response to m along x, y and z.
    #[cfg_attr(test, ts(type = "[Vec3, Vec3, Vec3]"))]
    pub rows: [Vec3; 3],
    pub trace: f64,
    pub closed_form: Option<ClosedForm>,
}

impl Tensor {
    /// From the potential at the vertices, as the energy is.
    pub fn of_mesh(plan: &Plan, progress: &mut dyn FnMut(f64)) -> Result<Self, SolveError> {
        let body = plan.body();
        Self::from_responses(progress, |axis| {
            let u = plan.potential(&vec![axis; body.points().len()])?;
            let (mut response, mut norm) = (Vec3::ZERO, 0.0);
            for (&corners, ms) in body.magnetic_tets().iter().zip(body.ms()) {
                let tet = body.tet(corners);
                let hats = tet.hat_gradients().into_iter().zip(corners);
                let gradient: Vec3 = hats.map(|(hat, vertex)| hat * u[vertex as usize]).sum();
                response += ms * tet.volume() * gradient;
                norm += ms * ms * tet.volume();
            }
            Ok(response / norm)
        })
    }

    /// For atoms on a cubic lattice, each with its Ms and `volume`. The sum over the other dipoles
    /// has no trace, and Lorentz's 1/3 for each site's own cell makes it the continuum's tensor.
    pub fn of_lattice(
        plan: &Plan,
        ms: &[f64],
        volume: f64,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Self, SolveError> {
        let norm: f64 = ms.iter().map(|ms| ms * ms).sum();
        Self::from_responses(progress, |axis| {
            let moments: Vec<Vec3> = ms.iter().map(|ms| ms * volume * axis).collect();
            let sum: Vec3 = plan.solve(&moments)?.h.iter().zip(ms).map(|(h, ms)| h * ms).sum();
            Ok(axis / 3.0 - sum / norm)
        })
    }

    fn from_responses(
        progress: &mut dyn FnMut(f64),
        response: impl Fn(Vec3) -> Result<Vec3, SolveError>,
    ) -> Result<Self, SolveError> {
        let mut columns = Vec3::AXES;
        for (index, column) in columns.iter_mut().enumerate() {
            progress(index as f64 / 3.0);
            *column = response(*column)?;
        }
        let rows = [0, 1, 2].map(|row| Vec3::from(columns.map(|column| column[row])));
        Ok(Self { rows, trace: rows[0].x + rows[1].y + rows[2].z, closed_form: None })
    }
}
