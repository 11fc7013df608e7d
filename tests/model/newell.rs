//! The exact energy of uniformly magnetized boxes (Newell, Williams and Dunlop 1993), with mu0 = 1.

use std::f64::consts::PI;

use tetrapole::Vec3;

#[derive(Clone, Copy, Debug)]
pub struct Block {
    pub min: Vec3,
    pub size: Vec3,
    pub m: Vec3,
}

impl Block {
    pub fn moved(self, by: Vec3) -> Self {
        Self { min: self.min + by, ..self }
    }
}

/// Where a term's second factor is infinite or undefined, its first is 0.
fn term(factor: f64, function: f64) -> f64 {
    if function.is_finite() { factor * function } else { 0.0 }
}

fn f(x: f64, y: f64, z: f64) -> f64 {
    let r = Vec3::new(x, y, z).length();
    term(y / 2.0 * (z * z - x * x), (y / x.hypot(z)).asinh())
        + term(z / 2.0 * (y * y - x * x), (z / x.hypot(y)).asinh())
        - term(x * y * z, (y * z / (x * r)).atan())
        + (2.0 * x * x - y * y - z * z) * r / 6.0
}

fn g(x: f64, y: f64, z: f64) -> f64 {
    let r = Vec3::new(x, y, z).length();
    term(x * y * z, (z / x.hypot(y)).asinh())
        + term(y / 6.0 * (3.0 * z * z - y * y), (x / y.hypot(z)).asinh())
        + term(x / 6.0 * (3.0 * z * z - x * x), (y / x.hypot(z)).asinh())
        - term(z * z * z / 6.0, (x * y / (z * r)).atan())
        - term(z * y * y / 2.0, (x * z / (y * r)).atan())
        - term(z * x * x / 2.0, (y * z / (x * r)).atan())
        - x * y * r / 3.0
}

/// Minus the integral over `a` of its M times the H of `b`.
pub fn interaction(a: Block, b: Block) -> f64 {
    let corner = |block: Block, n: u32| {
        block.min + block.size * Vec3::from([n & 1, n >> 1 & 1, n >> 2].map(f64::from))
    };
    let mut sum = 0.0;
    for (from, to) in (0..64_u32).map(|n| (n / 8, n % 8)) {
        let (d, sign) =
            (corner(a, from) - corner(b, to), (-1_f64).powi((from ^ to).count_ones() as i32));
        for [i, j, k] in [[0, 1, 2], [1, 2, 0], [2, 0, 1]] {
            let mixed = a.m[i] * b.m[j] + a.m[j] * b.m[i];
            sum += sign * (a.m[i] * b.m[i] * f(d[i], d[j], d[k]) + mixed * g(d[i], d[j], d[k]));
        }
    }
    sum / (4.0 * PI)
}

pub fn energy(blocks: &[Block]) -> f64 {
    blocks.iter().flat_map(|&a| blocks.iter().map(move |&b| 0.5 * interaction(a, b))).sum()
}

/// On `a`, by differences. Along z they look only upwards, so `a` may stand on `b`.
pub fn force(a: Block, b: Block) -> Vec3 {
    let slope = |ahead: Vec3, behind: Vec3| {
        (interaction(a.moved(behind), b) - interaction(a.moved(ahead), b)) / ahead.distance(behind)
    };
    let [x, y, z] = Vec3::AXES.map(|axis| 1e-5 * axis);
    Vec3::new(slope(x, -x), slope(y, -y), slope(z, Vec3::ZERO))
}
