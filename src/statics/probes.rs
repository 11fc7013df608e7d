use super::Solved;
use crate::mesh::Vec3;
use crate::problem::{Atoms, Geometry, Moments, ProblemError};
use crate::sampling::{ClosedForm, Space, Tensor, Vector};

/// The result at points of the user's choosing, in SI.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Probed {
    /// In metres.
    pub points: Vec<Vec3>,
    /// Zero outside the magnet.
    pub m: Vec<Vec3>,
    pub u: Vec<f64>,
    pub h: Vec<Vec3>,
    /// In T.
    pub b: Vec<Vec3>,
}

impl Solved {
    /// The field anywhere. It is prepared when it is first asked for, and then kept.
    #[doc(hidden)]
    pub fn space(&self) -> Result<&Space, ProblemError> {
        if let Some(space) = self.space.get() {
            return Ok(space);
        }
        let space = Space::new(self.plan(), &self.sources, self.u_scale(), self.h_scale)?;
        Ok(self.space.get_or_init(|| space))
    }

    /// m, u, H and B at points inside or outside the body, which are given in the mesh's unit.
    pub fn probe(&self, points: &[Vec3]) -> Result<Probed, ProblemError> {
        let space = self.space()?;
        let samples = space.at(points)?;
        Ok(Probed {
            points: points.iter().map(|point| point * self.problem().metres()).collect(),
            m: space.inside(points).iter().map(|inside| inside.m).collect(),
            u: samples.iter().map(|sample| sample.u).collect(),
            h: samples.iter().map(|sample| sample.h).collect(),
            b: samples.iter().map(|sample| sample.vector(Vector::B)).collect(),
        })
    }

    #[doc(hidden)]
    pub fn tensor(&self, progress: &mut dyn FnMut(f64)) -> Result<Tensor, ProblemError> {
        let tensor = match &self.body().geometry {
            Geometry::Mesh(_) => Tensor::of_mesh(self.plan(), progress)?,
            Geometry::Atoms(Atoms { moments: Moments::Lattice { volume }, .. }) => {
                Tensor::of_lattice(self.plan(), &self.problem().shares(), *volume, progress)?
            }
            Geometry::Atoms(_) => return Err(ProblemError::NoVolume),
        };
        let is_one_material = self.problem().ms().iter().all(|&ms| ms == self.problem().max_ms());
        let closed_form = self.body().shape.as_ref().and_then(ClosedForm::of);
        Ok(Tensor { closed_form: closed_form.filter(|_| is_one_material), ..tensor })
    }
}
