use std::f64::consts::PI;

use super::ON_EDGE;
use crate::mesh::{FACE_CORNERS, Tet, Vec3};

/// K_j(x) for each corner j of one tetrahedron with Ms = 1, so that u(x) is the sum of K_j . m_j.
/// Holds anywhere in space. The tetrahedron must not be flat.
pub fn hat_potentials(tet: &Tet, x: Vec3) -> [Vec3; 4] {
    let mut k = [Vec3::ZERO; 4];
    let mut volume_integral = 0.0;
    for mut corners in FACE_CORNERS {
        if tet.signed_volume() < 0.0 {
            corners.swap(1, 2);
        }
        let face = face_integrals(corners.map(|corner| tet.0[corner] - x));
        volume_integral += 0.5 * face.height * face.whole;
        for (corner, hat) in corners.into_iter().zip(face.hats) {
            k[corner] += face.normal * hat;
        }
    }
    let gradients = tet.hat_gradients();
    [0, 1, 2, 3].map(|j| (k[j] - gradients[j] * volume_integral) / (4.0 * PI))
}

struct FaceIntegrals {
    normal: Vec3,
    height: f64,
    /// I_f
    whole: f64,
    /// S_fj
    hats: [f64; 3],
}

/// `d` holds the corners minus the target, wound outwards.
fn face_integrals(d: [Vec3; 3]) -> FaceIntegrals {
    let r = d.map(Vec3::length);
    let (normal, twice_area) = (d[1] - d[0]).cross(d[2] - d[0]).normalize_and_length();
    let height = normal.dot(d[0]);
    let spread = r[0] * d[1].dot(d[2]) + r[1] * d[0].dot(d[2]) + r[2] * d[0].dot(d[1]);
    let solid_angle = 2.0 * (twice_area * height).atan2(r[0] * r[1] * r[2] + spread);

    let mut whole = -height * solid_angle;
    let mut moment = Vec3::ZERO; // the sum of o_e J_e
    let mut hat_at_foot = [0.0; 3];
    let mut hat_gradient = [Vec3::ZERO; 3];
    for j in 0..3 {
        let (a, b) = ((j + 1) % 3, (j + 2) % 3); // the edge opposite corner j
        let (along, l) = (d[b] - d[a]).normalize_and_length();
        let outward = along.cross(normal);
        let t = outward.dot(d[a]);
        let log = (2.0 * l / (r[a] + r[b] - l).max(ON_EDGE * l)).ln_1p();
        let ends = along.dot(d[b]) * r[b] - along.dot(d[a]) * r[a];
        whole += t * log;
        moment += outward * 0.5 * ((t * t + height * height) * log + ends);
        hat_at_foot[j] = t * l / twice_area;
        hat_gradient[j] = -outward * l / twice_area;
    }
    let hats = [0, 1, 2].map(|j| hat_at_foot[j] * whole + hat_gradient[j].dot(moment));
    FaceIntegrals { normal, height, whole, hats }
}
