use proptest::test_runner::{Config, RngSeed};
use serde::Deserialize;
use tetrapole::mesh::Tet;
use tetrapole::{Mesh, Method, Plan, Settings, Vec3};

pub fn cases(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() }
}

pub fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/fixtures/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// `reference/two-materials.json`
#[derive(Deserialize)]
pub struct TwoMaterials {
    points: Vec<Vec3>,
    tets: Vec<[u32; 4]>,
    ms: Vec<f64>,
    pub m: Vec<Vec3>,
    pub u: Vec<f64>,
    pub energy_density: f64,
    pub probes: Vec<Vec3>,
    pub probe_u: Vec<f64>,
    pub probe_h: Vec<Vec3>,
}

impl TwoMaterials {
    pub fn load() -> Self {
        serde_json::from_slice(&fixture("reference/two-materials.json")).unwrap()
    }

    pub fn mesh(&self) -> Mesh {
        Mesh::new(self.points.clone(), self.tets.clone()).unwrap()
    }

    pub fn plan(&self, settings: Settings) -> Plan {
        Plan::with_materials(&self.mesh(), &self.ms, settings, &mut |_, _| {}).unwrap()
    }
}

pub fn direct() -> Settings {
    Settings { method: Method::Direct, ..Settings::default() }
}

/// The unit cube about the origin, with `n` vertices along each edge and six tetrahedra per cell.
pub fn cube(n: u32) -> Mesh {
    let grid = |n: u32| (0..n * n * n).map(move |i| [i / (n * n), i / n % n, i % n]);
    let points = grid(n).map(|at| Vec3::from(at.map(f64::from)) / f64::from(n - 1) - 0.5);
    let steps = [n * n, n, 1];
    let tets = grid(n - 1).flat_map(|[x, y, z]| {
        let first = (x * n + y) * n + z;
        [[0, 1], [0, 2], [1, 0], [1, 2], [2, 0], [2, 1]].map(|[a, b]| {
            [first, first + steps[a], first + steps[a] + steps[b], first + n * n + n + 1]
        })
    });
    Mesh::new(points.collect(), tets.collect()).unwrap()
}

pub fn moved(mesh: &Mesh, map: impl FnMut(Vec3) -> Vec3) -> Mesh {
    Mesh::new(mesh.points().iter().copied().map(map).collect(), mesh.tets().to_vec()).unwrap()
}

/// A cube whose vertices are each moved by up to a fifth of their spacing.
pub fn jittered(n: u32, seed: u64) -> Mesh {
    let mut random = fastrand::Rng::with_seed(seed);
    moved(&cube(n), |point| point + random_vector(&mut random) * 0.2 / f64::from(n - 1))
}

/// Uniform in the cube from -1 to 1.
pub fn random_vector(random: &mut fastrand::Rng) -> Vec3 {
    Vec3::new(random.f64(), random.f64(), random.f64()) * 2.0 - 1.0
}

pub fn random_vectors(count: usize, seed: u64) -> Vec<Vec3> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..count).map(|_| random_vector(&mut random)).collect()
}

/// Uniform, vortex and random m.
pub fn states(mesh: &Mesh) -> [Vec<Vec3>; 3] {
    let (center, side) = (mesh.bounds().center(), mesh.bounds().longest_side());
    let vortex = |&p: &Vec3| Vec3::new(center.y - p.y, p.x - center.x, 0.14 * side).normalize();
    let count = mesh.points().len();
    [
        vec![Vec3::Z; count],
        mesh.points().iter().map(vortex).collect(),
        random_vectors(count, 3).into_iter().map(Vec3::normalize).collect(),
    ]
}

pub fn relative_l2(got: &[f64], wanted: &[f64]) -> f64 {
    assert_eq!(got.len(), wanted.len());
    let miss: f64 = got.iter().zip(wanted).map(|(a, b)| (a - b).powi(2)).sum();
    (miss / wanted.iter().map(|b| b * b).sum::<f64>()).sqrt()
}

/// Gauss-Legendre points on a collapsed cube: barycentric coordinates, and weights that sum to 1.
pub fn quadrature(points: usize) -> Vec<([f64; 4], f64)> {
    let line: Vec<(f64, f64)> = (0..points).map(|root| gauss(points, root)).collect();
    let mut rule = Vec::new();
    for &(a, wa) in &line {
        for &(b, wb) in &line {
            for &(c, wc) in &line {
                let (rest, last) = (1.0 - a, (1.0 - a) * (1.0 - b));
                rule.push((
                    [a, rest * b, last * c, last * (1.0 - c)],
                    6.0 * wa * wb * wc * rest * last,
                ));
            }
        }
    }
    rule
}

/// A node and its weight on the interval from 0 to 1, by Newton's method.
fn gauss(count: usize, root: usize) -> (f64, f64) {
    let n = count as f64;
    let mut x = (std::f64::consts::PI * (root as f64 + 0.75) / (n + 0.5)).cos();
    let mut slope = 0.0;
    for _ in 0..20 {
        let (value, previous) = (1..=count)
            .map(|k| k as f64)
            .fold((1.0, 0.0), |(p, q), k| (((2.0 * k - 1.0) * x * p - (k - 1.0) * q) / k, p));
        slope = n * (x * value - previous) / (x * x - 1.0);
        x -= value / slope;
    }
    (0.5 * (x + 1.0), 1.0 / ((1.0 - x * x) * slope * slope))
}

pub fn blend(values: &[Vec3; 4], weights: [f64; 4]) -> Vec3 {
    values.iter().zip(weights).map(|(&value, weight)| value * weight).sum()
}

/// The defining integral of u, for a target well outside the tetrahedron.
pub fn potential_by_quadrature(tet: &Tet, m: &[Vec3; 4], x: Vec3) -> f64 {
    let integrand = |(at, weight): ([f64; 4], f64)| {
        let r = x - blend(&tet.0, at);
        weight * blend(m, at).dot(r) / r.length().powi(3)
    };
    quadrature(20).into_iter().map(integrand).sum::<f64>() * tet.volume()
        / (4.0 * std::f64::consts::PI)
}
