use std::f64::consts::PI;

use fearless_simd::{Simd, prelude::*};

use super::harmonics::MAX_STRIDE;
use super::moments::Work;
use super::{Harmonics, Moments, scale};
use crate::cancel;
use crate::fmm::simd::{LANES, PerThread, Real, vectorized};
use crate::fmm::{Cell, Octree};
use crate::parallel;

/// P2M and L2P of every leaf. Both are linear and depend on the mesh alone.
///
/// A dipole's gradient takes one degree, so both need only the terms below the highest.
pub struct LeafMatrices<F> {
    order: usize,
    width: usize,
    /// For each vertex in tree order, the folded moments of its source.
    p2m: Vec<F>,
    /// For each vertex, what each term of its leaf's local expansion adds to u.
    l2p: Vec<F>,
    /// The expansions count in this potential, so that they are of order 1 in any units.
    unit: f64,
}

impl<F: Real> LeafMatrices<F> {
    pub fn estimate(order: usize, vertices: usize) -> u64 {
        (2 * width(order) * size_of::<F>()) as u64 * vertices as u64
    }

    /// `unit` is the size of potential to expect from an m of length 1.
    pub fn new(order: usize, tree: &Octree, sources: &dyn Moments, unit: f64) -> Self {
        let (lower, width) = (Harmonics::new(order - 1), width(order));
        let [mut p2m, mut l2p] = [(); 2].map(|()| vec![F::default(); width * tree.points().len()]);
        let scratch = PerThread::<(Vec<f64>, Work)>::default();
        let rows = p2m.chunks_mut(width).zip(l2p.chunks_mut(width));
        parallel::for_each(rows.enumerate(), |(position, (p2m, l2p))| {
            if cancel::is_requested() {
                return;
            }
            let leaf = tree.cell(tree.leaf_of(tree.order()[position] as usize));
            let scale = scale(tree, leaf);
            let strength = (4.0 * PI * scale * scale * unit).recip();
            scratch.with(|(full, work)| {
                full.resize(lower.basis().terms().len(), 0.0);
                sources.moments(position, (leaf.center, scale), full, work);
                full.iter_mut().for_each(|moment| *moment *= strength);
                lower.fold(full, p2m);
                lower.powers((tree.points()[position] - leaf.center) / scale, full);
                lower.fold(full, l2p);
            });
        });
        Self { order, width, p2m, l2p, unit }
    }

    /// `m` is flat and in tree order, and `multipole` is zero.
    pub fn p2m(&self, leaf: &Cell, m: &[F], multipole: &mut [F]) {
        let (moments, m) = (self.rows(&self.p2m, leaf), &m.as_chunks().0[leaf.range()]);
        let mut weighted = [[F::default(); MAX_STRIDE]; 3];
        vectorized!(simd => weigh(simd, moments, m, &mut weighted));
        raise(self.order, &weighted, multipole);
    }

    pub fn l2p(&self, leaf: &Cell, local: &[F], u: &mut [f64]) {
        let rows = self.rows(&self.l2p, leaf).chunks_exact(self.width);
        vectorized!(simd => {
            for (u, row) in u.iter_mut().zip(rows) {
                let mut sum = F::Four::splat(simd, F::default());
                for (&a, &b) in row.as_chunks().0.iter().zip(local.as_chunks().0) {
                    sum = F::Four::load_array(simd, a).mul_add(F::Four::load_array(simd, b), sum);
                }
                *u = self.unit * sum.reduce_sum().into();
            }
        });
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.p2m[..]) + size_of_val(&self.l2p[..])
    }

    fn rows<'a>(&self, matrix: &'a [F], leaf: &Cell) -> &'a [F] {
        &matrix[leaf.range().start * self.width..leaf.range().end * self.width]
    }
}

/// The independent terms below the highest degree, padded to whole vectors.
fn width(order: usize) -> usize {
    (order * order).next_multiple_of(LANES)
}

/// For each axis, the sum of the sources' moments times their m along it.
#[inline(always)]
fn weigh<S: Simd, F: Real>(simd: S, moments: &[F], m: &[[F; 3]], sums: &mut [[F; MAX_STRIDE]; 3]) {
    let width = moments.len() / m.len();
    for part in (0..width).step_by(LANES) {
        let mut along = [F::Four::splat(simd, F::default()); 3];
        for (row, m) in moments.chunks_exact(width).zip(m) {
            let terms = F::Four::from_slice(simd, &row[part..][..LANES]);
            for axis in 0..3 {
                along[axis] = terms.mul_add(m[axis], along[axis]);
            }
        }
        for axis in 0..3 {
            along[axis].store_slice(&mut sums[axis][part..][..LANES]);
        }
    }
}

/// Gives each axis's sum one more power of that axis, and folds z^2 into -x^2 - y^2.
fn raise<F: Real>(order: usize, [x, y, z]: &[[F; MAX_STRIDE]; 3], multipole: &mut [F]) {
    for degree in 0..order {
        let (flat, with_z) = multipole[(degree + 1).pow(2)..].split_at_mut(degree + 2);
        for (power_of_y, term) in (degree * degree..).take(degree + 1).enumerate() {
            flat[power_of_y] += x[term];
            flat[power_of_y + 1] += y[term];
            with_z[power_of_y] += z[term];
        }
        for (power_of_y, term) in (degree * degree + degree + 1..).take(degree).enumerate() {
            with_z[power_of_y] += x[term];
            with_z[power_of_y + 1] += y[term];
            flat[power_of_y] -= z[term];
            flat[power_of_y + 2] -= z[term];
        }
    }
}
