use serde::Serialize;

use super::ClosedForm;
use crate::mesh::Vec3;
use crate::solver::{Plan, SolveError, demagnetizing_tensor};

/// The demagnetizing tensor N: a uniform m has the energy m·N·m / 2 times the integral of Ms².
///
/// For one material this is the usual one, with a mean H of -N M. The exact trace is 1 for any
/// shape and any materials, so what is missing from it is numerical error.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Tensor {
    /// Row i holds the i-th component of the response to m along x, y and z.
    #[cfg_attr(test, ts(type = "[Vec3, Vec3, Vec3]"))]
    pub rows: [Vec3; 3],
    pub trace: f64,
    /// For a mesh, an estimate of the largest relative error on the diagonal, from integration and
    /// series. How well the mesh fits a curved shape is no part of it.
    pub error: Option<f64>,
    pub closed_form: Option<ClosedForm>,
}

impl Tensor {
    /// Integrated, as the energy is.
    pub fn of_mesh(plan: &Plan, progress: &mut dyn FnMut(f64)) -> Result<Self, SolveError> {
        let (rows, error) = demagnetizing_tensor(plan, progress)?;
        Ok(Self::new(rows, Some(error)))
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
        let mut columns = Vec3::AXES;
        for (index, column) in columns.iter_mut().enumerate() {
            progress(index as f64 / 3.0);
            let moments: Vec<Vec3> = ms.iter().map(|ms| ms * volume * *column).collect();
            let sum: Vec3 = plan.solve(&moments)?.h.iter().zip(ms).map(|(h, ms)| h * ms).sum();
            *column = *column / 3.0 - sum / norm;
        }
        Ok(Self::new([0, 1, 2].map(|row| Vec3::from(columns.map(|column| column[row]))), None))
    }

    fn new(rows: [Vec3; 3], error: Option<f64>) -> Self {
        Self { rows, trace: rows[0].x + rows[1].y + rows[2].z, error, closed_form: None }
    }
}
