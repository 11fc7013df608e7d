use proptest::prelude::*;
use serde::Deserialize;
use tetrapole::fmm::near::hat_potentials;
use tetrapole::mesh::Tet;
use tetrapole::{Mesh, Plan, Settings, Vec3};

use crate::support::*;

/// u at `x` by the plain formulas, by the stored matrix, and by the direct sum.
fn three_ways(tet: Tet, m: [Vec3; 4], x: Vec3) -> [f64; 3] {
    let plain = hat_potentials(&tet, x).iter().zip(m).map(|(k, m)| k.dot(m)).sum();
    // An unused vertex is a target like any other.
    let mesh = Mesh::new([&tet.0[..], &[x]].concat(), vec![[0, 1, 2, 3]]).unwrap();
    let m = [&m[..], &[Vec3::X]].concat();
    let [stored, summed] = [Settings::default(), direct()]
        .map(|settings| Plan::new(&mesh, settings).unwrap().potential(&m).unwrap()[4]);
    [plain, stored, summed]
}

#[test]
fn single_tetrahedra_match_the_reference() {
    #[derive(Deserialize)]
    struct Case {
        name: String,
        corners: [Vec3; 4],
        m: [Vec3; 4],
        targets: Vec<Target>,
    }
    #[derive(Deserialize)]
    struct Target {
        r#where: String,
        at: Vec3,
        u: f64,
    }
    let cases: Vec<Case> = serde_json::from_slice(&fixture("reference/single-tets.json")).unwrap();
    assert_eq!(cases.len(), 10);
    for Case { name, corners, m, targets } in cases {
        for Target { r#where, at, u } in targets {
            for got in three_ways(Tet(corners), m, at) {
                assert!((got - u).abs() < 1e-10, "{name}, {where}: got {got}, not {u}");
            }
        }
    }
}

#[test]
fn two_materials_match_the_reference() {
    let reference = TwoMaterials::load();
    let all_near = Settings { theta: 0.01, ..Settings::default() };
    for settings in [direct(), all_near] {
        let solution = reference.plan(settings).solve(&reference.m).unwrap();
        for (got, wanted) in solution.u.iter().zip(&reference.u) {
            assert!((got - wanted).abs() < 1e-10, "got {got}, not {wanted}");
        }
        let density = solution.energy / reference.mesh().volume();
        assert!((density - reference.energy_density).abs() < 1e-10, "got {density}");
    }
}

#[test]
fn the_direct_sum_gives_the_cubes_lumped_energy() {
    for (n, wanted) in [(5, 0.155530947874), (11, 0.164363654581)] {
        let m = vec![Vec3::Z; n * n * n];
        let got = Plan::new(&cube(n as u32), direct()).unwrap().solve(&m).unwrap().energy_reduced;
        assert!((got - wanted).abs() < 1e-9, "got {got} at {n} vertices per edge");
    }
}

#[test]
fn the_integrals_keep_their_digits_far_away() {
    // From a thousand sizes away, a uniform cube is a dipole to 1e-12.
    let plan = Plan::new(&cube(3), direct()).unwrap();
    let got = plan.probe(&[Vec3::Z; 27], &[Vec3::new(0.0, 600.0, 800.0)]).unwrap()[0].u;
    let wanted = 0.8 / (4.0 * std::f64::consts::PI * 1e6);
    assert!((got / wanted - 1.0).abs() < 1e-4, "got {got}, not {wanted}");
}

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn random_tetrahedra_match_quadrature(seed: u64, distance in 3.0..8.0) {
        let v = random_vectors(9, seed);
        let (tet, m) = (Tet([v[0], v[1], v[2], v[3]]), [v[4], v[5], v[6], v[7]]);
        let x = v[8].normalize() * distance;
        let wanted = potential_by_quadrature(&tet, &m, x);
        for got in three_ways(tet, m, x) {
            prop_assert!((got - wanted).abs() < 1e-10, "got {got}, not {wanted}");
        }
    }
}
