use super::{Body, Magnetization};
use crate::mesh::{Tet, Vec3};

/// H at each vertex, as the volume-weighted mean of -grad u over its tetrahedra, and the energy.
///
/// H jumps at a magnet's surface, so a vertex that touches one leaves the air out of its mean.
pub fn lumped_field(body: &Body, m: &Magnetization, u: &[f64]) -> (Vec<Vec3>, f64) {
    let mut sums = vec![(Vec3::ZERO, 0.0); u.len()];
    let mut add = |corners: [u32; 4], is_air: bool| {
        let [a, b, c, d] = corners.map(|corner| corner as usize);
        let (gradient, volume) = integrated_gradient(&body.tet(corners), [u[a], u[b], u[c], u[d]]);
        for corner in [a, b, c, d] {
            if !is_air || body.weights()[corner] == 0.0 {
                sums[corner].0 -= gradient;
                sums[corner].1 += volume;
            }
        }
        gradient
    };

    let mut energy = 0.0;
    for (tet, (&corners, ms)) in body.magnetic_tets().iter().zip(body.ms()).enumerate() {
        let mean_m = m.in_tet(body, tet).into_iter().sum::<Vec3>() / 4.0;
        energy += 0.5 * ms * mean_m.dot(add(corners, false));
    }
    for &corners in body.air_tets() {
        add(corners, true);
    }
    let mean = |(sum, volume): (Vec3, f64)| if volume > 0.0 { sum / volume } else { Vec3::ZERO };
    (sums.into_iter().map(mean).collect(), energy)
}

/// V grad u, and V.
#[inline(always)]
fn integrated_gradient(&Tet([a, b, c, d]): &Tet, u: [f64; 4]) -> (Vec3, f64) {
    let (ab, ac, ad) = (b - a, c - a, d - a);
    let six_volumes = ab.dot(ac.cross(ad));
    let gradient =
        (u[1] - u[0]) * ac.cross(ad) + (u[2] - u[0]) * ad.cross(ab) + (u[3] - u[0]) * ab.cross(ac);
    (gradient * (1.0_f64 / 6.0).copysign(six_volumes), six_volumes.abs() / 6.0)
}
