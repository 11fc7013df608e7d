//! What the lessons show, against closed forms and the solver.

use std::f64::consts::PI;

use tetrapole::learn::{Charges, Cluster, Hat, LearnError, Pieces};
use tetrapole::mesh::shapes::cube;
use tetrapole::solver::Body;
use tetrapole::{Magnetization, Method, Plan, Settings, Vec3};

/// A cube of side 1 about the origin.
fn body(resolution: usize) -> Body {
    let mesh = cube(resolution);
    Body::new(&mesh, &vec![1.0; mesh.tets().len()]).unwrap()
}

fn twisted(body: &Body) -> Vec<Vec3> {
    body.points().iter().map(|p| Vec3::new(1.0 + p.y, p.x * p.z - p.y, 0.3 + 2.0 * p.x)).collect()
}

#[track_caller]
fn assert_close(got: f64, wanted: f64, tolerance: f64) {
    assert!((got - wanted).abs() <= tolerance, "got {got}, wanted {wanted}");
}

#[test]
fn a_uniform_cube_has_charge_on_two_faces_only() {
    let charges = Charges::of(&body(3), &Magnetization::continuous(vec![Vec3::Z; 27])).unwrap();
    assert_eq!(charges.faces.len(), 6 * 8);
    for (face, &sigma) in charges.faces.iter().zip(&charges.sigma) {
        let is_level = face.iter().all(|corner| corner.z == face[0].z);
        assert_close(sigma, if is_level { face[0].z.signum() } else { 0.0 }, 1e-12);
    }
    assert_close(charges.on_surface, 2.0, 1e-12);
    assert_close(charges.in_volume, 0.0, 1e-12);
}

#[test]
fn a_spreading_m_leaves_negative_charge_inside_and_none_in_all() {
    let body = body(4);
    let charges = Charges::of(&body, &Magnetization::continuous(body.points().to_vec())).unwrap();
    charges.rho.iter().for_each(|&rho| assert_close(rho, -3.0, 1e-12));
    assert_close(charges.on_surface, 3.0, 1e-12);
    assert_close(charges.net, 0.0, 1e-12);
}

#[test]
fn the_hats_add_up_to_the_direct_sum() {
    let (body, vertex) = (body(3), 4);
    let (m, points) = (twisted(&body), [body.points()[vertex]]);
    let hats: Vec<Hat> = (0..27).map(|v| Hat::at(&body, &m, v, &points).unwrap()).collect();
    let direct = Plan::new(&cube(3), Settings { method: Method::Direct, ..Settings::default() });
    let u = direct.unwrap().potential(&m).unwrap();
    assert_close(hats.iter().map(|hat| hat.exact[0]).sum(), u[vertex], 1e-10);
    assert_eq!(Hat::at(&body, &m, 27, &points), Err(LearnError::NoHat(27)));
}

#[test]
fn a_hat_is_a_dipole_only_from_afar() {
    let hat = Hat::at(&body(3), &[Vec3::X; 27], 13, &[10.0 * Vec3::X, 0.05 * Vec3::X]).unwrap();
    assert_close(hat.dipole[0], 0.125 / (4.0 * PI * 100.0), 1e-15);
    assert!(hat.error[0] < 1e-3 * hat.exact[0] && hat.error[1] > 10.0 * hat.exact[1]);
}

#[test]
fn the_signed_pieces_add_up_wherever_the_target_is() {
    let body = body(3);
    for (way, subtracted) in [(0.0, 0), (0.6, 0), (1.0, 0), (3.0, 1), (-5.0, 3)] {
        let split = Pieces::of(&body, &twisted(&body), way).unwrap();
        assert_close(split.sum, split.whole, 1e-12);
        assert_close(split.pieces.iter().map(|piece| piece.share).sum(), 1.0, 1e-12);
        assert_eq!(split.pieces.iter().filter(|piece| piece.share < 0.0).count(), subtracted);
    }
}

#[test]
fn the_series_converges_outside_the_sphere_and_diverges_inside() {
    let body = body(3);
    let cluster = Cluster::new(&body, &Magnetization::continuous(twisted(&body)), 10).unwrap();
    assert_close(cluster.radius, 0.75_f64.sqrt(), 1e-12);
    let toward = Vec3::new(0.9, 0.3, 0.2).normalize() * cluster.radius;
    let (outside, inside) = (cluster.by_order(3.0 * toward), cluster.by_order(0.4 * toward));
    assert!(outside.error[9] < 1e-5 * outside.exact[0].abs(), "{outside:?}");
    assert!(inside.error[9] > 10.0 * inside.error[1], "{inside:?}");
    assert_eq!(cluster.at(&[3.0 * toward]).series[0], outside.series[9]);
}
