use crate::{FRAME, cube_scene, grey, random_vector};
use tetrapole::Vec3;
use tetrapole::mesh::shapes::cube;
use tetrapole::scene::{Arrow, ArrowStyle, Placement, Scene, Spot, spread};

fn arrows(scene: &mut Scene, field: impl Fn(Vec3) -> Vec3, style: ArrowStyle) -> Vec<Arrow> {
    let vectors = cube(13).points().iter().map(|&point| field(point)).collect();
    scene.set_vectors("m", vectors, style, grey());
    scene.arrows("m")
}

#[test]
fn arrows_follow_the_field_and_stay_clear_of_the_visible_surface() {
    let field = |p: Vec3| Vec3::new(-p.y, p.x, 0.3 + p.z);
    let mut scene = cube_scene(13);
    scene.set_cut(Some((0.1 * Vec3::Z, Vec3::Z)));
    let arrows = arrows(&mut scene, field, ArrowStyle { count: 200, scaled: false, on: None });
    assert!((80..=200).contains(&arrows.len()), "{}", arrows.len());
    // The distance outside the box that the cut leaves.
    let outside = |p: Vec3| (p.x.abs().max(p.y.abs()).max(-p.z) - 0.5).max(p.z - 0.1);
    let mut on_cut_face = 0;
    for Arrow { sample, tail, vector, .. } in arrows {
        let at = FRAME.to_mesh(sample.position);
        assert!(outside(at).abs() < 1e-9, "{at}");
        assert!(vector.normalize().distance(field(at).normalize()) < 1e-9);
        assert!([tail, tail + vector].iter().all(|&end| outside(FRAME.to_mesh(end)) > -1e-9));
        on_cut_face += usize::from(at.abs().max_element() < 0.49);
    }
    assert!(on_cut_face >= 16, "{on_cut_face}");
}

#[test]
fn scaled_arrows_show_magnitude_and_a_zero_vector_has_none() {
    let field = |p: Vec3| Vec3::X * if p.z > 0.2 { 8e5 } else { 2e5 * f64::from(p.z > -0.2) };
    let style = ArrowStyle { count: 300, scaled: true, on: Some(Placement::Volume) };
    let arrows = arrows(&mut cube_scene(13), field, style);
    let longest = arrows.iter().map(|arrow| arrow.vector.length()).fold(0.0, f64::max);
    assert!(arrows.iter().any(|arrow| arrow.sample.position.length() < 0.3));
    for Arrow { sample, vector, .. } in arrows {
        let expected = field(FRAME.to_mesh(sample.position)) * longest / 8e5;
        assert!(expected != Vec3::ZERO && vector.distance(expected) < 1e-12);
    }
}

#[test]
fn both_sides_of_a_thin_film_get_arrows_of_a_useful_length() {
    let mesh = cube(13);
    let film: Vec<Vec3> = mesh.points().iter().map(|p| p.with_z(1e-3 * p.z)).collect();
    let mut scene = Scene::new(FRAME, &film, mesh.tets().to_vec(), &[], &[]).unwrap();
    let style = ArrowStyle { count: 150, scaled: false, on: None };
    let arrows = arrows(&mut scene, |_| Vec3::X, style);
    for side in [Vec3::Z, Vec3::NEG_Z] {
        assert!(arrows.iter().filter(|arrow| arrow.normal.dot(side) > 0.9).count() >= 25);
    }
    assert!(arrows.iter().all(|arrow| arrow.vector.length() > 0.08));
}

#[test]
fn a_spread_ignores_the_density_of_its_points() {
    // Nine in ten points crowd into a speck in the middle of a square.
    let mut random = fastrand::Rng::with_seed(3);
    let point = |i| random_vector(&mut random).with_z(0.0) * if i % 10 == 0 { 1.0 } else { 0.01 };
    let points: Vec<Vec3> = (0..20_000).map(point).collect();
    let spots: Vec<Spot> = points.iter().map(|&point| point.into()).collect();
    let chosen: Vec<Vec3> = spread(&spots, 100).into_iter().map(|index| points[index]).collect();
    assert!((80..=100).contains(&chosen.len()), "{}", chosen.len());
    assert!(chosen.iter().filter(|point| point.length() < 0.01).count() <= 1);
    assert!(points.iter().all(|p| chosen.iter().any(|q| p.distance(*q) < 0.11)));
}

#[test]
fn coincident_points_spread_to_one() {
    assert_eq!(spread(&[Spot::from(Vec3::ONE); 50], 10), [0]);
}
