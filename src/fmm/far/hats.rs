//! The moments of hat functions, by the closed form of [`crate::fmm::taylor::p2m`].
//!
//! A series is a polynomial in k. Since 1/R is harmonic, k_z^2 counts as -k_x^2 - k_y^2, and only
//! the independent terms are ever formed.

use fearless_simd::{Simd, prelude::*};

use super::{MAX_ORDER, up_to};
use crate::fmm::SortedMesh;
use crate::fmm::simd::{Line, Real, Vector, afresh, round, vectorized};
use crate::fmm::taylor::factorial;
use crate::mesh::Vec3;

/// A centre, and the length that counts as 1.
pub type Frame = (Vec3, f64);

/// A series in each lane, with the terms of every degree below `order`.
struct Series<F: Real> {
    terms: [Line<F>; MAX_ORDER * MAX_ORDER],
    order: usize,
    /// What [`Self::divide`] divides by.
    offsets: [[Line<F>; 3]; 3],
}

impl<F: Real> Default for Series<F> {
    fn default() -> Self {
        Self { terms: [Line::default(); _], order: 0, offsets: Default::default() }
    }
}

impl<F: Real> Series<F> {
    #[inline(always)]
    fn clear<S: Simd>(&mut self, simd: S, order: usize) {
        self.order = order;
        self.terms[..order * order]
            .iter_mut()
            .for_each(|term| term.store(F::Native::of(simd, 0.0)));
    }

    #[inline(always)]
    fn set_offset(&mut self, which: usize, lane: usize, offset: Vec3) {
        for (line, value) in self.offsets[which].iter_mut().zip(round(offset)) {
            line.lanes()[lane] = value;
        }
    }

    /// Divides by 1 - k . d, for each of the first `count` offsets.
    #[inline(never)]
    fn divide(&mut self, count: usize) {
        vectorized!(simd => {
            for which in 0..count {
                let [x, y, z] = &self.offsets[which];
                let d = [x.register(simd), y.register(simd), z.register(simd)];
                let highest = self.order - 1;
                up_to!(highest, DEGREE => {
                    if const { DEGREE < MAX_ORDER } {
                        afresh(self).raise::<_, DEGREE>(simd, d);
                    }
                });
            }
        });
    }

    /// Adds k . d times the terms of degree `N - 1` to those of degree `N`.
    #[inline(always)]
    fn raise<S: Simd, const N: usize>(&mut self, simd: S, [x, y, z]: [F::Native<S>; 3]) {
        // The terms of a degree: those without z by their power of y, and then those with z.
        let (lower, upper) = self.terms[(N - 1) * (N - 1)..].split_at_mut(2 * N - 1);
        let (flat, with_z) = lower.split_at(N);
        let minus_z = -z;
        for (power, raised) in upper[..N + 1].iter_mut().enumerate() {
            let mut sum = raised.register(simd);
            for (terms, less, along) in
                [(flat, 0, x), (flat, 1, y), (with_z, 0, minus_z), (with_z, 2, minus_z)]
            {
                if let Some(term) = terms.get(power.wrapping_sub(less)) {
                    sum = term.register(simd).mul_add(along, sum);
                }
            }
            raised.store(sum);
        }
        for power in 0..N {
            let mut sum = upper[N + 1 + power].register(simd);
            for (terms, less, along) in [(flat, 0, z), (with_z, 0, x), (with_z, 1, y)] {
                if let Some(term) = terms.get(power.wrapping_sub(less)) {
                    sum = term.register(simd).mul_add(along, sum);
                }
            }
            upper[N + 1 + power].store(sum);
        }
    }

    /// Writes each lane as a row of `rows`, with its terms of degree n over (n + `more`)!
    fn write(&mut self, more: usize, rows: &mut [F], width: usize) {
        for degree in 0..self.order {
            let factor = F::of(factorial(degree + more).recip());
            for term in degree * degree..(degree + 1) * (degree + 1) {
                for (lane, row) in rows.chunks_exact_mut(width).enumerate() {
                    row[term] = self.terms[term].lanes()[lane] * factor;
                }
            }
        }
    }
}

/// Computes rows of `width` numbers, each with the independent terms of every degree below an order.
#[derive(Default)]
pub struct Expander<F: Real> {
    of_vertices: Series<F>,
    of_tets: Series<F>,
    of_hat: Series<F>,
}

impl<F: Real> Expander<F> {
    /// d^n / n! for each of the points.
    pub fn powers(
        &mut self,
        (order, width): (usize, usize),
        points: &[Vec3],
        frame: Frame,
        rows: &mut [F],
    ) {
        let series = &mut self.of_vertices;
        vectorized!(simd => {
            let lanes = lanes::<_, F>(simd);
            for (points, rows) in points.chunks(lanes).zip(rows.chunks_mut(lanes * width)) {
                series.clear(simd, order);
                series.terms[0].store(F::Native::of(simd, 1.0));
                for (lane, point) in points.iter().enumerate() {
                    series.set_offset(0, lane, (point - frame.0) / frame.1);
                }
                series.divide(1);
                series.write(0, rows, width);
            }
        });
    }

    /// The integrals of `strength` Ms phi d^n / n!, for the hats from position `first` on.
    pub fn moments(
        &mut self,
        (order, width): (usize, usize),
        (mesh, first): (&SortedMesh, usize),
        (frame, strength): (Frame, f64),
        rows: &mut [F],
    ) {
        let (center, shrink) = (frame.0 / mesh.size, mesh.size / frame.1);
        let weight = 6.0 * strength * mesh.largest_ms * mesh.size.powi(3);
        let place = |vertex: usize| (mesh.points[vertex] - center) * shrink;
        let Self { of_vertices, of_tets, of_hat } = self;
        vectorized!(simd => {
            let (lanes, terms) = (lanes::<_, F>(simd), order * order);
            for (batch, rows) in rows.chunks_mut(lanes * width).enumerate() {
                of_vertices.clear(simd, order);
                for (lane, vertex) in (first + batch * lanes..).take(rows.len() / width).enumerate() {
                    of_hat.clear(simd, order);
                    for tets in mesh.tets_at.of(vertex).chunks(lanes) {
                        of_tets.clear(simd, order);
                        for (lane, &tet) in tets.iter().enumerate() {
                            of_tets.terms[0].lanes()[lane] = F::of(weight * mesh.masses[tet as usize].abs());
                            for (which, corner) in mesh.others(tet, vertex).into_iter().enumerate() {
                                of_tets.set_offset(which, lane, place(corner as usize));
                            }
                        }
                        of_tets.divide(3);
                        for (sum, term) in of_hat.terms[..terms].iter_mut().zip(&of_tets.terms) {
                            sum.store(sum.register(simd) + term.register(simd));
                        }
                    }
                    for (term, sum) in of_vertices.terms[..terms].iter_mut().zip(&of_hat.terms) {
                        term.lanes()[lane] = sum.register(simd).reduce_sum();
                    }
                    // Every tetrahedron has the hat's own corner, twice.
                    (0..2).for_each(|which| of_vertices.set_offset(which, lane, place(vertex)));
                }
                of_vertices.divide(2);
                of_vertices.write(4, rows, width);
            }
        });
    }
}

#[inline(always)]
fn lanes<S: Simd, F: Real>(_: S) -> usize {
    F::Native::<S>::LEN
}
