use crate::random_vector;
use std::f64::consts::PI;
use tetrapole::mesh::shapes::{Shape, ShapeKind, cube};
use tetrapole::mesh::{Bounds, skin};
use tetrapole::scene::{Plane, Surface, box_section, level_set};
use tetrapole::{Mesh, Vec3};

fn jittered_cube() -> Mesh {
    Shape::new(ShapeKind::Box, &[1.0, 1.0, 1.0]).mesh(7, 0.5).unwrap()
}

fn section(mesh: &Mesh, plane: Plane) -> Surface {
    let heights: Vec<f64> = mesh.points().iter().map(|&point| plane.height(point)).collect();
    level_set(mesh.points(), mesh.tets(), &heights, 0.0)
}

fn area_vector(surface: &Surface) -> Vec3 {
    surface.triangles.iter().map(|triangle| surface.area_vector(triangle)).sum()
}

fn length(edges: &[[Vec3; 2]]) -> f64 {
    edges.iter().map(|[from, to]| from.distance(*to)).sum()
}

#[test]
fn the_diagonal_cut_of_a_cube_is_a_regular_hexagon() {
    let plane = Plane::new(Vec3::ZERO, Vec3::ONE).unwrap();
    let side = 0.5_f64.sqrt();
    // On the regular mesh the plane passes through vertices.
    for mesh in [cube(5), jittered_cube()] {
        let cut = section(&mesh, plane);
        let expected = 1.5 * 3.0_f64.sqrt() * side * side * plane.normal;
        assert!(area_vector(&cut).distance(expected) < 1e-9, "{}", area_vector(&cut));
        assert!((length(&cut.outline(false)) - 6.0 * side).abs() < 1e-9);
    }
}

#[test]
fn a_cut_along_mesh_faces_covers_them_once() {
    for normal in [Vec3::X, Vec3::NEG_Y, Vec3::Z] {
        let cut = section(&cube(5), Plane::new(Vec3::splat(1e-9), normal).unwrap());
        assert_eq!((cut.samples.len(), cut.triangles.len()), (25, 32));
        assert!(area_vector(&cut).distance(normal) < 1e-12);
    }
}

#[test]
fn a_cut_of_the_mesh_matches_the_cut_of_its_box_and_keeps_linear_fields() {
    let (mesh, mut random) = (jittered_cube(), fastrand::Rng::with_seed(1));
    let field = |p: Vec3| Vec3::new(2.0 * p.x - p.z, p.y + 1.0, p.x + p.y + p.z);
    let values: Vec<Vec3> = mesh.points().iter().map(|&point| field(point)).collect();
    for _ in 0..40 {
        let plane = Plane::new(random_vector(&mut random), random_vector(&mut random)).unwrap();
        let cut = section(&mesh, plane);
        let polygon = box_section(Bounds { min: Vec3::splat(-0.5), max: Vec3::splat(0.5) }, plane);
        let next = polygon.iter().cycle().skip(1);
        let shoelace: Vec3 = polygon.iter().zip(next).map(|(a, b)| 0.5 * a.cross(*b)).sum();
        assert!(area_vector(&cut).distance(shoelace) < 1e-6, "{plane:?}");
        for sample in &cut.samples {
            assert!(sample.interpolate(&values).distance(field(sample.position)) < 1e-12);
        }
    }
}

#[test]
fn an_isosurface_of_the_radius_is_a_closed_sphere() {
    let mesh = cube(25);
    let radii: Vec<f64> = mesh.points().iter().map(|point| point.length()).collect();
    let ball = level_set(mesh.points(), mesh.tets(), &radii, 0.4);
    assert!(ball.outline(true).is_empty());
    let cones = ball.triangles.iter().map(|t| ball.corners(t)[0].dot(ball.area_vector(t)) / 3.0);
    let ratio = cones.sum::<f64>() / (4.0 / 3.0 * PI * 0.4_f64.powi(3));
    assert!((ratio - 1.0).abs() < 0.01, "{ratio}");
    for (triangle, normals) in ball.triangles.iter().zip(ball.corner_normals()) {
        assert!(normals[0].dot(ball.corners(triangle)[0].normalize()) > 0.98);
    }
}

#[test]
fn an_isosurface_leaves_out_values_that_are_not_finite() {
    let mesh = cube(4);
    let mut values: Vec<f64> = mesh.points().iter().map(|point| point.z).collect();
    (values[21], values[42]) = (f64::NAN, f64::INFINITY);
    let surface = level_set(mesh.points(), mesh.tets(), &values, 0.0);
    assert!(!surface.triangles.is_empty());
    assert!(surface.samples.iter().all(|sample| sample.position.z.abs() < 1e-12));
}

#[test]
fn the_outline_of_a_cube_is_its_twelve_edges() {
    let mesh = jittered_cube();
    let faces = skin(&mesh, |_| true);
    let surface = Surface::of_faces(mesh.points(), faces.iter().map(|face| face.corners));
    assert!((length(&surface.outline(true)) - 12.0).abs() < 1e-9);
    let mut normals = surface.corner_normals().into_iter().flatten();
    assert!(normals.all(|normal| normal.abs().max_element() > 1.0 - 1e-12));
}
