use std::collections::HashMap;

use tetrapole::mesh::shapes::{Lattice, Shape, ShapeError, ShapeKind, cube};
use tetrapole::mesh::{FACE_CORNERS, Mesh, Quality, Vec3, skin};

fn defaults() -> impl Iterator<Item = Shape> {
    ShapeKind::ALL.into_iter().map(|kind| Shape::new(kind, &[]))
}

/// Flat, long and thin-walled shapes.
fn extremes() -> Vec<Shape> {
    vec![
        Shape::new(ShapeKind::Ellipsoid, &[10.0, 10.0, 1.0]),
        Shape::new(ShapeKind::Ellipsoid, &[1.0, 10.0, 1.0]),
        Shape::new(ShapeKind::Disk, &[1.0, 10.0]),
        Shape::new(ShapeKind::Disk, &[30.0, 1.0]),
        Shape::new(ShapeKind::Ring, &[10.0, 9.8, 1.0]),
        Shape::new(ShapeKind::Ring, &[10.0, 0.5, 1.0]),
        Shape::new(ShapeKind::Ring, &[1.0, 0.7, 5.0]),
        Shape::new(ShapeKind::L, &[10.0, 3.0, 1.0, 0.2]),
        Shape::new(ShapeKind::Pair, &[1.0, 1.0, 1.0, 1000.0]),
        Shape::new(ShapeKind::Graded, &[1.0, 1e4]),
    ]
}

/// Positive tetrahedra that meet face to face, one on each side, under a closed skin.
fn assert_conforming(mesh: &Mesh, what: &str) {
    assert!(mesh.all_tets().all(|tet| tet.signed_volume() > 0.0), "{what}: inverted or flat");
    let mut faces = HashMap::new();
    for tet in mesh.tets() {
        for face in FACE_CORNERS {
            let mut face = face.map(|corner| tet[corner]);
            let lowest = (0..3).min_by_key(|&corner| face[corner]).unwrap();
            face.rotate_left(lowest);
            assert!(faces.insert(face, ()).is_none(), "{what}: overlap at face {face:?}");
        }
    }
    // A crack inside would put four skin faces on one of its edges.
    let mut edges = HashMap::new();
    for [a, b, c] in skin(mesh, |_| true).into_iter().map(|face| face.corners) {
        for edge in [(a, b), (b, c), (c, a)] {
            assert!(edges.insert(edge, ()).is_none(), "{what}: crack at edge {edge:?}");
        }
    }
    let mut used = vec![false; mesh.points().len()];
    mesh.tets().as_flattened().iter().for_each(|&vertex| used[vertex as usize] = true);
    assert!(used.iter().all(|&used| used), "{what}: unused vertex");
}

#[test]
fn a_box_has_six_tetrahedra_per_cell() {
    let mesh = cube(5);
    assert_eq!((mesh.points().len(), mesh.tets().len()), (125, 6 * 64));
    assert_eq!((mesh.bounds().min, mesh.bounds().max), (Vec3::splat(-0.5), Vec3::splat(0.5)));
    let bar = Shape::new(ShapeKind::Box, &[1.0, 4.0, 2.0]).mesh(9, 0.0).unwrap();
    assert_eq!(bar.points().len(), 3 * 9 * 5);
}

#[test]
fn every_shape_conforms_at_every_resolution() {
    for shape in defaults().chain(extremes()) {
        for (resolution, jitter) in [(2, 0.0), (3, 1.0), (4, 0.0), (5, 0.0), (8, 1.0), (11, 0.0)] {
            let mesh = shape.mesh(resolution, jitter).unwrap();
            assert_conforming(&mesh, &format!("{shape:?} at {resolution}"));
        }
    }
}

#[test]
fn shapes_of_random_proportions_conform() {
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..300 {
        let kind = random.choice(ShapeKind::ALL).unwrap();
        let sizes = kind.entry().parameters.into_iter().map(|_| 30_f64.powf(random.f64()));
        let shape = Shape { name: kind, sizes: sizes.collect() };
        let resolution = random.usize(2..16);
        match shape.mesh(resolution, 0.0) {
            Ok(mesh) => assert_conforming(&mesh, &format!("{shape:?} at {resolution}")),
            Err(error) => assert!(error.to_string().contains("must be less than"), "{error}"),
        }
    }
}

#[test]
fn volumes_are_within_two_percent_at_resolution_22() {
    for shape in defaults().chain(extremes()) {
        let mesh = shape.mesh(22, 0.0).unwrap();
        let share = mesh.volume() / shape.volume().unwrap();
        assert!((0.98..1.02).contains(&share), "{shape:?} has {share} of its volume");
        let bounds = mesh.bounds();
        assert!(
            bounds.center().length() < 1e-12 * bounds.longest_side(),
            "{shape:?} is off centre"
        );
    }
    let sphere = Shape::new(ShapeKind::Sphere, &[2.0]).volume().unwrap();
    assert!((sphere - 4.18879).abs() < 1e-5);
}

