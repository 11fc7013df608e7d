//! From a few of its radii away, a hat function is a mass with a quadrupole. K_j is their field.

use std::f64::consts::PI;

use fearless_simd::{Simd, prelude::*};

use crate::fmm::simd::{LANES, Quadrupole, Quadrupoles, Real, Triple, Vector, round};
use crate::mesh::Vec3;

/// The moments of Ms times a hat function, summed over its tetrahedra.
#[derive(Default)]
pub struct HatMoments {
    pub mass: f64,
    first: Vec3,
    second: Quadrupole<f64>,
}

impl HatMoments {
    /// `others` are the other three corners, less the hat's own. `mass` is Ms times the volume.
    #[inline]
    pub fn add(&mut self, others: [Vec3; 3], mass: f64) {
        let sum = others[0] + others[1] + others[2];
        self.mass += mass / 4.0;
        self.first += sum * (mass / 20.0);
        for d in [others[0], others[1], others[2], sum] {
            self.second.add(d, mass * (1.0 / 120.0));
        }
    }

    /// The centroid's offset from the hat's vertex.
    pub fn centroid(&self) -> Vec3 {
        self.first / self.mass
    }

    /// The root mean square distance from the centroid.
    pub fn radius(&self) -> f64 {
        (self.second.trace() / self.mass - self.centroid().length_squared()).sqrt()
    }
}

/// Lengths are from the centroid, and in [`HatMoments::radius`].
#[derive(Clone, Copy, Default)]
pub struct Hat<F> {
    centroid: Vec3,
    shrink: F,
    strength: F,
    quadrupole: Quadrupole<F>,
    /// The squared distance from which on this serves.
    far: F,
}

impl<F: Real> Hat<F> {
    pub fn new(vertex: Vec3, moments: &HatMoments, far: f64) -> Self {
        let (centroid, shrink) = (moments.centroid(), moments.radius().recip());
        let mut spread = moments.second;
        spread.add(centroid, -moments.mass);
        spread.0.iter_mut().for_each(|moment| *moment *= shrink * shrink / moments.mass);
        Self {
            centroid: vertex + centroid,
            shrink: F::of(shrink),
            strength: F::of(moments.mass * shrink * shrink / (4.0 * PI)),
            quadrupole: spread.traceless(),
            far: F::of(far * far),
        }
    }
}

/// Four hats, one in each lane.
#[derive(Clone, Copy)]
pub struct FourHats<F> {
    offsets: [[F; LANES]; 3],
    shrink: [F; LANES],
    strength: [F; LANES],
    quadrupole: [[F; LANES]; 6],
    far: [F; LANES],
}

impl<F: Real> FourHats<F> {
    /// Spare lanes repeat the first hat, without its strength. They are never close.
    pub fn new(all: &[Hat<F>], chosen: &[u32], origin: Vec3) -> Self {
        let zero = [F::default(); LANES];
        let mut four = Self {
            offsets: [zero; 3],
            shrink: zero,
            strength: zero,
            quadrupole: [zero; 6],
            far: zero,
        };
        for lane in 0..LANES {
            let hat = &all[*chosen.get(lane).unwrap_or(&chosen[0]) as usize];
            [four.offsets[0][lane], four.offsets[1][lane], four.offsets[2][lane]] =
                round(hat.centroid - origin);
            four.shrink[lane] = hat.shrink;
            if lane < chosen.len() {
                (four.strength[lane], four.far[lane]) = (hat.strength, hat.far);
                (0..6).for_each(|at| four.quadrupole[at][lane] = hat.quadrupole.0[at]);
            }
        }
        four
    }

    /// K of each at a target, which is measured from the same origin; and a bit for each hat that is
    /// too close to the target for this to hold.
    #[inline(always)]
    pub fn at<S: Simd>(&self, target: Triple<S, F>) -> (Triple<S, F>, u8) {
        let simd = target.0[0].token();
        let d = (target - Triple::load(simd, &self.offsets))
            .times(F::Four::load_array_ref(simd, &self.shrink));
        let square = d.dot(d);
        let close = square.simd_lt(F::Four::load_array_ref(simd, &self.far)).to_bitmask();

        let mut quadrupole = Quadrupoles([square; 6]);
        for at in 0..6 {
            quadrupole.0[at] = F::Four::load_array_ref(simd, &self.quadrupole[at]);
        }
        // The tiny addition keeps a spare lane finite where the target is on its centroid. The root and
        // the division do not wait for each other, nor does Q d for them.
        let (square, pulled) = (square + F::of(1e-9), quadrupole.times(d));
        let inverse = F::Four::of(simd, 1.0) / square;
        let size =
            F::Four::load_array_ref(simd, &self.strength) * square.sqrt() * inverse * inverse;
        let radial = (pulled.dot(d) * F::of(5.0) * inverse * inverse).mul_add(size, size);
        (d.times(radial) - pulled.times(size * (inverse + inverse)), close as u8)
    }
}
