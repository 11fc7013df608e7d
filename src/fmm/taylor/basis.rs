use crate::mesh::Vec3;

/// The paper's **n**: a power of x, of y and of z.
pub type MultiIndex = [usize; 3];

/// |n|
pub fn degree(n: MultiIndex) -> usize {
    n[0] + n[1] + n[2]
}

pub fn factorial(n: usize) -> f64 {
    (1..=n).map(|factor| factor as f64).product()
}

/// The multi-indices with |n| <= order, lowest degree first. An expansion has a number for each.
#[derive(Clone, Debug)]
pub struct Basis {
    order: usize,
    terms: Vec<MultiIndex>,
    sums: Vec<[u16; 3]>,
}

impl Basis {
    pub fn new(order: usize) -> Self {
        let of_degree = |d| (0..=d).flat_map(move |z| (0..=d - z).map(move |y| [d - z - y, y, z]));
        let terms: Vec<MultiIndex> = (0..=order).flat_map(of_degree).collect();
        let mut sums = Vec::new();
        for (i, &a) in terms.iter().enumerate() {
            for (j, &b) in terms[..Self::count(order - degree(a))].iter().enumerate() {
                let sum = Self::index([a[0] + b[0], a[1] + b[1], a[2] + b[2]]);
                sums.push([i as u16, j as u16, sum as u16]);
            }
        }
        Self { order, terms, sums }
    }

    /// How many terms have a degree of at most `order`.
    pub const fn count(order: usize) -> usize {
        (order + 1) * (order + 2) * (order + 3) / 6
    }

    /// Where a term stands, in a basis of any order.
    pub fn index(n: MultiIndex) -> usize {
        let d = degree(n);
        d * (d + 1) * (d + 2) / 6 + n[2] * (2 * d + 3 - n[2]) / 2 + n[1]
    }

    /// Where the term stands that has `by` fewer powers of `axis`, if there is one.
    pub fn lowered(mut n: MultiIndex, axis: usize, by: usize) -> Option<usize> {
        n[axis] = n[axis].checked_sub(by)?;
        Some(Self::index(n))
    }

    pub fn order(&self) -> usize {
        self.order
    }

    pub fn terms(&self) -> &[MultiIndex] {
        &self.terms
    }

    pub fn zeros(&self) -> Vec<f64> {
        vec![0.0; self.terms.len()]
    }

    /// The places of n, m and n + m, wherever |n| + |m| <= order.
    pub fn sums(&self) -> impl Iterator<Item = [usize; 3]> + '_ {
        self.sums.iter().map(|places| places.map(usize::from))
    }

    /// d^n / n!
    pub fn powers(&self, d: Vec3) -> Vec<f64> {
        let mut powers = self.zeros();
        for (term, &n) in self.terms.iter().enumerate() {
            let lower = (0..3).find_map(|axis| Some((axis, Self::lowered(n, axis, 1)?)));
            powers[term] = lower.map_or(1.0, |(axis, at)| powers[at] * d[axis] / n[axis] as f64);
        }
        powers
    }

    /// The derivatives D_n of 1 / |r|, by their recurrence.
    pub fn derivatives(&self, r: Vec3) -> Vec<f64> {
        let mut derivatives = self.zeros();
        derivatives[0] = r.length_recip();
        for (term, &n) in self.terms.iter().enumerate().skip(1) {
            let total = degree(n) as f64;
            let lower = |axis, by| Self::lowered(n, axis, by).map_or(0.0, |at| derivatives[at]);
            let along = |axis: usize| {
                let power = n[axis] as f64;
                (2.0 * total - 1.0) * power * r[axis] * lower(axis, 1)
                    + (total - 1.0) * power * (power - 1.0) * lower(axis, 2)
            };
            derivatives[term] = -(along(0) + along(1) + along(2)) / (total * r.length_squared());
        }
        derivatives
    }
}
