use fearless_simd::{Simd, f64x8, prelude::*};

use crate::fmm::Charge;
use crate::fmm::simd::{Line, vectorized};
use crate::fmm::taylor::{Basis, degree, factorial};
use crate::mesh::Vec3;

pub type Work = Vec<Line<f64>>;

/// For each term, the terms with one power fewer along each axis; a spare zero if there is none.
struct Lowered(Vec<[usize; 3]>);

impl Lowered {
    fn new(basis: &Basis) -> Self {
        let (terms, zero) = (basis.terms(), basis.terms().len());
        let lowered = |&n| [0, 1, 2].map(|axis| Basis::lowered(n, axis, 1).unwrap_or(zero));
        Self(terms.iter().map(lowered).collect())
    }

    /// Divides a power series in k by 1 - k . d.
    #[inline(always)]
    fn divide<S: Simd>(&self, simd: S, series: &mut [Line<f64>], d: [[f64; 8]; 3]) {
        for (term, lowered) in self.0.iter().enumerate() {
            let mut value = series[term].load(simd);
            for axis in 0..3 {
                let d = f64x8::load_array(simd, d[axis]);
                value = d.mul_add(series[lowered[axis]].load(simd), value);
            }
            series[term].store(value);
        }
    }
}

/// The moments of charged elements, by the same closed form as those of hats.
pub struct ChargeMoments {
    lowered: Lowered,
    /// 1 / (|n| + 2)! and 1 / (|n| + 3)!, for three nodes and for four.
    factors: [Vec<f64>; 2],
}

impl ChargeMoments {
    pub fn new(basis: &Basis) -> Self {
        let factors =
            |more| basis.terms().iter().map(|&n| factorial(degree(n) + more).recip()).collect();
        Self { lowered: Lowered::new(basis), factors: [factors(2), factors(3)] }
    }

    /// Adds the integrals of the density times d^n / n!, where d = (y - center) / scale.
    pub fn add(
        &self,
        (points, charges): (&[Vec3], &[Charge]),
        frame: (Vec3, f64),
        out: &mut [f64],
        work: &mut Work,
    ) {
        // Each item is a weight and its nodes. A hat on a face counts its own corner twice.
        let mut items = [const { Vec::new() }; 2];
        for charge in charges {
            let size = charge.size(points);
            match *charge {
                Charge::Volume { corners, density } => {
                    items[1].push((6.0 * size * density, corners))
                }
                Charge::Surface { corners: [a, b, c], density } => {
                    items[0].push((2.0 * size * density[0], [a, b, c, c]));
                    for (corner, own) in [(b, density[1]), (c, density[2])] {
                        let rise = 2.0 * size * (own - density[0]);
                        items[1].extend((rise != 0.0).then_some((rise, [a, b, c, corner])));
                    }
                }
            }
        }
        let place = |vertex: u32| (points[vertex as usize] - frame.0) * frame.1.recip();
        work.resize(self.lowered.0.len() + 1, Line::default());
        for ((items, factors), nodes) in items.iter().zip(&self.factors).zip([3, 4]) {
            for items in items.chunks(8) {
                let mut offsets = [[[0.0; 8]; 3]; 4];
                work.fill(Line::default());
                for (lane, (weight, corners)) in items.iter().enumerate() {
                    work[0].lanes()[lane] = *weight;
                    for (d, &corner) in offsets.iter_mut().zip(corners) {
                        [d[0][lane], d[1][lane], d[2][lane]] = place(corner).to_array();
                    }
                }
                vectorized!(simd => {
                    for &d in &offsets[..nodes] {
                        self.lowered.divide(simd, work, d);
                    }
                    for ((moment, term), factor) in out.iter_mut().zip(&*work).zip(factors) {
                        *moment += term.load(simd).reduce_sum() * factor;
                    }
                });
            }
        }
    }
}
