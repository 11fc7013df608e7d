//! With R the distance, s and t the scales of source and target, and D taken at unit distance:
//! L_m = (t/R)^|m| sum over n of (-1)^|n| (s/R)^(|n| + 1) M_n D_(n + m).
//!
//! A source sits in each lane. The sums are split by degree into blocks of constant size, which
//! the compiler unrolls, and an order runs the blocks up to it.

use fearless_simd::{Simd, prelude::*};

use super::derivatives::{Derivatives, slot};
use super::harmonics::{MAX_ORDER, MAX_STRIDE};
use super::partners::{MAX_LANES, Partners};
use super::{SourceKind, up_to};
use crate::fmm::simd::{Line, Real, Vector, afresh, vectorized};

/// The default order has a kernel of its own: without branches, and so short that a browser soon has
/// it optimised.
const USUAL_ORDER: usize = 6;

/// Numbers for one batch of sources.
pub struct Batch<F: Real> {
    /// The multipoles leave out the monopole, which only charges have.
    multipoles: [Line<F>; MAX_STRIDE],
    derivatives: Derivatives<F>,
    /// Summed over the lanes only after the last batch.
    locals: [Line<F>; MAX_STRIDE],
}

impl<F: Real> Default for Batch<F> {
    fn default() -> Self {
        let lines = [Line::default(); MAX_STRIDE];
        Self { multipoles: lines, derivatives: Derivatives::default(), locals: lines }
    }
}

impl<F: Real> Batch<F> {
    /// Adds the `multipoles` of a target's partners, `count` sources in all, to its `local`.
    pub fn m2l(
        &mut self,
        (order, sources): (usize, SourceKind),
        local: &mut [F],
        (partners, count): (&[Partners<F>], usize),
        multipoles: &[F],
    ) {
        const USUAL: (usize, SourceKind) = (USUAL_ORDER, SourceKind::Dipoles);
        let partners = (partners, count);
        match count {
            0 => {}
            _ if const { F::EPSILON > f64::EPSILON } && (order, sources) == USUAL => {
                vectorized!(simd => self.run(simd, USUAL, local, partners, multipoles));
            }
            _ => vectorized!(simd => self.run(simd, (order, sources), local, partners, multipoles)),
        }
    }

    #[inline(always)]
    fn run<S: Simd>(
        &mut self,
        simd: S,
        (order, sources): (usize, SourceKind),
        local: &mut [F],
        (partners, count): (&[Partners<F>], usize),
        multipoles: &[F],
    ) {
        // Dipoles have no monopole, so the local terms of the highest degree stay zero.
        let has_monopole = sources == SourceKind::Charges;
        let terms = (order + usize::from(has_monopole)).pow(2);
        for term in &mut self.locals[..terms] {
            term.store(F::Native::of(simd, 0.0));
        }
        let lanes = F::Native::<S>::LEN;
        for batch in 0..count.div_ceil(lanes) {
            let (partners, first) =
                (&partners[batch * lanes / MAX_LANES], batch * lanes % MAX_LANES);
            let own = first..first + lanes;
            let sources = &partners.sources[own.clone()];
            self.gather(simd, (order + 1).pow(2) - 1, sources, (multipoles, local.len()));
            let x = F::Native::from_slice(simd, &partners.direction[0][own.clone()]);
            let y = F::Native::from_slice(simd, &partners.direction[1][own.clone()]);
            let z = F::Native::from_slice(simd, &partners.direction[2][own.clone()]);
            self.derivatives.fill(simd, order, [x, y, z]);

            let source_ratio = F::Native::from_slice(simd, &partners.source_ratio[own.clone()]);
            let target_ratio = F::Native::from_slice(simd, &partners.target_ratio[own]);
            let mut weights = [F::Native::of(simd, 1.0); MAX_ORDER];
            for degree in 1..MAX_ORDER {
                weights[degree] = weights[degree - 1] * target_ratio;
            }
            if has_monopole {
                let mut monopoles = Line::<F>::default();
                for (monopole, &source) in monopoles.lanes().iter_mut().zip(sources) {
                    *monopole = multipoles[source as usize * local.len()];
                }
                self.add_monopoles(
                    simd,
                    order,
                    monopoles.register(simd) * source_ratio,
                    target_ratio,
                );
            }
            let mut power = source_ratio;
            up_to!(order, DEGREE => {
                power *= -source_ratio;
                afresh(self).contract::<S, DEGREE>(simd, order, power, &weights);
            });
        }
        for (value, term) in local.iter_mut().zip(&self.locals[..terms]) {
            *value += term.register(simd).reduce_sum();
        }
    }

