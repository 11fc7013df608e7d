use fearless_simd::{Simd, prelude::*};

use super::Run;
use super::elements::Elements;
use super::part::Part;
use super::patch::Patch;
use super::shared::{Shared, grow};
use crate::fmm::simd::{LANES, Lanes3, Real, Triple, vectorized};
use crate::mesh::Vec3;

/// Integrates over the hat functions of a set of sources. Keeps its memory from set to set.
///
/// The volume terms, which are nearly all the work, are computed in `F`; surface terms in f64.
#[derive(Default)]
pub struct Integrator<F: Real> {
    patch: Patch<F>,
    part: Part<F>,
    shared: Shared<F>,
    /// h_f I_f
    at_faces: Vec<[F; LANES]>,
    /// The alternating sum of those, which is 2 V_t.
    at_solids: Vec<[F; LANES]>,
    /// For each of the patch's vertices, its place in the chosen set; else a place beyond it.
    places: Vec<u32>,
}

impl<F: Real> Integrator<F> {
    /// Takes up to [`super::patch::MAX_SETS`] sets, which should overlap.
    pub fn load(&mut self, elements: &Elements<F>, sets: &[Vec<Run>]) {
        self.patch.load(elements, sets);
        grow(&mut self.at_faces, self.patch.faces.len());
        grow(&mut self.at_solids, self.patch.solids.len());
    }

    /// Chooses a loaded set for targets near `origin`. Returns its coefficients' typical rounding
    /// error.
    pub fn choose(&mut self, elements: &Elements<F>, set: usize, origin: Vec3) -> f64 {
        self.part.pick(elements, &self.patch, set, origin);
        self.places.clear();
        self.places.resize(self.patch.points.len(), u32::MAX);
        for (place, &source) in (0..).zip(&self.patch.sets[set]) {
            self.places[source as usize] = place;
        }
        self.part.noise(&self.patch)
    }

    /// Writes K_j of each chosen source at up to [`LANES`] targets: by source, axis and target, in
    /// units of [`Elements::potential_unit`].
    pub fn integrate(&mut self, elements: &Elements<F>, targets: &[Vec3], k: &mut [[F; LANES]]) {
        let k = k.as_chunks_mut().0;
        self.shared.look_from(&self.patch, &self.part, targets);
        vectorized!(simd => self.integrate_faces(simd));
        vectorized!(simd => self.sum_faces(simd));
        vectorized!(simd => self.write_volumes(simd, elements, k));
        vectorized!(simd => self.add_surfaces(Lanes3::gather(simd, targets), elements, k));
    }

    #[inline(always)]
    fn integrate_faces<S: Simd>(&mut self, simd: S) {
        let (faces, shared) = (&self.patch.faces[..], self.shared.view());
        let at_faces = &mut self.at_faces[..faces.len()];
        for &id in self.part.faces.ids() {
            let (height, whole) = shared.face(simd, &faces[id as usize]);
            at_faces[id as usize] = *(height * whole);
        }
    }

    #[inline(always)]
    fn sum_faces<S: Simd>(&mut self, simd: S) {
        let (solids, at_faces) = (&self.patch.solids[..], &self.at_faces[..]);
        let at_solids = &mut self.at_solids[..solids.len()];
        for &id in self.part.solids.ids() {
            let [a, b, c, d] = solids[id as usize].faces;
            at_solids[id as usize] = *((F::Four::load_array(simd, at_faces[a as usize])
                - F::Four::load_array(simd, at_faces[b as usize]))
                + (F::Four::load_array(simd, at_faces[c as usize])
                    - F::Four::load_array(simd, at_faces[d as usize])));
        }
    }

    #[inline(always)]
    fn write_volumes<S: Simd>(&self, simd: S, elements: &Elements<F>, k: &mut [[[F; LANES]; 3]]) {
        let at_solids = &self.at_solids[..];
        for (k, &source) in k.iter_mut().zip(&self.patch.sets[self.part.set]) {
            let mut sum = Triple::splat(simd, [F::default(); 3]);
            for (&solid, &slope) in self.patch.around(elements, source) {
                sum = sum.plus(F::Four::load_array(simd, at_solids[solid as usize]), slope);
            }
            *k = sum.to_arrays();
        }
    }

    #[inline(always)]
    fn add_surfaces<S: Simd>(
        &self,
        targets: Lanes3<S>,
        elements: &Elements<F>,
        k: &mut [[[F; LANES]; 3]],
    ) {
        let (simd, per_ms) = (targets.0[0].token(), elements.size / elements.potential_unit());
        for &id in self.part.charged.ids() {
            let triangle = &self.patch.charged[id as usize];
            let hats = triangle.hat_integrals(&triangle.see_from(targets, &self.patch.points));
            let charge = (triangle.charge * per_ms).to_array().map(F::of);
            for (&corner, hat) in triangle.corners.iter().zip(hats) {
                if let Some(k) = k.get_mut(self.places[corner as usize] as usize) {
                    let hat = F::Four::load_array(simd, (*(hat * elements.shrink)).map(F::of));
                    *k = Triple::load(simd, k).plus(hat, charge).to_arrays();
                }
            }
        }
    }
}
