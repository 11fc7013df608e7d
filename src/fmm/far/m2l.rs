//! With R the distance, s and t the scales of source and target, and D taken at unit distance:
//! L_m = (t/R)^|m| sum over n of (-1)^|n| (s/R)^(|n| + 1) M_n D_(n + m).

use fearless_simd::{Simd, prelude::*};

use super::harmonics::{Harmonics, place};
use super::scale;
use crate::fmm::simd::{Line, Real, vectorized};
use crate::fmm::taylor::{MultiIndex, degree};
use crate::fmm::{Cell, CellId, Octree};

/// A u8 can index it without a bounds check.
type Table<F> = [Line<F>; 256];

/// Numbers for one batch of sources, a source in each lane.
pub struct Batch<F: Real> {
    multipoles: Box<Table<F>>,
    derivatives: Box<Table<F>>,
    /// Summed over the lanes only after the last batch.
    locals: Box<Table<F>>,
}

impl<F: Real> Default for Batch<F> {
    fn default() -> Self {
        let table = || Box::new([Line::default(); 256]);
        Self { multipoles: table(), derivatives: table(), locals: table() }
    }
}

/// D_n from lower derivatives: x, y and z each times one of them, and two more as they are.
struct Recurrence<F> {
    from: [u8; 5],
    factors: [F; 5],
}

/// The source tree and its multipoles.
#[derive(Clone, Copy)]
pub struct Multipoles<'a, F> {
    pub tree: &'a Octree,
    pub values: &'a [F],
}

/// Which numbers meet in M2L, at one order.
pub struct M2l<F> {
    order: usize,
    stride: usize,
    /// For each independent derivative but the first.
    recurrences: Vec<Recurrence<F>>,
    /// n + m may have two powers of z. Each such derivative is minus the sum of these two.
    traces: Vec<[u8; 2]>,
    /// For each m in turn, where D_(n + m) stands for each n. Dipoles have no monopole, so n = 0 is
    /// left out.
    products: Vec<u8>,
}

impl<F: Real> M2l<F> {
    pub fn new(harmonics: &Harmonics) -> Self {
        let order = harmonics.basis().order();
        let terms: Vec<MultiIndex> = harmonics.terms().collect();
        let flat = terms.iter().filter(|&&n| n[2] == 0 && degree(n) + 2 <= order);
        let doubled: Vec<MultiIndex> = flat.map(|&[x, y, _]| [x, y, 2]).collect();
        let slot = |n: MultiIndex| match doubled.iter().position(|&other| other == n) {
            Some(at) => (terms.len() + at) as u8,
            None => place(n) as u8,
        };
        let mut products = Vec::new();
        for m in &terms {
            let partners = terms[1..].iter().take_while(|&&n| degree(n) + degree(*m) <= order);
            products.extend(partners.map(|n| slot([n[0] + m[0], n[1] + m[1], n[2] + m[2]])));
        }
        Self {
            order,
            stride: harmonics.stride::<F>(),
            recurrences: terms[1..].iter().map(|&n| Recurrence::new(n)).collect(),
            traces: doubled
                .iter()
                .map(|&[x, y, _]| [[x + 2, y, 0], [x, y + 2, 0]].map(slot))
                .collect(),
            products,
        }
    }

    /// Adds the multipoles of `sources` to the local expansion of `target`, whose scale is given.
    pub fn apply(
        &self,
        local: &mut [F],
        target: (&Cell, f64),
        sources: &[CellId],
        multipoles: Multipoles<F>,
        batch: &mut Batch<F>,
    ) {
        if sources.is_empty() {
            return;
        }
        let locals = self.order * self.order;
        vectorized!(simd => {
            for term in &mut batch.locals[..locals] {
                term.store(F::Wide::splat(simd, F::default()));
            }
            for sources in sources.chunks(F::WIDTH) {
                let geometry = Geometry::<_, F>::new(simd, target, sources, multipoles.tree);
                self.gather(simd, sources, multipoles.values, geometry.source_ratio, batch);
                self.differentiate(simd, geometry.direction, &mut batch.derivatives);
                self.contract(simd, geometry.target_ratio, batch);
            }
            for (value, term) in local.iter_mut().zip(&batch.locals[..locals]) {
                *value += term.load(simd).reduce_sum();
            }
        });
    }

