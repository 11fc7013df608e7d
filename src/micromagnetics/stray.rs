use std::sync::Arc;

use glam::DMat3;

use super::Result;
use super::curvature::Curvature;
use crate::io::units::MU0;
use crate::mesh::Vec3;
use crate::parallel;
use crate::solver::{Lumping, Plan, Weighting};

/// The paper's lumped stray field with its [`Curvature`], of the m that it was last given.
pub struct StrayField {
    plan: Arc<Plan>,
    lumping: Lumping<f64>,
    curvature: Curvature,
    /// The tesla that 1 stands for in the plan.
    scale: f64,
    m: Vec<Vec3>,
    /// The potential, in the plan's units.
    pub u: Vec<f64>,
    pub field: Vec<Vec3>,
    pub evaluations: usize,
    uniform_response: Option<Arc<[DMat3]>>,
}

impl StrayField {
    /// `ms_scale` is the A/m that 1 stands for in the plan's Ms.
    pub fn new(plan: Arc<Plan>, ms_scale: f64) -> Result<Self> {
        let (body, curvature, scale) = (plan.body(), Curvature::new(&plan)?, MU0 * ms_scale);
        let lumping = Lumping::new(body, Weighting::Moment);
        let zeros = vec![Vec3::ZERO; body.points().len()];
        let (u, m) = (vec![0.0; zeros.len()], zeros.clone());
        Ok(Self {
            plan,
            lumping,
            curvature,
            scale,
            m,
            u,
            field: zeros,
            evaluations: 0,
            uniform_response: None,
        })
    }

    /// Solves for the change of m alone. The rounding then shrinks with the change, and does not keep
    /// a relaxation from converging.
    pub fn update(&mut self, m: &[Vec3]) -> Result<()> {
        if self.m != m {
            let change: Vec<Vec3> = m.iter().zip(&self.m).map(|(new, old)| new - old).collect();
            let added = self.potential(&change)?;
            self.u.iter_mut().zip(added).for_each(|(u, added)| *u += added);
            self.field = self.field_of(m, &self.u);
            self.m.copy_from_slice(m);
        }
        Ok(())
    }

    /// At each vertex, the field per m if m were the same everywhere.
    pub fn uniform_response(&mut self) -> Result<Arc<[DMat3]>> {
        if let Some(known) = &self.uniform_response {
            return Ok(known.clone());
        }
        let mut columns = Vec::new();
        for axis in Vec3::AXES {
            let m = vec![axis; self.m.len()];
            let u = self.potential(&m)?;
            columns.push(self.field_of(&m, &u));
        }
        let tensor = |at: usize| DMat3::from_cols(columns[0][at], columns[1][at], columns[2][at]);
        Ok(self.uniform_response.insert((0..self.m.len()).map(tensor).collect()).clone())
    }

    fn potential(&mut self, m: &[Vec3]) -> Result<Vec<f64>> {
        self.evaluations += 1;
        Ok(self.plan.potential(m)?)
    }

    fn field_of(&self, m: &[Vec3], u: &[f64]) -> Vec<Vec3> {
        let (mut field, gradient) =
            parallel::join(|| self.lumping.field(u), || self.curvature.gradient(&self.plan, m));
        for ((field, gradient), weight) in
            field.iter_mut().zip(gradient).zip(self.plan.body().weights())
        {
            *field = self.scale * (*field - gradient / weight.max(f64::MIN_POSITIVE));
        }
        field
    }
}
