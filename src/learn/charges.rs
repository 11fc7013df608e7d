use std::collections::BTreeMap;

use serde::Serialize;

use super::{LearnError, check_mesh};
use crate::mesh::{FACE_CORNERS, Vec3};
use crate::solver::Body;

/// The charges whose Coulomb potential is u.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Charges {
    /// The faces across which Ms jumps: the skin, and interfaces.
    #[cfg_attr(test, ts(type = "Array<Array<Vec3>>"))]
    pub faces: Vec<[Vec3; 3]>,
    /// The jump in M . n, at the middle of each.
    pub sigma: Vec<f64>,
    /// -div M at each vertex, as a mean over its tetrahedra.
    pub rho: Vec<f64>,
    /// The integrals of |sigma| and of |rho|.
    pub on_surface: f64,
    pub in_volume: f64,
    /// The signed sum of both, which the divergence theorem makes zero.
    pub net: f64,
}

impl Charges {
    pub fn of(body: &Body, m: &[Vec3]) -> Result<Self, LearnError> {
        check_mesh(body)?;
        let mut charges = Self { rho: vec![0.0; m.len()], ..Self::default() };
        let mut volumes = vec![0.0; m.len()];
        // Ms times the outward area vector, summed over a face's two sides.
        let mut jumps = BTreeMap::<[u32; 3], Vec3>::new();
        for (&corners, &ms) in body.magnetic_tets().iter().zip(body.ms()) {
            let tet = body.tet(corners);
            let (volume, gradients) = (tet.volume(), tet.hat_gradients());
            let divergence: f64 = (0..4).map(|j| gradients[j].dot(m[corners[j] as usize])).sum();
            let charge = -ms * divergence * volume;
            charges.in_volume += charge.abs();
            charges.net += charge;
            for (j, &vertex) in corners.iter().enumerate() {
                charges.rho[vertex as usize] += charge;
                volumes[vertex as usize] += volume;
                let mut face = FACE_CORNERS[j].map(|corner| corners[corner]);
                face.sort_unstable();
                *jumps.entry(face).or_default() -= 3.0 * ms * volume * gradients[j];
            }
        }
        for (rho, volume) in charges.rho.iter_mut().zip(volumes).filter(|(_, v)| *v > 0.0) {
            *rho /= volume;
        }
        for (face, jump) in jumps {
            let [a, b, c] = face.map(|vertex| body.points()[vertex as usize]);
            let area = 0.5 * (b - a).cross(c - a).length();
            if jump.length() > 1e-9 * area {
                let charge = jump.dot(face.iter().map(|&v| m[v as usize]).sum::<Vec3>() / 3.0);
                charges.faces.push([a, b, c]);
                charges.sigma.push(charge / area);
                charges.on_surface += charge.abs();
                charges.net += charge;
            }
        }
        Ok(charges)
    }
}
