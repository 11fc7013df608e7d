use fearless_simd::{Simd, prelude::*};

use super::elements::Elements;
use super::grow;
use super::numbering::Numbering;
use super::solid::{Centred, Outline, Solid};
use crate::fmm::simd::{LANES, Lanes3, Real, Split, Triple, round, vectorized};
use crate::mesh::{Tet, Vec3};

/// Integrates hat functions element by element, at four targets. Keeps its memory between calls.
///
/// Every tetrahedron gets the quadrupole. Those that are too close for it then get the quadrature,
/// and those too close for that the exact integral.
#[derive(Default)]
pub struct Integrator<F: Real> {
    tets: Numbering,
    faces: Numbering,
    /// V_t, by the tetrahedron's number.
    volumes: Vec<[F; LANES]>,
    /// What the quadrupole needs once the distance is known: its square, Q's form, and the volume.
    terms: Vec<[[F; LANES]; 3]>,
    /// S_fj, by the face's number and the corner.
    surfaces: Vec<[[F; LANES]; 3]>,
    /// The numbers of the tetrahedra that need a better way, in the first `pending` places.
    closer: Vec<u32>,
    pending: usize,
}

/// Up to four targets, measured from the first so that `F` keeps their digits.
#[derive(Clone, Copy)]
struct Targets<S: Simd, F: Real> {
    origin: Split<F>,
    offsets: Triple<S, F>,
}

impl<S: Simd, F: Real> Targets<S, F> {
    #[inline(always)]
    fn new(simd: S, points: &[Vec3; LANES]) -> Self {
        let origin = points[0];
        let offsets = [Vec3::ZERO, points[1] - origin, points[2] - origin, points[3] - origin];
        Self { origin: Split::new(origin), offsets: Triple::gather(simd, &offsets) }
    }

    /// The targets' offsets from the tetrahedron's centroid, in the tetrahedron's unit of length.
    #[inline(always)]
    fn seen_by(self, outline: &Outline<F>) -> Triple<S, F> {
        let simd = self.offsets.0[0].token();
        (self.offsets - outline.centroid.from(simd, &self.origin))
            .times(F::Four::splat(simd, outline.shrink))
    }
}

impl<F: Real> Integrator<F> {
    /// Writes K_j by source, axis and target, in units of [`Elements::potential_unit`].
    pub fn integrate(
        &mut self,
        elements: &Elements<F>,
        (sources, targets): (&[u32], &[Vec3; LANES]),
        k: &mut [[[F; LANES]; 3]],
    ) {
        self.tets.assign(&elements.tets_at, sources);
        grow(&mut self.terms, self.tets.ids().len());
        grow(&mut self.volumes, self.tets.ids().len());
        grow(&mut self.closer, self.tets.ids().len() + 1);
        vectorized!(simd => self.by_quadrupole(elements, Targets::new(simd, targets)));
        vectorized!(simd => self.by_quadrature(elements, Targets::new(simd, targets)));
        vectorized!(simd => self.exactly(elements, Targets::new(simd, targets)));
        if self.pending > 0 {
            vectorized!(simd => self.exactly_in_f64(simd, elements, targets));
        }
        vectorized!(simd => self.write_volumes(simd, elements, sources, k));

        self.faces.assign(&elements.faces_at, sources);
        if !self.faces.ids().is_empty() {
            grow(&mut self.surfaces, self.faces.ids().len());
            vectorized!(simd => self.integrate_faces(simd, elements, targets));
            vectorized!(simd => self.add_surfaces(simd, elements, sources, k));
        }
    }

    #[inline(always)]
    fn by_quadrupole<S: Simd>(&mut self, elements: &Elements<F>, targets: Targets<S, F>) {
        let (outlines, closer, mut pending) = (&elements.outlines[..], &mut self.closer[..], 0);
        let tets = self.tets.ids().iter().zip(&mut self.terms);
        for (number, (&tet, terms)) in tets.enumerate() {
            let outline = &outlines[tet as usize];
            let x = targets.seen_by(outline);
            let square = x.dot(x);
            *terms = outline.terms(x, square).to_arrays();
            // Without a branch, which could not be predicted.
            closer[pending] = number as u32;
            pending += usize::from(square.simd_lt(outline.far).any_true());
        }
        self.pending = pending;
        // In a short loop of their own, the divisions and roots of many tetrahedra overlap.
        let simd = targets.offsets.0[0].token();
        for (volume, terms) in self.volumes.iter_mut().zip(&self.terms[..self.tets.ids().len()]) {
            *volume = *Outline::by_quadrupole(Triple::load(simd, terms));
        }
    }

