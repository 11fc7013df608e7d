use fearless_simd::{Simd, prelude::*};

use super::elements::{Elements, FACE_SIGNS};
use super::patch::Patch;
use super::shared::{Shared, grow};
use super::{Probe, Run};
use crate::fmm::simd::{LANES, Lanes, Lanes3, Real, Triple, vectorized};
use crate::mesh::Vec3;

#[derive(Clone, Copy, Default)]
#[repr(align(16))]
struct Aligned<F>([F; LANES]);

/// K of one source at four targets, by axis and target, in units of [`Elements::potential_unit`].
#[derive(Clone, Copy, Default)]
#[repr(align(16))]
pub struct Coefficients<F>(pub [[F; LANES]; 3]);

/// Integrates over the hat functions of a set of sources. Keeps its memory from set to set.
///
/// The volume terms, which are nearly all the work, are computed in `F`; surface terms in f64.
#[derive(Default)]
pub struct Integrator<F = f64> {
    patch: Patch<F>,
    shared: Shared<F>,
    /// h_f I_f
    at_faces: Vec<Aligned<F>>,
    k: Vec<Coefficients<F>>,
    /// What u gains per unit of h_f I_f, for a given magnetization.
    face_charges: Vec<f64>,
    m: Vec<Vec3>,
}

impl<F: Real> Integrator<F> {
    /// Rounding is least for targets near `origin`.
    pub fn load(&mut self, elements: &Elements<F>, sources: &[Run], origin: Vec3) {
        self.patch.load(elements, sources, origin);
    }

    /// The typical rounding error of the loaded sources' coefficients.
    pub fn noise(&self) -> f64 {
        self.patch.noise
    }

    /// K_j of each loaded source, at up to [`LANES`] targets.
    pub fn coefficients(&mut self, elements: &Elements<F>, targets: &[Vec3]) -> &[Coefficients<F>] {
        grow(&mut self.at_faces, self.patch.faces.len());
        self.k.clear();
        self.k.resize(self.patch.points.len(), Coefficients::default());
        self.shared.look_from(&self.patch, targets);
        vectorized!(simd => self.integrate_faces(simd));
        vectorized!(simd => self.add_volumes(simd, elements));
        vectorized!(simd => self.add_surfaces(Lanes3::gather(simd, targets), elements));
        &self.k[..self.patch.source_count]
    }

    #[inline(always)]
    fn integrate_faces<S: Simd>(&mut self, simd: S) {
        let shared = self.shared.view();
        for (face, result) in self.patch.faces.iter().zip(&mut self.at_faces) {
            let (height, whole) = shared.face(simd, face);
            result.0 = *(height * whole);
        }
    }

    #[inline(always)]
    fn add_volumes<S: Simd>(&mut self, simd: S, elements: &Elements<F>) {
        let (at_faces, k, solids) = (&self.at_faces[..], &mut self.k[..], &elements.solids[..]);
        for solid in &self.patch.solids {
            let [a, b, c, d] = solid.faces;
            let twice_v = (F::Four::load_array(simd, at_faces[a as usize].0)
                - F::Four::load_array(simd, at_faces[b as usize].0))
                + (F::Four::load_array(simd, at_faces[c as usize].0)
                    - F::Four::load_array(simd, at_faces[d as usize].0));
            for (&corner, &weight) in solid.corners.iter().zip(&solids[solid.id as usize].weights) {
                k[corner as usize].add(simd, twice_v, weight);
            }
        }
    }

    #[inline(always)]
    fn add_surfaces<S: Simd>(&mut self, targets: Lanes3<S>, elements: &Elements<F>) {
        let (simd, shrink) = (targets.0[0].token(), elements.potential_unit().recip());
        for triangle in &self.patch.charged {
            let hats = triangle.hat_integrals(&triangle.see_from(targets, &self.patch.points));
            let charge = triangle.charge.to_array();
            for (&corner, hat) in triangle.corners.iter().zip(hats) {
                let hat = F::Four::load_array(simd, (*(hat * elements.shrink)).map(F::of));
                let charge = charge.map(|charge| F::of(charge * shrink * elements.size));
                self.k[corner as usize].add(simd, hat, charge);
            }
        }
    }
}

impl Integrator {
    /// Adds u and H of `sources` to each target's probe. `m` is in tree order.
    pub fn add_field(
        &mut self,
        (elements, m): (&Elements, &[Vec3]),
        sources: &[Run],
        targets: &[Vec3],
        probes: &mut [Probe],
    ) {
        self.load(elements, sources, elements.points[sources[0].start as usize]);
        self.charge(elements, sources, m);
        for (targets, probes) in targets.chunks(LANES).zip(probes.chunks_mut(LANES)) {
            self.shared.look_from(&self.patch, targets);
            vectorized!(simd => self.sum_charges(Lanes3::gather(simd, targets), elements, probes));
        }
    }

    /// Vertices that only border on the patch get no magnetization: their hats are not in it.
    fn charge(&mut self, elements: &Elements, sources: &[Run], m: &[Vec3]) {
        self.m.clear();
        self.m.extend(sources.iter().flat_map(Run::clone).map(|source| m[source as usize]));
        self.m.resize(self.patch.points.len(), Vec3::ZERO);
        self.face_charges.clear();
        self.face_charges.resize(self.patch.faces.len(), 0.0);
        for solid in &self.patch.solids {
            let corners = solid.corners.iter().zip(elements.solids[solid.id as usize].weights);
            let charge: f64 = corners.map(|(&at, w)| self.m[at as usize].dot(w.into())).sum();
            for (face, sign) in solid.faces.into_iter().zip(FACE_SIGNS) {
                self.face_charges[face as usize] += sign * charge;
            }
        }
    }

    #[inline(always)]
    fn sum_charges<S: Simd>(&self, targets: Lanes3<S>, elements: &Elements, probes: &mut [Probe]) {
        let (simd, shared) = (targets.0[0].token(), self.shared.view());
        let (mut u, mut h) = (Lanes::splat(simd, 0.0), Lanes3::splat(simd, Vec3::ZERO));
        for (face, &charge) in self.patch.faces.iter().zip(&self.face_charges) {
            let (height, whole) = shared.face(simd, face);
            let amount = whole * charge;
            u = amount.mul_add(height, u);
            h = h.plus(amount, face.normal);
        }
        // V_t is half the sum of h_f I_f, while its gradient is minus the whole sum of n_f I_f.
        u *= elements.potential_unit();
        h = h.times(Lanes::splat(simd, 2.0 * elements.potential_unit() * elements.shrink));
        for triangle in &self.patch.charged {
            let seen = triangle.see_from(targets, &self.patch.points);
            let charges = triangle.corners.map(|at| triangle.charge.dot(self.m[at as usize]));
            for (hat, charge) in triangle.hat_integrals(&seen).into_iter().zip(charges) {
                u = hat.mul_add(charge, u);
            }
            h = h + triangle.field(&seen, charges);
        }
        for (lane, probe) in probes.iter_mut().enumerate() {
            probe.u += u[lane];
            probe.h += h.lane(lane);
        }
    }
}

impl<F: Real> Coefficients<F> {
    #[inline(always)]
    fn add<S: Simd>(&mut self, simd: S, amount: F::Four<S>, direction: [F; 3]) {
        self.0 = Triple::load(simd, &self.0).plus(amount, direction).to_arrays();
    }
}
