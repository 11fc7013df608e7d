use fearless_simd::{Simd, prelude::*};
use rayon::prelude::*;

use super::moments::Work;
use super::{Harmonics, Moments, scale};
use crate::fmm::simd::{PerThread, Real, dot, vectorized};
use crate::fmm::{Cell, Octree};
use crate::mesh::Vec3;

/// P2M and L2P of every leaf. Both are linear and depend on the mesh alone.
pub struct LeafMatrices<F> {
    stride: usize,
    /// For each vertex in tree order and each axis, the multipole of a unit m along it.
    p2m: Vec<F>,
    /// For each vertex, what each term of its leaf's local expansion adds to u.
    l2p: Vec<F>,
    /// The expansions count in this potential, so that they are of order 1 in any units.
    unit: f64,
}

impl<F: Real> LeafMatrices<F> {
    pub fn estimate(harmonics: &Harmonics, vertices: usize) -> u64 {
        (4 * harmonics.stride::<F>() * size_of::<F>()) as u64 * vertices as u64
    }

    /// `unit` is the size of potential to expect from an m of length 1.
    pub fn new(harmonics: &Harmonics, tree: &Octree, sources: &dyn Moments, unit: f64) -> Self {
        let (stride, count) = (harmonics.stride::<F>(), tree.points().len());
        let (mut p2m, mut l2p) =
            (vec![F::default(); 3 * stride * count], vec![F::default(); stride * count]);
        let scratch = PerThread::<(Vec<f64>, Work)>::default();
        let terms = harmonics.basis().terms().len();
        let rows = p2m.par_chunks_mut(3 * stride).zip(l2p.par_chunks_mut(stride));
        rows.enumerate().with_max_len(256).for_each(|(position, (p2m, l2p))| {
            let leaf = tree.cell(tree.leaf_of(tree.order()[position] as usize));
            let scale = scale(tree, leaf);
            scratch.with(|(buffers, work)| {
                buffers.resize(2 * terms, 0.0);
                let (moments, full) = buffers.split_at_mut(terms);
                sources.moments(position, (leaf.center, scale), moments, work);
                for (axis, row) in Vec3::AXES.into_iter().zip(p2m.chunks_mut(stride)) {
                    harmonics.multipole(moments, axis / (scale * scale * unit), full);
                    harmonics.fold(full, row);
                }
                harmonics.powers((tree.points()[position] - leaf.center) / scale, full);
                harmonics.fold(full, l2p);
            });
        });
        Self { stride, p2m, l2p, unit }
    }

    /// `m` is flat and in tree order.
    pub fn p2m(&self, leaf: &Cell, m: &[F], multipole: &mut [F]) {
        let columns = 3 * leaf.range().start..3 * leaf.range().end;
        let matrix = &self.p2m[columns.start * self.stride..columns.end * self.stride];
        vectorized!(simd => combine(simd, matrix, &m[columns], multipole));
    }

    pub fn l2p(&self, leaf: &Cell, local: &[F], u: &mut [f64]) {
        let rows = self.l2p[leaf.range().start * self.stride..].chunks_exact(self.stride);
        vectorized!(simd => {
            for (u, row) in u.iter_mut().zip(rows) {
                *u = self.unit * dot(simd, row, local).into();
            }
        });
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.p2m[..]) + size_of_val(&self.l2p[..])
    }
}

/// The sum of the matrix's rows, each times its weight.
#[inline(always)]
fn combine<S: Simd, F: Real>(simd: S, matrix: &[F], weights: &[F], result: &mut [F]) {
    let stride = result.len();
    for (part, result) in result.chunks_exact_mut(F::WIDTH).enumerate() {
        let mut sum = F::Wide::splat(simd, F::default());
        for (row, &weight) in matrix.chunks_exact(stride).zip(weights) {
            let terms = F::Wide::from_slice(simd, &row[part * F::WIDTH..][..F::WIDTH]);
            sum = terms.mul_add(weight, sum);
        }
        sum.store_slice(result);
    }
}
