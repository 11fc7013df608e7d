use super::loaded_body::{Atoms, Moments};
use super::{Geometry, SessionError, Solved};
use crate::experiment::Body;
use crate::mesh::Vec3;
use crate::sampling::{ClosedForm, Space, Tensor, Vector};

/// The result at points of the user's choosing, in SI.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
pub struct Probed {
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
    pub fn space(&self) -> Result<&Space, SessionError> {
        if let Some(space) = self.space.get() {
            return Ok(space);
        }
        let space = Space::new(self.plan(), &self.sources, self.u_scale(), self.h_scale)?;
        Ok(self.space.get_or_init(|| space))
    }

    /// `points` are in the body's unit.
    pub fn probe(&self, points: &[Vec3]) -> Result<Probed, SessionError> {
        let space = self.space()?;
        let samples = space.at(points)?;
        Ok(Probed {
            points: points.iter().map(|point| point * self.unit.metres).collect(),
            m: space.inside(points).iter().map(|inside| inside.m).collect(),
            u: samples.iter().map(|sample| sample.u).collect(),
            h: samples.iter().map(|sample| sample.h).collect(),
            b: samples.iter().map(|sample| sample.vector(Vector::B)).collect(),
        })
    }

    /// `body` is the one that was solved.
    pub fn tensor(
        &self,
        body: &Body,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Tensor, SessionError> {
        let tensor = match &self.loaded.geometry {
            Geometry::Mesh(_) => Tensor::of_mesh(self.plan(), progress)?,
            Geometry::Atoms(Atoms { moments: Moments::Lattice { volume }, .. }) => {
                Tensor::of_lattice(self.plan(), &self.magnet.shares(), *volume, progress)?
            }
            Geometry::Atoms(_) => return Err(SessionError::NoTensor),
        };
        let is_one_material = self.magnet.ms.iter().all(|&ms| ms == self.magnet.max_ms);
        let closed_form = match body {
            Body::Shape { shape, .. } | Body::Lattice { shape, .. } => ClosedForm::of(shape),
            _ => None,
        };
        Ok(Tensor { closed_form: closed_form.filter(|_| is_one_material), ..tensor })
    }
}
