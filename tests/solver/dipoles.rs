use tetrapole::fmm::near::dipole_potential;
use tetrapole::{Method, Plan, Rule, Settings, Vec3};

use crate::support::*;

fn plain_sum(points: &[Vec3], moments: &[Vec3], x: Vec3) -> f64 {
    points.iter().zip(moments).map(|(&y, &moment)| dipole_potential(moment, x - y)).sum()
}

fn dipoles(theta: f64, order: usize) -> Settings {
    Settings { method: Method::Dipole, theta, order, ..Settings::default() }
}

#[test]
fn mag_fmm_matches_a_plain_sum() {
    // Atoms in SI units, two of them in one place.
    let mut points: Vec<Vec3> = random_vectors(3000, 1).iter().map(|point| point * 1e-9).collect();
    points[1] = points[0];
    let moments: Vec<Vec3> = random_vectors(3000, 2).iter().map(|moment| moment * 1e-23).collect();
    let wanted: Vec<f64> = points.iter().map(|&x| plain_sum(&points, &moments, x)).collect();
    for settings in [
        dipoles(0.3, 6),
        Settings { rule: Rule::Paper, ..dipoles(0.3, 6) },
        Settings { leaf: 1, ..dipoles(0.3, 8) },
        dipoles(0.5, 8),
        direct(),
    ] {
        let u = Plan::of_dipoles(&points, settings).unwrap().potential(&moments).unwrap();
        assert!(relative_l2(&u, &wanted) < 1e-4, "{settings:?}: {}", relative_l2(&u, &wanted));
    }
}

#[test]
fn a_mesh_lumps_a_quarter_of_each_tetrahedron_onto_its_corners() {
    let mesh = jittered(10, 1);
    let m = &states(&mesh)[1];
    let mut moments = vec![Vec3::ZERO; m.len()];
    for (corners, tet) in mesh.tets().iter().zip(mesh.all_tets()) {
        corners.iter().for_each(|&v| moments[v as usize] += m[v as usize] * tet.volume() / 4.0);
    }
    let wanted: Vec<f64> =
        mesh.points().iter().map(|&x| plain_sum(mesh.points(), &moments, x)).collect();
    let plan = Plan::new(&mesh, Settings { leaf: 4, ..dipoles(0.3, 6) }).unwrap();
    assert!(plan.report().m2l_pairs > 0);
    assert!(relative_l2(&plan.potential(m).unwrap(), &wanted) < 1e-4);
}

#[test]
fn two_dipoles_in_line_attract() {
    let plan = Plan::of_dipoles(&[Vec3::ZERO, 2.0 * Vec3::Z], Settings::default()).unwrap();
    let solution = plan.solve(&[Vec3::Z, 3.0 * Vec3::Z]).unwrap();
    let on_axis = 2.0 / (4.0 * std::f64::consts::PI * 8.0);
    assert!(solution.h[1].distance(on_axis * Vec3::Z) < 1e-12, "{:?}", solution.h);
    assert!((solution.energy + 3.0 * on_axis).abs() < 1e-12);

    let alone =
        Plan::of_dipoles(&[Vec3::ONE], Settings::default()).unwrap().solve(&[Vec3::Z]).unwrap();
    assert_eq!((alone.u[0], alone.h[0]), (0.0, Vec3::ZERO));
}
