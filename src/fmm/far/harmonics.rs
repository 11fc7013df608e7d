use std::f64::consts::PI;

use super::partners::MAX_LANES;
use crate::fmm::simd::Real;
use crate::fmm::taylor::Basis;
use crate::mesh::Vec3;

pub const MAX_ORDER: usize = 10;
/// Room for the independent terms at any order, padded to whole vectors.
pub const MAX_STRIDE: usize = 128;

/// `values[to] += values[from] * factors[by]`
#[derive(Clone, Copy)]
pub struct Update {
    pub to: u16,
    pub from: u16,
    pub by: u8,
}

/// Factor 0 is -1. The others are d^k / k! along each axis of a shift.
type Factors = [f64; 32];

/// The terms with at most one power of z.
///
/// As 1/R is harmonic, D_zz = -D_xx - D_yy. So a multipole's other terms fold into these, and a
/// local expansion's other terms unfold from them.
pub struct Harmonics {
    basis: Basis,
    /// Their places in the full basis. Those of degree d stand from d^2 to (d + 1)^2.
    kept: Vec<usize>,
    /// For each term of the full basis, the term with one power fewer along each axis.
    lowered: Vec<[Option<usize>; 3]>,
    /// M2M: a shift along each axis in turn, then from `fold` on, the folding.
    /// L2L is its transpose: the same updates, backwards and the other way round.
    updates: Vec<Update>,
    fold: usize,
}

impl Harmonics {
    pub fn new(order: usize) -> Self {
        let basis = Basis::new(order);
        let terms = basis.terms();
        let update = |to, from, by| Update { to: to as u16, from: from as u16, by: by as u8 };
        let mut updates = Vec::new();
        for axis in 0..3 {
            for (to, &n) in terms.iter().enumerate().rev() {
                let lower = (1..).map_while(|k| Some((k, Basis::lowered(n, axis, k)?)));
                let nonzero = lower.filter(|&(_, from)| terms[from][2] <= 1);
                updates.extend(nonzero.map(|(k, from)| update(to, from, axis * MAX_ORDER + k)));
            }
        }
        let fold = updates.len();
        for (from, &[x, y, z]) in terms.iter().enumerate().rev().filter(|(_, n)| n[2] >= 2) {
            let into = [[x + 2, y, z - 2], [x, y + 2, z - 2]];
            updates.extend(into.map(|n| update(Basis::index(n), from, 0)));
        }
        let kept = (0..terms.len()).filter(|&term| terms[term][2] <= 1).collect();
        let lowered = terms.iter().map(|&n| [0, 1, 2].map(|a| Basis::lowered(n, a, 1))).collect();
        Self { basis, kept, lowered, updates, fold }
    }

    pub fn basis(&self) -> &Basis {
        &self.basis
    }

    /// The length of an expansion, padded so that whole vectors follow its first term.
    pub fn stride(&self) -> usize {
        1 + (self.kept.len() - 1).next_multiple_of(MAX_LANES)
    }

    pub(super) fn kept(&self) -> &[usize] {
        &self.kept
    }

    pub(super) fn updates(&self) -> &[Update] {
        &self.updates
    }

    /// Folds `full`, which it overwrites, into the independent terms.
    pub fn fold<F: Real>(&self, full: &mut [f64], folded: &mut [F]) {
        for update in &self.updates[self.fold..] {
            full[usize::from(update.to)] -= full[usize::from(update.from)];
        }
        for (value, &term) in folded.iter_mut().zip(&self.kept) {
            *value = F::of(full[term]);
        }
    }

    /// A full multipole that acts like the folded one.
    pub fn spread(&self, folded: &[f64]) -> Vec<f64> {
        let mut full = self.basis.zeros();
        folded.iter().zip(&self.kept).for_each(|(&value, &term)| full[term] = value);
        full
    }

    /// Every term of a local expansion.
    pub fn unfold<F: Real>(&self, local: &[F], full: &mut [f64]) {
        full.fill(0.0);
        for (&value, &term) in local.iter().zip(&self.kept) {
            full[term] = value.into();
        }
        for update in self.updates[self.fold..].iter().rev() {
            full[usize::from(update.from)] -= full[usize::from(update.to)];
        }
    }

    /// The full multipole of a source with these moments, magnetized by `m`.
    pub fn multipole(&self, moments: &[f64], m: Vec3, full: &mut [f64]) {
        let m = m / (4.0 * PI);
        for (value, lowered) in full.iter_mut().zip(&self.lowered) {
            *value = m.dot(pick(moments, lowered));
        }
    }

    /// The gradient of a full local expansion, given the powers of the offset.
    pub fn gradient(&self, local: &[f64], powers: &[f64]) -> Vec3 {
        local.iter().zip(&self.lowered).map(|(value, lowered)| value * pick(powers, lowered)).sum()
    }

    /// d^n / n! over the full basis.
    pub fn powers(&self, d: Vec3, powers: &mut [f64]) {
        let factors = self.factors(d);
        let along =
            |axis: usize, k: usize| if k == 0 { 1.0 } else { factors[axis * MAX_ORDER + k] };
        for (power, &[x, y, z]) in powers.iter_mut().zip(self.basis.terms()) {
            *power = along(0, x) * along(1, y) * along(2, z);
        }
    }

    fn factors(&self, shift: Vec3) -> Factors {
        let mut factors = [-1.0; 32];
        let mut power = Vec3::ONE;
        for k in 1..=self.basis.order() {
            power *= shift * (k as f64).recip();
            (0..3).for_each(|axis| factors[axis * MAX_ORDER + k] = power[axis]);
        }
        factors
    }
}

#[inline]
fn pick(values: &[f64], &[x, y, z]: &[Option<usize>; 3]) -> Vec3 {
    let at = |term: Option<usize>| term.map_or(0.0, |term| values[term]);
    Vec3::new(at(x), at(y), at(z))
}
