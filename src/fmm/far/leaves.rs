use std::f64::consts::PI;

use fearless_simd::{Simd, prelude::*};

use super::harmonics::MAX_STRIDE;
use super::{Expander, scale};
use crate::cancel;
use crate::fmm::simd::{LANES, PerThread, Real, vectorized};
use crate::fmm::{Cell, Octree, SortedMesh};
use crate::parallel;

/// What each vertex's m multiplies.
#[derive(Clone, Copy)]
pub enum LeafSources<'a> {
    Hats(&'a SortedMesh),
    /// Point dipoles, with the moment of a unit m at each vertex.
    Dipoles(&'a [f64]),
}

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
    pub fn new(order: usize, tree: &Octree, sources: LeafSources, unit: f64) -> Self {
        let width = width(order);
        let zeros = || vec![F::default(); width * tree.points().len()];
        let (mut p2m, mut l2p) = parallel::join(zeros, zeros);
        let (mut p2m_left, mut l2p_left) = (&mut p2m[..], &mut l2p[..]);
        let leaves = tree.leaves().iter().map(|&id| tree.cell(id)).map_while(|leaf| {
            let own = ..width * leaf.count as usize;
            Some((leaf, p2m_left.split_off_mut(own)?, l2p_left.split_off_mut(own)?))
        });
        let expanders = PerThread::<Box<Expander<F>>>::default();
        parallel::for_each(leaves.take_while(|_| !cancel::is_requested()), |(leaf, p2m, l2p)| {
            let frame = (leaf.center, scale(tree, leaf));
            let strength = (4.0 * PI * frame.1 * frame.1 * unit).recip();
            expanders.with(|expander| {
                expander.powers((order, width), &tree.points()[leaf.range()], frame, l2p);
                match sources {
                    LeafSources::Hats(mesh) => {
                        let hats = (mesh, leaf.start as usize);
                        expander.moments((order, width), hats, (frame, strength), p2m);
                    }
                    LeafSources::Dipoles(weights) => {
                        for (at, (moment, &power)) in p2m.iter_mut().zip(&*l2p).enumerate() {
                            let vertex = tree.order()[leaf.start as usize + at / width];
                            *moment = power * F::of(strength * weights[vertex as usize]);
                        }
                    }
                }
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
pub fn raise<F: Real>(order: usize, [x, y, z]: &[[F; MAX_STRIDE]; 3], multipole: &mut [F]) {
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