    #[inline(always)]
    fn gather<S: Simd>(
        &self,
        simd: S,
        sources: &[CellId],
        values: &[F],
        ratio: F::Wide<S>,
        batch: &mut Batch<F>,
    ) {
        let terms = &mut batch.multipoles[..(self.order + 1).pow(2)];
        for (lane, source) in sources.iter().enumerate().take(F::WIDTH) {
            for (term, &value) in terms.iter_mut().zip(&values[source.index() * self.stride..]) {
                term.lanes()[lane] = value;
            }
        }
        let mut power = ratio;
        for degree in 1..=self.order {
            power *= -ratio;
            for term in &mut terms[degree * degree..(degree + 1) * (degree + 1)] {
                term.store(term.load(simd) * power);
            }
        }
    }

    #[inline(always)]
    fn differentiate<S: Simd>(&self, simd: S, [x, y, z]: [F::Wide<S>; 3], d: &mut Table<F>) {
        d[0].store(F::Wide::splat(simd, F::of(1.0)));
        for (term, Recurrence { from, factors }) in (1_u8..).zip(&self.recurrences) {
            let mut value = d[usize::from(from[3])].load(simd) * factors[3];
            value = d[usize::from(from[4])].load(simd).mul_add(factors[4], value);
            value = d[usize::from(from[0])].load(simd).mul_add(x * factors[0], value);
            value = d[usize::from(from[1])].load(simd).mul_add(y * factors[1], value);
            value = d[usize::from(from[2])].load(simd).mul_add(z * factors[2], value);
            d[usize::from(term)].store(value);
        }
        for (term, &[xx, yy]) in (self.recurrences.len() as u8 + 1..).zip(&self.traces) {
            let value = d[usize::from(xx)].load(simd) + d[usize::from(yy)].load(simd);
            d[usize::from(term)].store(-value);
        }
    }

    #[inline(always)]
    fn contract<S: Simd>(&self, simd: S, ratio: F::Wide<S>, batch: &mut Batch<F>) {
        let mut products = &self.products[..];
        let mut power = F::Wide::splat(simd, F::of(1.0));
        for degree in 0..self.order {
            let partners = &batch.multipoles[1..(self.order - degree + 1).pow(2)];
            for local in &mut batch.locals[degree * degree..(degree + 1) * (degree + 1)] {
                let slots;
                (slots, products) = products.split_at(partners.len());
                let mut sum = F::Wide::splat(simd, F::default());
                for (multipole, &slot) in partners.iter().zip(slots) {
                    let derivative = batch.derivatives[usize::from(slot)].load(simd);
                    sum = multipole.load(simd).mul_add(derivative, sum);
                }
                local.store(sum.mul_add(power, local.load(simd)));
            }
            power *= ratio;
        }
    }
}

impl<F: Real> Recurrence<F> {
    /// That of [`crate::fmm::taylor::Basis::derivatives`], for |r| = 1 and at most one power of z.
    fn new(n: MultiIndex) -> Self {
        let total = degree(n) as f64;
        let mut this = Self { from: [0; 5], factors: [F::default(); 5] };
        for (at, (axis, by)) in [(0, 1), (1, 1), (2, 1), (0, 2), (1, 2)].into_iter().enumerate() {
            if n[axis] >= by {
                let mut lower = n;
                lower[axis] -= by;
                let power = n[axis] as f64;
                let factor =
                    if by == 1 { 2.0 * total - 1.0 } else { (total - 1.0) * (power - 1.0) };
                this.from[at] = place(lower) as u8;
                this.factors[at] = F::of(-factor * power / total);
            }
        }
        this
    }
}

/// How a batch of sources lies to the target. Spare lanes have a source of no size.
struct Geometry<S: Simd, F: Real> {
    direction: [F::Wide<S>; 3],
    source_ratio: F::Wide<S>,
    target_ratio: F::Wide<S>,
}

impl<S: Simd, F: Real> Geometry<S, F> {
    #[inline(always)]
    fn new(simd: S, (target, own): (&Cell, f64), sources: &[CellId], tree: &Octree) -> Self {
        let mut lines = [Line::<F>::default(); 5];
        lines[0].store(F::Wide::splat(simd, F::of(1.0)));
        for (lane, &source) in sources.iter().enumerate().take(F::WIDTH) {
            let source = tree.cell(source);
            let separation = target.center - source.center;
            let inverse = separation.length_recip();
            let values = [separation.x, separation.y, separation.z, scale(tree, source), own];
            for (line, value) in lines.iter_mut().zip(values) {
                line.lanes()[lane] = F::of(value * inverse);
            }
        }
        Self {
            direction: [lines[0].load(simd), lines[1].load(simd), lines[2].load(simd)],
            source_ratio: lines[3].load(simd),
            target_ratio: lines[4].load(simd),
        }
    }
}
