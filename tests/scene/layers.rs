use crate::{FRAME, cube_scene, grey, pixel_of, projection};
use tetrapole::Vec3;
use tetrapole::scene::{Behind, Layer, LayerData, LayerKind, LayerStyle, Paint, PaintMode, Scene};

fn style(kind: LayerKind) -> LayerStyle {
    LayerStyle { kind, opacity: 1.0, width: 2.0, pickable: true, ..LayerStyle::default() }
}

fn data(points: &[[f64; 3]], sizes: &[f64], starts: &[u32]) -> LayerData {
    let points = points.iter().copied().map(Vec3::from).collect();
    LayerData { points, sizes: sizes.to_vec(), starts: starts.to_vec() }
}

/// The item under `point`, seen from above.
fn item_at(scene: &mut Scene, style: LayerStyle, data: &LayerData, point: Vec3) -> Option<usize> {
    scene.set_layer("layer", Some(Layer::new(FRAME, style, data.clone(), grey()).unwrap()));
    let above = projection(0.0, 90.0);
    scene.pick(&above, pixel_of(&above, point)).layer.map(|hit| hit.item)
}

#[test]
fn a_solid_body_hides_a_layer_unless_it_shows_through() {
    let (mut scene, points) = (cube_scene(3), style(LayerKind::Points));
    let data = data(&[[0.3, 0.0, 0.5], [0.0; 3]], &[7.0], &[]);
    assert_eq!(item_at(&mut scene, points, &data, data.points[0]), Some(0));
    assert_eq!(item_at(&mut scene, points, &data, Vec3::ZERO), None);
    let xray = LayerStyle { behind: Behind::Xray, ..points };
    assert_eq!(item_at(&mut scene, xray, &data, Vec3::ZERO), Some(1));
    scene.style.opacity = 0.1;
    assert_eq!(item_at(&mut scene, points, &data, Vec3::ZERO), Some(1));
}

#[test]
fn the_innermost_box_that_the_cut_leaves_is_picked() {
    let (mut scene, boxes) = (cube_scene(3), LayerStyle { clip: true, ..style(LayerKind::Boxes) });
    let corners = [[-0.5; 3], [0.5; 3], [0.0, 0.0, -0.5], [0.5, 0.5, 0.0], [0.0; 3], [0.5; 3]];
    let (data, aim) = (data(&corners, &[], &[]), Vec3::new(0.2, 0.2, 0.0));
    assert_eq!(item_at(&mut scene, boxes, &data, aim), Some(2));
    assert_eq!(item_at(&mut scene, boxes, &data, -aim), Some(0));
    scene.set_cut(Some((-0.1 * Vec3::Z, Vec3::Z)));
    assert_eq!(item_at(&mut scene, boxes, &data, aim), Some(1));
}

#[test]
fn polylines_spheres_and_tetrahedra_are_picked_by_item() {
    let mut scene = cube_scene(3);
    let points = [[0.0, 0.0, 0.6], [0.4, 0.0, 0.6], [0.0, 0.4, 0.6], [0.2, 0.4, 0.8]];
    let mut at =
        |kind, data: &LayerData, x, y| item_at(&mut scene, style(kind), data, Vec3::new(x, y, 0.6));
    let lines = data(&points, &[], &[0, 1]);
    assert_eq!(at(LayerKind::Lines, &lines, 0.2, 0.2), Some(1));
    assert_eq!(at(LayerKind::Lines, &lines, 0.2, 0.0), None);
    let spheres = data(&points, &[0.01, 0.1, 0.01, 0.01], &[]);
    assert_eq!(at(LayerKind::Spheres, &spheres, 0.32, 0.0), Some(1));
    assert_eq!(at(LayerKind::Spheres, &spheres, 0.08, 0.0), None);
    assert_eq!(at(LayerKind::Tets, &data(&points, &[], &[]), 0.1, 0.1), Some(0));
}

#[test]
fn arrays_that_do_not_agree_are_refused() {
    let three = [[0.0; 3]; 3];
    let two_colors = Paint::new(PaintMode::Color, vec![[1.0; 4]; 2], Vec::new(), [0.0; 4]);
    for (kind, data, paint, cause) in [
        (LayerKind::Boxes, data(&three, &[], &[]), grey(), "3 points"),
        (LayerKind::Spheres, data(&three, &[1.0, 2.0], &[]), grey(), "2 sizes"),
        (LayerKind::Lines, data(&three, &[], &[0, 9]), grey(), "starts"),
        (LayerKind::Image, data(&three, &[], &[]), grey(), "two rows"),
        (LayerKind::Points, data(&three, &[1.0], &[]), two_colors, "2 entries"),
    ] {
        let message = Layer::new(FRAME, style(kind), data, paint).err().unwrap();
        assert!(message.contains(cause), "{message}");
    }
}
