use super::{Body, Experiment};
use crate::solver::{Accuracy, Method, Settings};

impl Experiment {
    /// The method that runs. Atoms have no tetrahedra, so their FMM is the dipole one.
    pub fn method(&self) -> Method {
        match (&self.body, self.solver.method) {
            (Body::Lattice { .. } | Body::Atoms { .. }, Method::Tet) => Method::Dipole,
            (_, method) => method,
        }
    }

    /// The accuracy that theta, order and leaf size amount to, if they are a preset's.
    pub fn accuracy(&self) -> Option<Accuracy> {
        Accuracy::ALL.into_iter().find(|&accuracy| self.tuned(accuracy) == self.solver)
    }

    /// The solver's settings, with the theta, order and leaf size of `accuracy`.
    pub fn tuned(&self, accuracy: Accuracy) -> Settings {
        let preset = accuracy.settings_under(self.method(), self.solver.rule);
        Settings { method: self.solver.method, ..preset }
    }
}
