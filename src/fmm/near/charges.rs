use fearless_simd::{Simd, prelude::*};

use super::elements::{Elements, FACE_SIGNS};
use super::part::Part;
use super::patch::Patch;
use super::shared::Shared;
use super::{Probe, Run};
use crate::fmm::simd::{LANES, Lanes, Lanes3, vectorized};
use crate::mesh::Vec3;

/// Sums the field of a known magnetization, whose hats it first adds up to a charge on each face.
/// Keeps its memory from call to call.
#[derive(Default)]
pub struct ChargeSum {
    patch: Patch<f64>,
    part: Part<f64>,
    shared: Shared<f64>,
    m: Vec<Vec3>,
    /// What u gains per unit of 2 V_t, and of h_f I_f.
    of_solids: Vec<f64>,
    of_faces: Vec<f64>,
}

impl ChargeSum {
    /// Adds u and H of `sources` to each target's probe. `m` is in tree order.
    pub fn add_field(
        &mut self,
        (elements, m): (&Elements, &[Vec3]),
        sources: &[Run],
        targets: &[Vec3],
        probes: &mut [Probe],
    ) {
        self.patch.load(elements, &[sources]);
        self.part.pick(elements, &self.patch, 0, elements.points[sources[0].start as usize]);
        self.charge(elements, sources, m);
        for (targets, probes) in targets.chunks(LANES).zip(probes.chunks_mut(LANES)) {
            self.shared.look_from(&self.patch, &self.part, targets);
            vectorized!(simd => self.add_volumes(simd, elements, probes));
            vectorized!(simd => self.add_surfaces(Lanes3::gather(simd, targets), probes));
        }
    }

    /// Vertices that only border on the patch get no magnetization: their hats are not in it.
    fn charge(&mut self, elements: &Elements, sources: &[Run], m: &[Vec3]) {
        zero(&mut self.m, self.patch.points.len());
        zero(&mut self.of_solids, self.patch.solids.len());
        zero(&mut self.of_faces, self.patch.faces.len());
        for (position, &source) in sources.iter().flat_map(Run::clone).zip(&self.patch.sets[0]) {
            self.m[source as usize] = m[position as usize];
            for (&solid, &slope) in self.patch.around(elements, source) {
                self.of_solids[solid as usize] += m[position as usize].dot(slope.into());
            }
        }
        for (solid, charge) in self.patch.solids.iter().zip(&self.of_solids) {
            for (face, sign) in solid.faces.into_iter().zip(FACE_SIGNS) {
                self.of_faces[face as usize] += sign * charge;
            }
        }
    }

    #[inline(always)]
    fn add_volumes<S: Simd>(&self, simd: S, elements: &Elements, probes: &mut [Probe]) {
        let (mut u, mut h) = (Lanes::splat(simd, 0.0), Lanes3::splat(simd, Vec3::ZERO));
        let shared = self.shared.view();
        for (face, &charge) in self.patch.faces.iter().zip(&self.of_faces) {
            let (height, whole) = shared.face(simd, face);
            let amount = whole * charge;
            u = amount.mul_add(height, u);
            h = h.plus(amount, face.normal);
        }
        // V_t is half the sum of h_f I_f, while its gradient is minus the whole sum of n_f I_f.
        let unit = elements.potential_unit();
        add(probes, u * unit, h.times(Lanes::splat(simd, 2.0 * unit * elements.shrink)));
    }

    #[inline(always)]
    fn add_surfaces<S: Simd>(&self, targets: Lanes3<S>, probes: &mut [Probe]) {
        let simd = targets.0[0].token();
        let (mut u, mut h) = (Lanes::splat(simd, 0.0), Lanes3::splat(simd, Vec3::ZERO));
        for triangle in &self.patch.charged {
            let seen = triangle.see_from(targets, &self.patch.points);
            let charges = triangle.corners.map(|at| triangle.charge.dot(self.m[at as usize]));
            for (hat, charge) in triangle.hat_integrals(&seen).into_iter().zip(charges) {
                u = hat.mul_add(charge, u);
            }
            h = h + triangle.field(&seen, charges);
        }
        add(probes, u, h);
    }
}

#[inline(always)]
fn add<S: Simd>(probes: &mut [Probe], u: Lanes<S>, h: Lanes3<S>) {
    for (lane, probe) in probes.iter_mut().enumerate() {
        probe.u += u[lane];
        probe.h += h.lane(lane);
    }
}

fn zero<T: Clone + Default>(buffer: &mut Vec<T>, len: usize) {
    buffer.clear();
    buffer.resize(len, T::default());
}
