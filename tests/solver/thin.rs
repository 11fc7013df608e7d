//! The promised accuracy where the potential is the small remainder of terms that cancel.

use tetrapole::mesh::shapes::{Shape, ShapeKind};
use tetrapole::{Plan, Settings, Vec3};

use crate::support::*;

fn flat(h: &[Vec3]) -> Vec<f64> {
    h.iter().flat_map(Vec3::to_array).collect()
}

/// Each body is longest along x. The direct sum of a uniform m has only the skin to integrate.
fn check(kind: ShapeKind, sizes: &[f64], resolution: usize, jitter: f64) {
    let mesh = Shape::new(kind, sizes).mesh(resolution, jitter).unwrap();
    let m = vec![Vec3::X; mesh.points().len()];
    let plan = Plan::new(&mesh, Settings::default()).unwrap();
    assert!(plan.report().m2l_pairs > 500);
    let (got, exact) =
        (plan.solve(&m).unwrap(), Plan::new(&mesh, direct()).unwrap().solve(&m).unwrap());
    let (of_u, of_h) = (relative_l2(&got.u, &exact.u), relative_l2(&flat(&got.h), &flat(&exact.h)));
    assert!(of_u < 5e-4 && of_h < 2e-3, "{kind:?} {sizes:?}: {of_u} in u, {of_h} in H");
    assert!((got.energy / exact.energy - 1.0).abs() < 1e-3);
}

#[test]
fn a_film_in_its_plane() {
    check(ShapeKind::Film, &[500.0, 125.0, 3.0], 81, 0.0);
    check(ShapeKind::Film, &[900.0, 900.0, 1.0], 36, 0.5);
}

#[test]
fn a_disk_and_a_ring_in_their_plane() {
    check(ShapeKind::Disk, &[200.0, 5.0], 40, 0.0);
    check(ShapeKind::Ring, &[200.0, 170.0, 4.0], 60, 0.0);
}

#[test]
fn a_wire_along_its_length() {
    check(ShapeKind::Box, &[2000.0, 10.0, 10.0], 301, 0.0);
}

#[test]
fn a_graded_cube() {
    check(ShapeKind::Graded, &[100.0, 30.0], 28, 0.0);
}
