use crate::{FRAME, cube_scene, pixel_of, projection, random_vector};
use glam::DVec2;
use tetrapole::Vec3;
use tetrapole::mesh::shapes::cube;
use tetrapole::scene::{Frame, Scene};

#[test]
fn the_shaders_matrices_and_the_rays_agree_with_the_projection() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..100 {
        let projection = projection(360.0 * random.f64(), 180.0 * random.f64() - 90.0);
        let point = random_vector(&mut random);
        let pixel = projection.project(point).unwrap();
        let clip =
            (projection.projection_matrix() * projection.view_matrix()).project_point3(point);
        assert!(pixel.distance(DVec2::new(400.0 * (1.0 + clip.x), 300.0 * (1.0 - clip.y))) < 1e-9);
        assert!(clip.z.abs() < 1.0);
        let ray = projection.ray(pixel);
        assert!(ray.at(ray.origin.distance(point)).distance(point) < 1e-12);
    }
}

#[test]
fn from_the_front_x_runs_right_and_z_up() {
    let front = projection(-90.0, 0.0);
    let step = |axis| (pixel_of(&front, axis) - pixel_of(&front, Vec3::ZERO)).normalize();
    assert!(step(Vec3::X).distance(DVec2::X) < 1e-12);
    assert!(step(Vec3::Z).distance(DVec2::NEG_Y) < 1e-12);
}

#[test]
fn each_visible_vertex_is_picked_at_its_pixel_in_any_unit_and_place() {
    let (mesh, projection) = (cube(5), projection(-58.0, 26.0));
    for (size, center) in [(1.0, Vec3::ZERO), (1e-9, Vec3::splat(1e-4)), (50.0, Vec3::X * 1e7)] {
        let points: Vec<Vec3> = mesh.points().iter().map(|&p| center + size * p).collect();
        let frame = Frame { center, radius: size * FRAME.radius };
        let scene = Scene::new(frame, &points, mesh.tets().to_vec(), &[], &[]).unwrap();
        let facing = |p: Vec3| p.x.max(-p.y).max(p.z) > 0.49;
        for (vertex, &point) in mesh.points().iter().enumerate().filter(|(_, p)| facing(**p)) {
            let hit = scene.pick(&projection, pixel_of(&projection, 0.9999 * point)).body.unwrap();
            assert_eq!((hit.vertex as usize, hit.on_section), (vertex, false));
            assert!(hit.point.distance(points[vertex]) < 1e-3 * size);
        }
        assert_eq!(scene.pick(&projection, DVec2::ZERO).body, None);
    }
}

#[test]
fn a_pick_passes_what_is_cut_away_and_lands_on_the_cut_face() {
    let (mut scene, projection) = (cube_scene(5), projection(-70.0, 15.0));
    scene.set_cut(Some((Vec3::new(0.0, -0.05, 0.0), Vec3::NEG_Y)));
    let aim = Vec3::new(0.22, -0.05, 0.02);
    let hit = scene.pick(&projection, pixel_of(&projection, aim)).body.unwrap();
    assert!(hit.on_section && hit.point.distance(aim) < 1e-12);
    assert!(hit.normal.distance(Vec3::NEG_Y) < 1e-12);
    assert!(cube(5).points()[hit.vertex as usize].distance(0.25 * Vec3::X) < 1e-12);
}

#[test]
fn a_pick_passes_through_air() {
    let (mesh, above) = (cube(5), projection(0.0, 90.0));
    let air: Vec<u8> = mesh.all_tets().map(|tet| u8::from(tet.centroid().z > 0.25)).collect();
    let scene = Scene::new(FRAME, mesh.points(), mesh.tets().to_vec(), &air, &[]).unwrap();
    let hit = scene.pick(&above, pixel_of(&above, Vec3::ZERO)).body.unwrap();
    assert!(hit.point.distance(0.25 * Vec3::Z) < 1e-12);
}

#[test]
fn the_nearest_atom_that_the_cut_leaves_is_picked() {
    let (mesh, above) = (cube(5), projection(0.0, 90.0));
    let mut scene = Scene::new(FRAME, mesh.points(), Vec::new(), &[], &[]).unwrap();
    for (cut, height) in [(None, 0.5), (Some((0.1 * Vec3::Z, Vec3::Z)), 0.0)] {
        scene.set_cut(cut);
        let hit = scene.pick(&above, pixel_of(&above, Vec3::ZERO)).body.unwrap();
        assert!(mesh.points()[hit.vertex as usize].distance(height * Vec3::Z) < 1e-12);
    }
}
