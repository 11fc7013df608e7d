//! A dipole has no effect on a target at its own position.

use std::f64::consts::PI;

use fearless_simd::{Simd, prelude::*};

use super::{Probe, Run};
use crate::fmm::simd::{LANES, Lanes, Lanes3, Line, Real, vectorized};
use crate::mesh::Vec3;

/// The potential at `offset` from a point dipole, in plain form.
pub fn dipole_potential(moment: Vec3, offset: Vec3) -> f64 {
    let r = offset.length();
    if r > 0.0 { moment.dot(offset) / (4.0 * PI * r.powi(3)) } else { 0.0 }
}

/// Adds u and H of the dipoles in `sources` to each target's probe, skipping those within `apart`.
pub fn dipole_field(
    dipoles: (&[Vec3], &[Vec3]),
    apart: f64,
    sources: &[Run],
    targets: &[Vec3],
    probes: &mut [Probe],
) {
    for (targets, probes) in targets.chunks(LANES).zip(probes.chunks_mut(LANES)) {
        vectorized!(simd => add_field(Lanes3::gather(simd, targets), dipoles, apart, sources, probes));
    }
}

#[inline(always)]
fn add_field<S: Simd>(
    targets: Lanes3<S>,
    (points, moments): (&[Vec3], &[Vec3]),
    apart: f64,
    sources: &[Run],
    probes: &mut [Probe],
) {
    let simd = targets.0[0].token();
    let zero = Lanes::splat(simd, 0.0);
    let (mut u, mut h) = (zero, Lanes3::splat(simd, Vec3::ZERO));
    for run in sources {
        let run = run.start as usize..run.end as usize;
        for (&point, &moment) in points[run.clone()].iter().zip(&moments[run]) {
            let offset = targets - Lanes3::splat(simd, point);
            let square = offset.dot(offset);
            let inverse = square.simd_gt(apart * apart).select(square.recip(), zero);
            let cube = inverse * inverse.sqrt();
            let potential = offset.along(moment) * cube;
            u += potential;
            h = (h + offset.times(potential * inverse * 3.0)).plus(-cube, moment);
        }
    }
    for (lane, probe) in probes.iter_mut().enumerate() {
        probe.u += u[lane] / (4.0 * PI);
        probe.h += h.lane(lane) / (4.0 * PI);
    }
}

/// One leaf's near dipoles, laid out for vectors. Keeps its memory from leaf to leaf.
#[derive(Default)]
pub struct DipoleSum<F: Real> {
    /// x, y, z and the moment's three components.
    sources: Vec<[Line<F>; 6]>,
}

impl<F: Real> DipoleSum<F> {
    /// Adds the potential of the dipoles in `sources` to `u`, skipping those within `apart`.
    /// `size` is the scale of the whole, and the moments must be of order 1.
    pub fn add_potential(
        &mut self,
        (points, moments): (&[Vec3], &[Vec3]),
        (apart, size): (f64, f64),
        sources: &[Run],
        targets: &[Vec3],
        u: &mut [f64],
    ) {
        // Measured from one of the targets, close pairs keep their digits in f32.
        let shrink = size.recip();
        let place = |point: Vec3| ((point - targets[0]) * shrink).to_array().map(F::of);
        let count: usize = sources.iter().map(Run::len).sum();
        self.sources.resize(count.div_ceil(F::WIDTH), Default::default());
        if let Some(last) = self.sources.last_mut() {
            *last = Default::default();
        }
        for (at, source) in sources.iter().flat_map(Run::clone).enumerate() {
            let lines = &mut self.sources[at / F::WIDTH];
            let (point, moment) = (place(points[source as usize]), moments[source as usize]);
            for axis in 0..3 {
                lines[axis].lanes()[at % F::WIDTH] = point[axis];
                lines[3 + axis].lanes()[at % F::WIDTH] = F::of(moment[axis]);
            }
        }
        let closest = F::of((apart * shrink).powi(2));
        for (&target, u) in targets.iter().zip(u) {
            let sum: f64 = vectorized!(simd => self.sum(simd, place(target), closest)).into();
            *u += sum * shrink * shrink / (4.0 * PI);
        }
    }

    #[inline(always)]
    fn sum<S: Simd>(&self, simd: S, target: [F; 3], closest: F) -> F {
        let zero = F::Wide::splat(simd, F::default());
        let mut sum = zero;
        for [x, y, z, mx, my, mz] in &self.sources {
            let (x, y, z) =
                (x.load(simd) - target[0], y.load(simd) - target[1], z.load(simd) - target[2]);
            let square = z.mul_add(z, y.mul_add(y, x * x));
            let along = z.mul_add(mz.load(simd), y.mul_add(my.load(simd), x * mx.load(simd)));
            sum -= square.simd_gt(closest).select(along / (square * square.sqrt()), zero);
        }
        sum.reduce_sum()
    }
}
