use fearless_simd::{Simd, prelude::*};

use super::elements::{Elements, FACE_SIGNS};
use super::part::Part;
use super::patch::{Patch, refill};
use super::shared::Shared;
use super::{Probe, Run};
use crate::fmm::simd::{LANES, Lanes, Lanes3, Real, Triple, Vector, vectorized};
use crate::mesh::Vec3;

/// Sums the field of a known magnetization, whose hats it first adds up to a charge on each face.
/// Keeps its memory from call to call.
///
/// The volume terms are computed in `F`; surface terms in f64.
#[derive(Default)]
pub struct ChargeSum<F> {
    patch: Patch<F>,
    part: Part<F>,
    shared: Shared<F>,
    m: Vec<Vec3>,
    /// What u gains per unit of 2 V_t, and of h_f I_f.
    of_solids: Vec<f64>,
    of_faces: Vec<f64>,
    /// `of_faces` in units of the largest, so that any m fits in f32.
    charges: Vec<F>,
    largest: f64,
}

impl<F: Real> ChargeSum<F> {
    /// Adds u and H of `sources` to each target's probe. `m` is in tree order.
    pub fn add_field(
        &mut self,
        (elements, m): (&Elements<F>, &[Vec3]),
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
    fn charge(&mut self, elements: &Elements<F>, sources: &[Run], m: &[Vec3]) {
        zero(&mut self.m, self.patch.points.len());
        zero(&mut self.of_solids, self.patch.solids.len());
        zero(&mut self.of_faces, self.patch.faces.len());
        for (position, &source) in sources.iter().flat_map(Run::clone).zip(&self.patch.sets[0]) {
            self.m[source as usize] = m[position as usize];
            for (&solid, &slope) in self.patch.around(elements, source) {
                self.of_solids[solid as usize] +=
                    m[position as usize].dot(slope.map(F::into).into());
            }
        }
        for (solid, charge) in self.patch.solids.iter().zip(&self.of_solids) {
            for (face, sign) in solid.faces.into_iter().zip(FACE_SIGNS) {
                self.of_faces[face as usize] += sign * charge;
            }
        }
        self.largest = self.of_faces.iter().fold(f64::MIN_POSITIVE, |most, q| q.abs().max(most));
        refill(&mut self.charges, self.of_faces.iter().map(|charge| F::of(charge / self.largest)));
    }

    #[inline(always)]
    fn add_volumes<S: Simd>(&self, simd: S, elements: &Elements<F>, probes: &mut [Probe]) {
        let (mut u, mut h) = (F::Four::of(simd, 0.0), Triple::splat(simd, [F::default(); 3]));
        let shared = self.shared.view();
        for (face, &charge) in self.patch.faces.iter().zip(&self.charges) {
            let (height, whole) = shared.face(simd, face);
            let amount = whole * charge;
            u = amount.mul_add(height, u);
            h = h.plus(amount, face.normal);
        }
        // V_t is half the sum of h_f I_f, while its gradient is minus the whole sum of n_f I_f.
        let unit = self.largest * elements.potential_unit();
        add(probes, (u, unit), (h, 2.0 * unit * elements.shrink));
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
        add(probes, (u, 1.0), (h, 1.0));
    }
}

#[inline(always)]
fn add<S: Simd, F: Real>(
    probes: &mut [Probe],
    (u, u_unit): (F::Four<S>, f64),
    (h, h_unit): (Triple<S, F>, f64),
) {
    for (lane, probe) in probes.iter_mut().enumerate() {
        probe.u += u_unit * u[lane].into();
        probe.h += h_unit * h.lane(lane);
    }
}

fn zero<T: Clone + Default>(buffer: &mut Vec<T>, len: usize) {
    buffer.clear();
    buffer.resize(len, T::default());
}
