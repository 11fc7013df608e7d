use tetrapole::magnetization::{Imported, Painting, Preset, PresetKind, Stroke};
use tetrapole::mesh::shapes::cube;
use tetrapole::mesh::{Bounds, Vec3};
use tetrapole::mesh::{Location, VectorField};

/// Its longest side is 10, and it is not centred on the origin.
const FRAME: Bounds = Bounds { min: Vec3::new(0.0, 1.0, 2.0), max: Vec3::new(10.0, 9.0, 4.0) };

fn at(kind: PresetKind, values: &[f64], offset: [f64; 3]) -> Vec3 {
    let point = FRAME.center() + Vec3::from(offset);
    Preset::new(kind, values).at([point].into_iter(), FRAME).unwrap()[0]
}

#[test]
fn presets_point_where_their_definitions_say() {
    use PresetKind::*;
    let cases: [(PresetKind, &[f64], [f64; 3], Vec3); 17] = [
        (Uniform, &[0.0, 2.0, 0.0], [1.0, 1.0, 1.0], 2.0 * Vec3::Y),
        (Vortex, &[], [3.0, 2.0, 1.0], Vec3::new(-2.0, 3.0, 1.4).normalize()),
        (Flower, &[1.0], [5.0, 0.0, 1.0], Vec3::new(1.0, 0.0, 1.0).normalize()),
        (Flower, &[1.0], [5.0, 0.0, -1.0], Vec3::new(-1.0, 0.0, 1.0).normalize()),
        (Domains, &[0.01], [0.0, -4.0, 0.0], Vec3::X),
        (Domains, &[0.01], [0.0, 4.0, 0.0], -Vec3::X),
        (Bloch, &[0.01], [-5.0, 0.0, 0.0], Vec3::Z),
        (Bloch, &[], [0.0, 1.0, 0.0], Vec3::Y),
        (Neel, &[], [0.0, 1.0, 0.0], Vec3::X),
        (Skyrmion, &[], [0.0, 0.0, 0.0], -Vec3::Z),
        (Skyrmion, &[0.2, 0.01], [0.0, 2.0, 0.0], Vec3::Y),
        (Skyrmion, &[0.2, 0.01, 90.0], [2.0, 0.0, 0.0], Vec3::Y),
        (Skyrmion, &[0.2, 0.01], [5.0, 0.0, 0.0], Vec3::Z),
        (Halbach, &[], [0.0, 3.0, 0.0], -Vec3::X),
        (Halbach, &[], [3.0, 3.0, 0.0], Vec3::Y),
        (Hedgehog, &[], [3.0, 0.0, -4.0], Vec3::new(0.6, 0.0, -0.8)),
        (Hedgehog, &[], [0.0, 0.0, 0.0], Vec3::Z),
    ];
    for (kind, values, offset, wanted) in cases {
        let got = at(kind, values, offset);
        assert!(got.distance(wanted) < 1e-9, "{kind:?} at {offset:?} is {got}");
    }
}

#[test]
fn presets_have_length_one_everywhere() {
    let mesh = cube(5);
    for kind in PresetKind::ALL {
        let m = Preset::new(kind, &[]).at(mesh.points().iter().copied(), mesh.bounds()).unwrap();
        assert!(m.iter().all(|m| (m.length() - 1.0).abs() < 1e-12), "{kind:?}");
    }
}

#[test]
fn random_directions_are_isotropic_and_follow_the_seed() {
    let draw = |seed| {
        let points = std::iter::repeat_n(Vec3::ZERO, 20_000);
        Preset::new(PresetKind::Random, &[seed]).at(points, FRAME).unwrap()
    };
    let m = draw(7.0);
    // Links rely on a seed's meaning, and the browser tests compare with the same vector.
    let first = include_str!("../fixtures/experiments/random-7.json");
    assert_eq!(m[0], serde_json::from_str::<Vec3>(first).unwrap());
    assert_ne!(m[0], draw(8.0)[0]);
    // On a sphere, each component is uniform from -1 to 1.
    let mean = |of: fn(&Vec3) -> Vec3| m.iter().map(of).sum::<Vec3>() / m.len() as f64;
    assert!(mean(|m| *m).length() < 0.02);
    assert!(mean(|m| m.abs()).distance(Vec3::splat(0.5)) < 0.01);
}

#[test]
fn a_stroke_turns_what_is_near_its_path_and_keeps_lengths() {
    let stroke = Stroke::new(vec![Vec3::ZERO, 10.0 * Vec3::X], 1.0, -Vec3::Z);
    let points = [0.3, 0.75, 1.1].map(|y| Vec3::new(5.0, y, 0.0));
    let mut m = [2.0 * Vec3::Z; 3];
    stroke.paint(None, &points, &mut m);
    assert!(m[0].distance(-2.0 * Vec3::Z) < 1e-12);
    assert!(m[1].z.abs() < 1e-12 && (m[1].length() - 2.0).abs() < 1e-12, "{}", m[1]);
    assert_eq!(m[2], 2.0 * Vec3::Z);

    let dot = Stroke { path: vec![points[2]], ..stroke };
    dot.paint(None, &points, &mut m);
    assert!(m[2].distance(-2.0 * Vec3::Z) < 1e-12);
}

#[test]
fn a_painting_is_the_same_whatever_was_painted_before() {
    let mesh = cube(4);
    let ground = vec![Vec3::Z; 64];
    let mut random = fastrand::Rng::with_seed(2);
    let (mut strokes, mut earlier) = (Vec::<Stroke>::new(), None);
    for _ in 0..100 {
        let point = mesh.points()[random.usize(..64)];
        match (random.u8(..4), strokes.last_mut()) {
            (0, _) => strokes.truncate(strokes.len().saturating_sub(random.usize(..3))),
            (1, Some(last)) => last.path.push(point),
            _ => strokes.push(Stroke::new(vec![point], 0.5, point)),
        }
        let painting = Painting::new(None, mesh.points(), &ground, &strokes, earlier.as_ref());
        let mut wanted = ground.clone();
        strokes.iter().for_each(|stroke| stroke.paint(None, mesh.points(), &mut wanted));
        assert_eq!(painting.m, wanted);
        earlier = Some(painting);
    }
}

#[test]
fn cell_data_keeps_empty_cells_empty_and_materials_sharp() {
    let mesh = cube(4);
    let layer = |tet: usize| ((mesh.tet(tet).centroid().z + 0.5) * 3.0) as usize;
    let lengths = [8e5, 2e5, 0.0];
    let values: Vec<Vec3> = (0..mesh.tets().len()).map(|t| lengths[layer(t)] * Vec3::X).collect();
    let (name, location) = ("M".into(), Location::Cell);
    let field = VectorField { name, location, values, is_in_amperes: false, other_field: None };
    let imported =
        Imported::new(&field.values, field.location, Imported::ms_of(&field), Some(&mesh));
    assert_eq!(imported.ms, Some(8e5));
    for (tet, share) in imported.shares.unwrap().into_iter().enumerate() {
        assert_eq!(share, [1.0, 0.25, 0.0][layer(tet)]);
    }
    for (tet, m) in imported.m.into_iter().enumerate() {
        assert_eq!(m, if layer(tet) < 2 { Vec3::X } else { Vec3::ZERO });
    }
}