    #[inline(always)]
    fn add_monopoles<S: Simd>(
        &mut self,
        simd: S,
        order: usize,
        mut weight: F::Native<S>,
        ratio: F::Native<S>,
    ) {
        // The recurrence leaves another value in the place of D_0, which is 1.
        self.locals[0].store(self.locals[0].register(simd) + weight);
        for degree in 1..order + 1 {
            weight *= ratio;
            for (term, local) in
                self.locals[degree * degree..][..2 * degree + 1].iter_mut().enumerate()
            {
                let derivative = self.derivatives.at(simd, slot(degree, term, 0));
                local.store(add_product(local.register(simd), derivative, weight));
            }
        }
    }

    /// Turns a row of terms per source into a vector of sources per term, a square at a time.
    #[inline(always)]
    fn gather<S: Simd>(&mut self, simd: S, terms: usize, sources: &[u32], from: (&[F], usize)) {
        let (lanes, (values, stride)) = (F::Native::<S>::LEN, from);
        let parts = terms.div_ceil(MAX_LANES);
        let mut rows = [&[][..]; MAX_LANES];
        for (lane, row) in rows.iter_mut().enumerate().take(lanes) {
            let all = values[sources[lane] as usize * stride + 1..].as_chunks::<MAX_LANES>().0;
            *row = &all[..parts];
        }
        let lines = &mut self.multipoles.as_chunks_mut::<MAX_LANES>().0[..parts];
        for part in 0..parts {
            for first in (0..MAX_LANES / lanes).map(|square| square * lanes) {
                let mut square = [F::Native::of(simd, 0.0); MAX_LANES];
                for lane in 0..lanes {
                    square[lane] = F::Native::from_slice(simd, &rows[lane][part][first..][..lanes]);
                }
                for _ in 0..lanes.ilog2() {
                    let before = square;
                    for pair in 0..lanes / 2 {
                        (square[2 * pair], square[2 * pair + 1]) =
                            before[pair].interleave(before[pair + lanes / 2]);
                    }
                }
                for lane in 0..lanes {
                    lines[part][first + lane].store(square[lane]);
                }
            }
        }
    }

    /// Adds the multipole terms of degree `A`, times `power`, to the local terms of each degree,
    /// times its weight.
    #[inline(always)]
    fn contract<S: Simd, const A: usize>(
        &mut self,
        simd: S,
        order: usize,
        power: F::Native<S>,
        weights: &[F::Native<S>; MAX_ORDER],
    ) {
        let mut terms = [power; 2 * MAX_ORDER + 1];
        for (n, term) in terms.iter_mut().enumerate().take(2 * A + 1) {
            *term *= self.multipoles[A * A - 1 + n].register(simd);
        }
        up_to!(order + 1 - A, NEXT => {
            if const { A + NEXT - 1 <= MAX_ORDER } {
                self.block::<S, A, { NEXT - 1 }>(simd, &terms, weights[NEXT - 1]);
            }
        });
    }

    /// The multipole terms of degree `A` into the local terms of degree `B`.
    #[inline(always)]
    fn block<S: Simd, const A: usize, const B: usize>(
        &mut self,
        simd: S,
        terms: &[F::Native<S>; 2 * MAX_ORDER + 1],
        weight: F::Native<S>,
    ) {
        for mz in 0..2 {
            for my in 0..B + 1 - mz {
                let mut sum = terms[0] * self.derivatives.at(simd, slot(A + B, my, mz));
                for (before, &term) in terms[1..2 * A + 1].iter().enumerate() {
                    let n = before + 1;
                    let (ny, nz) = if n <= A { (n, 0) } else { (n - A - 1, 1) };
                    sum = add_product(
                        sum,
                        term,
                        self.derivatives.at(simd, slot(A + B, ny + my, nz + mz)),
                    );
                }
                let local = &mut self.locals[B * B + mz * (B + 1) + my];
                local.store(add_product(local.register(simd), sum, weight));
            }
        }
    }
}

/// WebAssembly is a stack machine: with the sum last, every product of a chain would be held
/// until the end.
#[inline(always)]
fn add_product<S: Simd, V: Vector<S>>(sum: V, a: V, b: V) -> V {
    if cfg!(target_arch = "wasm32") { sum + a * b } else { a.mul_add(b, sum) }
}
