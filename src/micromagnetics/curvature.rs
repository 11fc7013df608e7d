//! What lumping leaves out of the stray field.
//!
//! Its energy is half the integral of u over the charges, and lumping takes u as linear between the
//! vertices. But u bulges wherever there is charge. In a film that is one element thick, the shortfall
//! stays however fine the mesh is in the plane. Two local terms make up for most of it.

use glam::DMat3;

use super::Result;
use crate::fmm::Charge;
use crate::mesh::Vec3;
use crate::solver::{Magnetization, Method, Plan};

/// In the plan's units.
#[derive(Default)]
pub struct Curvature {
    /// Weights at each magnetic tetrahedron's corners. Its energy is half their squared product with m.
    divergences: Vec<[Vec3; 4]>,
    /// The vertices of charged faces. Each has the energy m . T m / 2.
    skin: Vec<(u32, DMat3)>,
}

impl Curvature {
    pub fn new(plan: &Plan) -> Result<Self> {
        if plan.settings().method == Method::Dipole {
            return Ok(Self::default());
        }
        let body = plan.body();
        // Across a layer of height h, the charge density rho lifts the mean of u by rho h^2 / 12.
        let divergence = |(&corners, ms): (&[u32; 4], &f64)| {
            let tet = body.tet(corners);
            let edges = tet.edges().map(Vec3::length_squared);
            let lift = edges.into_iter().fold(f64::INFINITY, f64::min) / 12.0;
            tet.hat_gradients().map(|gradient| gradient * ms * (lift * tet.volume()).sqrt())
        };
        let divergences = body.magnetic_tets().iter().zip(body.ms()).map(divergence).collect();
        Ok(Self { divergences, skin: skin(plan)? })
    }

    /// The derivative of the two terms' energy, by m at each vertex.
    pub fn gradient(&self, plan: &Plan, m: &[Vec3]) -> Vec<Vec3> {
        let mut gradient = vec![Vec3::ZERO; m.len()];
        for (corners, weights) in plan.body().magnetic_tets().iter().zip(&self.divergences) {
            let own = || corners.iter().map(|&corner| corner as usize).zip(weights);
            let charge: f64 = own().map(|(vertex, weight)| weight.dot(m[vertex])).sum();
            own().for_each(|(vertex, weight)| gradient[vertex] += charge * weight);
        }
        self.skin
            .iter()
            .for_each(|&(vertex, tensor)| gradient[vertex as usize] += tensor * m[vertex as usize]);
        gradient
    }
}

/// Measures the bulge of u on each charged face, for a uniform m along each axis.
fn skin(plan: &Plan) -> Result<Vec<(u32, DMat3)>> {
    /// No face of an ordinary mesh is parallel to it, so it charges them all.
    const SLANTED: Vec3 = Vec3::new(0.832_417, 0.467_293, 0.297_861);
    let (body, count) = (plan.body(), plan.body().points().len());
    let uniform = |m: Vec3| Magnetization::continuous(vec![m; count]);
    // Each face's corners, with its charge per m.
    let mut faces = Vec::new();
    let (mut points, mut probe_of) = (Vec::new(), vec![None; count]);
    for charge in uniform(SLANTED).charges(body, &|_| true) {
        let Charge::Surface { corners, density } = charge else { continue };
        let [a, b, c] = corners.map(|corner| body.points()[corner as usize]);
        let area = 0.5 * (b - a).cross(c - a);
        let probes = corners.map(|corner| {
            *probe_of[corner as usize].get_or_insert_with(|| {
                points.push(body.points()[corner as usize]);
                points.len() - 1
            })
        });
        let charge_per_m = area * (density[0] / area.normalize().dot(SLANTED));
        faces.push((corners, probes, points.len(), charge_per_m));
        points.push((a + b + c) / 3.0);
    }
    let mut u = vec![Vec3::ZERO; points.len()];
    for axis in Vec3::AXES {
        let probes = plan.field_of(&uniform(axis))?.at(&points)?;
        u.iter_mut().zip(probes).for_each(|(u, probe)| *u += probe.u * axis);
    }
    let mut tensors = vec![DMat3::ZERO; count];
    for (corners, [a, b, c], middle, charge) in faces {
        // A parabola that is 0 at the corners has three quarters of its middle value as its mean.
        let bulge = 0.75 * (u[middle] - (u[a] + u[b] + u[c]) / 3.0);
        let product = DMat3::from_cols(charge * bulge.x, charge * bulge.y, charge * bulge.z);
        corners
            .into_iter()
            .for_each(|corner| tensors[corner as usize] += (product + product.transpose()) / 6.0);
    }
    Ok((0..).zip(tensors).filter(|&(vertex, _)| probe_of[vertex as usize].is_some()).collect())
}
