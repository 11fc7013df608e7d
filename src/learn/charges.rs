use serde::Serialize;

use super::{LearnError, check_mesh};
use crate::mesh::{FACE_CORNERS, FaceSide, Vec3, for_each_face, tets_at_vertices};
use crate::solver::{Body, Magnetization};

/// The charges whose Coulomb potential is u.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Charges {
    /// The faces across which M jumps: the skin, and interfaces.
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
    pub fn of(body: &Body, m: &Magnetization) -> Result<Self, LearnError> {
        check_mesh(body)?;
        let mut charges = Self { rho: vec![0.0; body.points().len()], ..Self::default() };
        let mut volumes = vec![0.0; body.points().len()];
        for (index, (&corners, &ms)) in body.magnetic_tets().iter().zip(body.ms()).enumerate() {
            let (tet, m) = (body.tet(corners), m.in_tet(body, index));
            let (volume, gradients) = (tet.volume(), tet.hat_gradients());
            let divergence: f64 = (0..4).map(|j| gradients[j].dot(m[j])).sum();
            let charge = -ms * divergence * volume;
            charges.in_volume += charge.abs();
            charges.net += charge;
            for vertex in corners {
                charges.rho[vertex as usize] += charge;
                volumes[vertex as usize] += volume;
            }
        }
        for (rho, volume) in charges.rho.iter_mut().zip(volumes).filter(|(_, v)| *v > 0.0) {
            *rho /= volume;
        }
        let jumps = face_jumps(body, m);
        let largest = jumps.iter().map(|(.., charge)| charge.abs()).fold(0.0, f64::max);
        for (face, jump, charge) in jumps {
            let [a, b, c] = face.map(|vertex| body.points()[vertex as usize]);
            let area = 0.5 * (b - a).cross(c - a).length();
            if jump.length() > 1e-9 * area || charge.abs() > 1e-9 * largest {
                charges.faces.push([a, b, c]);
                charges.sigma.push(charge / area);
                charges.on_surface += charge.abs();
                charges.net += charge;
            }
        }
        Ok(charges)
    }
}

/// Each face with two sums over its sides: Ms times the outward area vector, and the charge.
fn face_jumps(body: &Body, m: &Magnetization) -> Vec<([u32; 3], Vec3, f64)> {
    let (count, tets, mut jumps) = (body.points().len(), body.magnetic_tets(), Vec::new());
    for_each_face(tets, &tets_at_vertices(count, tets), 0..count, &mut |face, sides| {
        let (mut jump, mut charge) = (Vec3::ZERO, 0.0);
        for &FaceSide { tet, opposite, .. } in sides {
            let (index, opposite) = (tet as usize, opposite as usize);
            let (tet, m) = (body.tet(tets[index]), m.in_tet(body, index));
            let outward = -3.0 * body.ms()[index] * tet.volume() * tet.hat_gradients()[opposite];
            jump += outward;
            charge +=
                outward.dot(FACE_CORNERS[opposite].iter().map(|&at| m[at]).sum::<Vec3>() / 3.0);
        }
        jumps.push((face, jump, charge));
    });
    jumps
}
