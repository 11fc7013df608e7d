//! M2M and L2L, with a child in each lane.

use fearless_simd::{Simd, prelude::*};

use super::harmonics::{MAX_ORDER, Update};
use super::{Harmonics, scale};
use crate::fmm::simd::{Line, Real, Vector, vectorized};
use crate::fmm::{Cell, Octree};

/// Holds the full basis at any order. A power of two, so that indexing needs no bounds check.
const TERMS: usize = 512;

/// Expansions over the full basis, for one batch of children.
pub struct Shifter<F: Real> {
    terms: [Line<F>; TERMS],
    factors: [Line<F>; 32],
}

impl<F: Real> Default for Shifter<F> {
    fn default() -> Self {
        Self { terms: [Line::default(); TERMS], factors: [Line::default(); 32] }
    }
}

/// A cell and the tree that holds its children.
pub type Family<'a> = (&'a Octree, &'a Cell);

impl<F: Real> Shifter<F> {
    /// Adds the children's multipoles, which lie one after another, to their parent's.
    pub fn m2m(&mut self, harmonics: &Harmonics, family: Family, parent: &mut [F], children: &[F]) {
        let stride = parent.len();
        vectorized!(simd => {
            let lanes = lanes::<_, F>(simd);
            for (batch, children) in children.chunks(lanes * stride).enumerate() {
                let ratio = self.prepare(simd, harmonics, family, batch * lanes);
                for (lane, child) in children.chunks(stride).enumerate() {
                    for (&value, &term) in child.iter().zip(harmonics.kept()) {
                        self.terms[term % TERMS].lanes()[lane] = value;
                    }
                }
                self.scale_by_degree(simd, harmonics, ratio, ratio);
                for &Update { to, from, by } in harmonics.updates() {
                    self.update(simd, to, from, by);
                }
                for (value, &term) in parent.iter_mut().zip(harmonics.kept()) {
                    *value += self.terms[term % TERMS].register(simd).reduce_sum();
                }
            }
        });
    }

    /// Writes what each child inherits of its parent's local expansion.
    pub fn l2l(&mut self, harmonics: &Harmonics, family: Family, parent: &[F], children: &mut [F]) {
        let stride = parent.len();
        vectorized!(simd => {
            let lanes = lanes::<_, F>(simd);
            for (batch, children) in children.chunks_mut(lanes * stride).enumerate() {
                let ratio = self.prepare(simd, harmonics, family, batch * lanes);
                for (&value, &term) in parent.iter().zip(harmonics.kept()) {
                    self.terms[term % TERMS].store(F::Native::splat(simd, value));
                }
                for &Update { to, from, by } in harmonics.updates().iter().rev() {
                    self.update(simd, from, to, by);
                }
                self.scale_by_degree(simd, harmonics, F::Native::of(simd, 1.0), ratio);
                for (lane, child) in children.chunks_mut(stride).enumerate() {
                    for (value, &term) in child.iter_mut().zip(harmonics.kept()) {
                        *value = self.terms[term % TERMS].lanes()[lane];
                    }
                }
            }
        });
    }

    /// Clears the terms, and sets the factors for the children from the `first` on. Returns their
    /// scales over the parent's, which is the unit of length.
    #[inline(always)]
    fn prepare<S: Simd>(
        &mut self,
        simd: S,
        harmonics: &Harmonics,
        (tree, parent): Family,
        first: usize,
    ) -> F::Native<S> {
        for term in &mut self.terms[..harmonics.basis().terms().len()] {
            term.store(F::Native::of(simd, 0.0));
        }
        let shrink = scale(tree, parent).recip();
        let mut steps = [Line::<F>::default(); 4];
        for (lane, child) in parent.child_ids().skip(first).take(lanes::<S, F>(simd)).enumerate() {
            let child = tree.cell(child);
            let [x, y, z] = (child.center - parent.center).to_array();
            for (line, length) in steps.iter_mut().zip([x, y, z, scale(tree, child)]) {
                line.lanes()[lane] = F::of(length * shrink);
            }
        }
        self.factors[0].store(F::Native::of(simd, -1.0));
        for (axis, shift) in steps[..3].iter().enumerate() {
            let mut power = F::Native::of(simd, 1.0);
            for k in 1..=harmonics.basis().order() {
                power *= shift.register(simd) * F::of((k as f64).recip());
                self.factors[axis * MAX_ORDER + k].store(power);
            }
        }
        steps[3].register(simd)
    }

    #[inline(always)]
    fn update<S: Simd>(&mut self, simd: S, to: u16, from: u16, by: u8) {
        let value = self.terms[usize::from(from) % TERMS].register(simd);
        let factor = self.factors[usize::from(by) % 32].register(simd);
        let sum = &mut self.terms[usize::from(to) % TERMS];
        sum.store(value.mul_add(factor, sum.register(simd)));
    }

    /// Multiplies each independent term by `first * ratio^degree`.
    #[inline(always)]
    fn scale_by_degree<S: Simd>(
        &mut self,
        simd: S,
        harmonics: &Harmonics,
        first: F::Native<S>,
        ratio: F::Native<S>,
    ) {
        let mut power = first;
        for degree in 0..=harmonics.basis().order() {
            for &term in &harmonics.kept()[degree * degree..(degree + 1) * (degree + 1)] {
                let term = &mut self.terms[term % TERMS];
                term.store(term.register(simd) * power);
            }
            power *= ratio;
        }
    }
}

#[inline(always)]
fn lanes<S: Simd, F: Real>(_: S) -> usize {
    F::Native::<S>::LEN
}
