//! Far from a source cell, u(x) = sum of (-1)^|n| M_n D_n(x - centre).
//! Inside a target cell, u(x) = sum of L_n (x - centre)^n / n!.
//! Each operator adds to its first argument.

use std::f64::consts::PI;

use super::{Basis, degree, factorial};
use crate::mesh::{Tet, Vec3};

/// The multipole of one corner's hat function in one tetrahedron, where the magnetization at that
/// corner is `m`: M_n is the integral of phi m . grad(d^n / n!) / 4 pi, with d = y - centre.
pub fn p2m(multipole: &mut [f64], basis: &Basis, center: Vec3, tet: &Tet, corner: usize, m: Vec3) {
    // The integral of phi d^n / n! is 6 V / (|n| + 4)! times the coefficient of k^n in the product
    // of 1 / (1 - k . d) over the corners, with the hat's own corner taken twice.
    let mut series = basis.zeros();
    series[0] = 1.0;
    for d in tet.0.iter().chain([&tet.0[corner]]).map(|&point| point - center) {
        for (term, &n) in basis.terms().iter().enumerate() {
            series[term] += d.dot(one_lower(&series, n));
        }
    }
    for (term, &n) in basis.terms().iter().enumerate() {
        series[term] *= 6.0 * tet.volume() / factorial(degree(n) + 4);
    }
    add_gradient(multipole, basis, &series, m);
}

/// The multipole of a point dipole.
pub fn p2m_dipole(multipole: &mut [f64], basis: &Basis, center: Vec3, at: Vec3, moment: Vec3) {
    add_gradient(multipole, basis, &basis.powers(at - center), moment);
}

/// Moves a child's multipole to its parent's centre. Exact. `shift` is child minus parent.
pub fn m2m(parent: &mut [f64], basis: &Basis, child: &[f64], shift: Vec3) {
    let powers = basis.powers(shift);
    for [n, m, sum] in basis.sums() {
        parent[sum] += child[n] * powers[m];
    }
}

/// Turns a multipole into a local expansion, keeping |n| + |m| <= order.
/// `separation` is the target's centre minus the source's.
pub fn m2l(local: &mut [f64], basis: &Basis, multipole: &[f64], separation: Vec3) {
    let derivatives = basis.derivatives(separation);
    for [n, m, sum] in basis.sums() {
        local[m] += sign(basis, n) * multipole[n] * derivatives[sum];
    }
}

/// Moves a parent's local expansion to a child's centre. Exact. `shift` is child minus parent.
pub fn l2l(child: &mut [f64], basis: &Basis, parent: &[f64], shift: Vec3) {
    let powers = basis.powers(shift);
    for [n, m, sum] in basis.sums() {
        child[n] += parent[sum] * powers[m];
    }
}

/// The potential at `offset` from the local expansion's centre.
pub fn l2p(basis: &Basis, local: &[f64], offset: Vec3) -> f64 {
    local.iter().zip(basis.powers(offset)).map(|(coefficient, power)| coefficient * power).sum()
}

/// The potential at `offset` from the multipole's centre.
pub fn m2p(basis: &Basis, multipole: &[f64], offset: Vec3) -> f64 {
    let derivatives = basis.derivatives(offset);
    (0..multipole.len()).map(|n| sign(basis, n) * multipole[n] * derivatives[n]).sum()
}

/// (-1)^|n|
fn sign(basis: &Basis, term: usize) -> f64 {
    if degree(basis.terms()[term]).is_multiple_of(2) { 1.0 } else { -1.0 }
}

/// The gradient of d^n / n! is the same with one power fewer.
fn add_gradient(multipole: &mut [f64], basis: &Basis, moments: &[f64], m: Vec3) {
    for (term, &n) in basis.terms().iter().enumerate() {
        multipole[term] += m.dot(one_lower(moments, n)) / (4.0 * PI);
    }
}

/// The values with one power fewer of x, of y and of z than `n`.
fn one_lower(values: &[f64], n: [usize; 3]) -> Vec3 {
    Vec3::from([0, 1, 2].map(|axis| Basis::lowered(n, axis, 1).map_or(0.0, |at| values[at])))
}