    #[inline(always)]
    fn by_quadrature<S: Simd>(&mut self, elements: &Elements<F>, targets: Targets<S, F>) {
        let (tets, volumes) = (self.tets.ids(), &mut self.volumes[..]);
        let (closer, mut pending) = (&mut self.closer[..self.pending], 0);
        for at in 0..closer.len() {
            let number = closer[at];
            let tet = tets[number as usize] as usize;
            let outline = &elements.outlines[tet];
            let x = targets.seen_by(outline);
            if x.dot(x).simd_lt(outline.close).any_true() {
                closer[pending] = number;
                pending += 1;
            } else {
                volumes[number as usize] = *elements.solids[tet].by_quadrature(outline, x);
            }
        }
        self.pending = pending;
    }

    /// Leaves the slivers pending.
    #[inline(always)]
    fn exactly<S: Simd>(&mut self, elements: &Elements<F>, targets: Targets<S, F>) {
        let (tets, volumes) = (self.tets.ids(), &mut self.volumes[..]);
        let (closer, mut pending) = (&mut self.closer[..self.pending], 0);
        for at in 0..closer.len() {
            let number = closer[at];
            let tet = tets[number as usize] as usize;
            if elements.solids[tet].is_sliver {
                closer[pending] = number;
                pending += 1;
            } else {
                let x = targets.seen_by(&elements.outlines[tet]);
                volumes[number as usize] = *elements.solids[tet].exactly(x);
            }
        }
        self.pending = pending;
    }

    #[inline(always)]
    fn exactly_in_f64<S: Simd>(
        &mut self,
        simd: S,
        elements: &Elements<F>,
        targets: &[Vec3; LANES],
    ) {
        if F::EPSILON == f64::EPSILON {
            return;
        }
        for &number in &self.closer[..self.pending] {
            let corners = elements.mesh.tets[self.tets.ids()[number as usize] as usize];
            let centred = Centred::new(Tet::at(&elements.mesh.points, corners));
            let x = targets.map(|target| (target - centred.centroid) / centred.radius);
            let volume = Solid::<f64>::new(&centred).exactly(Lanes3::gather(simd, &x));
            self.volumes[number as usize] = (*volume).map(F::of);
        }
    }

    #[inline(always)]
    fn write_volumes<S: Simd>(
        &self,
        simd: S,
        elements: &Elements<F>,
        sources: &[u32],
        k: &mut [[[F; LANES]; 3]],
    ) {
        let (volumes, numbers) = (&self.volumes[..], self.tets.numbers());
        for (k, &source) in k.iter_mut().zip(sources) {
            let tets = elements.mesh.tets_at.of(source as usize);
            let mut sum = Triple::splat(simd, [F::default(); 3]);
            for (&tet, &slope) in tets.iter().zip(elements.slopes_at(source as usize)) {
                let volume = volumes[numbers[tet as usize] as usize];
                sum = sum.plus(F::Four::load_array(simd, volume), slope);
            }
            *k = sum.to_arrays();
        }
    }

    #[inline(always)]
    fn integrate_faces<S: Simd>(
        &mut self,
        simd: S,
        elements: &Elements<F>,
        points: &[Vec3; LANES],
    ) {
        let (targets, exact_targets) = (Targets::new(simd, points), Lanes3::gather(simd, points));
        for (&face, hats) in self.faces.ids().iter().zip(&mut self.surfaces) {
            let triangle = &elements.charged[face as usize];
            let close = F::of(elements.charged_close[face as usize]);
            let (mut d, mut is_close) = ([targets.offsets; 3], false);
            for (to_corner, &vertex) in d.iter_mut().zip(&triangle.corners) {
                let corner = elements.mesh.points[vertex as usize] - points[0];
                *to_corner = Triple::splat(simd, round::<F>(corner)) - targets.offsets;
                is_close |= to_corner.dot(*to_corner).simd_lt(close).any_true();
            }
            if is_close {
                let seen = triangle.see_from(exact_targets, &elements.mesh.points);
                for (hat, exact) in hats.iter_mut().zip(triangle.hat_integrals(&seen)) {
                    *hat = [F::of(exact[0]), F::of(exact[1]), F::of(exact[2]), F::of(exact[3])];
                }
            } else {
                *hats = triangle.hat_integrals_by_quadrature(d).to_arrays();
            }
        }
    }

    #[inline(always)]
    fn add_surfaces<S: Simd>(
        &self,
        simd: S,
        elements: &Elements<F>,
        sources: &[u32],
        k: &mut [[[F; LANES]; 3]],
    ) {
        for (k, &source) in k.iter_mut().zip(sources) {
            let mut sum = Triple::load(simd, k);
            for &face in elements.charged_at.of(source as usize) {
                let number = self.faces.numbers()[face as usize];
                let triangle = &elements.charged[face as usize];
                let [a, b, _] = triangle.corners;
                let own = usize::from(a < source) + usize::from(b < source);
                let hat = F::Four::load_array(simd, self.surfaces[number as usize][own]);
                sum = sum.plus(hat, round::<F>(triangle.charge));
            }
            *k = sum.to_arrays();
        }
    }
}
