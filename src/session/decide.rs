use super::{Geometry, Session, SessionError};
use crate::experiment::Experiment;
use crate::fmm::Decisions;
use crate::solver::Body;

impl Session {
    /// The tree and the lists that solving the experiment by an FMM would run, without integrals.
    pub fn decide(&mut self, experiment: &Experiment) -> Result<Decisions, SessionError> {
        experiment.check()?;
        let loaded = self.load(&experiment.body, experiment.unit)?;
        let body = match &loaded.geometry {
            Geometry::Mesh(mesh) => Body::new(mesh, &self.magnet(&loaded, experiment)?.shares())?,
            Geometry::Atoms(atoms) => Body::of_dipoles(&atoms.positions)?,
        };
        Ok(body.decide(&experiment.solver)?)
    }
}