#[test]
fn elements_are_well_shaped() {
    for (shapes, least) in [(defaults().collect(), 0.5), (extremes(), 0.1)] {
        for shape in shapes {
            for resolution in [11, 22] {
                let Quality { worst, mean, .. } =
                    Quality::of(&shape.mesh(resolution, 0.0).unwrap());
                assert!(worst > least, "{shape:?} at {resolution}: worst {worst}, mean {mean}");
            }
        }
    }
}

#[test]
fn skin_vertices_stay_on_the_true_surface_under_jitter() {
    let on_skin = |shape: Shape, distance: &dyn Fn(Vec3) -> f64| {
        let mesh = shape.mesh(10, 1.0).unwrap();
        for vertex in skin(&mesh, |_| true).iter().flat_map(|face| face.corners) {
            let point = mesh.points()[vertex as usize];
            assert!(distance(point).abs() < 1e-12, "{shape:?}: {point} is off the surface");
        }
    };
    let axes = Vec3::new(2.0, 1.0, 1.5);
    on_skin(Shape::new(ShapeKind::Ellipsoid, &[4.0, 2.0, 3.0]), &|p| (p / axes).length() - 1.0);
    on_skin(Shape::new(ShapeKind::Ring, &[4.0, 2.0, 2.0]), &|p| {
        let radius = p.truncate().length();
        (radius - 2.0) * (radius - 1.0) * (p.z.abs() - 1.0)
    });
}

#[test]
fn jitter_moves_vertices_but_keeps_each_region() {
    let shape = Shape::new(ShapeKind::Bilayer, &[4.0, 4.0, 1.0, 2.0]);
    let (regular, jittered) = (shape.mesh(9, 0.0).unwrap(), shape.mesh(9, 1.0).unwrap());
    let moved = regular.points().iter().zip(jittered.points()).filter(|(a, b)| a != b).count();
    assert!(moved > regular.points().len() * 9 / 10, "only {moved} moved");
    for (region, (name, volume)) in jittered.regions.iter().zip([("bottom", 16.0), ("top", 32.0)]) {
        let sum: f64 = region.tets.iter().map(|&tet| jittered.tet(tet as usize).volume()).sum();
        assert_eq!(region.name, name);
        assert!((sum - volume).abs() < 1e-10, "{name} has volume {sum}");
    }
}

#[test]
fn the_graded_cube_spans_its_size_ratio() {
    let quality = Quality::of(&Shape::new(ShapeKind::Graded, &[1.0, 100.0]).mesh(22, 0.0).unwrap());
    let ratio = quality.longest_edge / quality.shortest_edge;
    assert!((100.0..300.0).contains(&ratio), "edges differ by {ratio}");
}

#[test]
fn lattices_have_their_density_and_nearest_neighbours() {
    let cube = Shape::new(ShapeKind::Box, &[4.0; 3]);
    for (lattice, per_cell, distance, neighbours) in [
        (Lattice::Sc, 1, 1.0, 6),
        (Lattice::Bcc, 2, 0.75_f64.sqrt(), 8),
        (Lattice::Fcc, 4, 0.5_f64.sqrt(), 12),
    ] {
        let sites = lattice.cut(&cube, 4).unwrap().positions;
        assert_eq!(sites.len(), 64 * per_cell);
        let inner = sites.iter().min_by(|a, b| a.length().total_cmp(&b.length())).unwrap();
        let near = sites.iter().filter(|site| site.distance(*inner) < distance + 1e-9).count();
        assert_eq!(near - 1, neighbours, "{lattice:?}");
    }
    for shape in defaults() {
        let sites = Lattice::Fcc.cut(&shape, 20).unwrap();
        let share = sites.volume_per_site * sites.positions.len() as f64 / shape.volume().unwrap();
        assert!((share - 1.0).abs() < 0.03, "{shape:?} holds {share} of its atoms");
    }
}

#[test]
fn absurd_sizes_are_refused_with_what_would_fit() {
    for shape in defaults() {
        for resolution in [100_000, usize::MAX] {
            let Err(ShapeError::TooFine { fits, .. }) = shape.mesh(resolution, 0.0) else {
                panic!("{shape:?} was not refused");
            };
            assert_eq!(shape.check_mesh(fits, 0.0), Ok(()));
            assert!(Lattice::Bcc.cut(&shape, resolution).is_err());
        }
    }
    for sizes in [&[1.0, 0.0, 1.0][..], &[1.0, f64::NAN, 1.0], &[1.0, 1e-9, 1.0], &[1.0, 1.0]] {
        assert!(Shape::new(ShapeKind::Box, sizes).mesh(5, 0.0).is_err(), "{sizes:?}");
    }
}
