//! The scene's geometry, against closed forms.

mod arrows;
mod layers;
mod picking;
mod surfaces;

use glam::DVec2;
use tetrapole::Vec3;
use tetrapole::mesh::shapes::cube;
use tetrapole::scene::{Camera, Frame, Lens, Paint, Scene, Window};

/// The unit cube about the origin, seen whole.
const FRAME: Frame = Frame { center: Vec3::ZERO, radius: 0.866 };

fn cube_scene(resolution: usize) -> Scene {
    let mesh = cube(resolution);
    Scene::new(FRAME, mesh.points(), mesh.tets().to_vec(), &[]).unwrap()
}

fn lens(azimuth: f64, elevation: f64) -> Lens {
    let size = DVec2::new(800.0, 600.0);
    let window = Window { size, stage_center: DVec2::new(430.0, 280.0), stage_size: size };
    Lens::new(Camera { azimuth, elevation, zoom: 1.0, target: Vec3::ZERO }, window)
}

fn pixel_of(lens: &Lens, point: Vec3) -> DVec2 {
    lens.project(FRAME.to_unit(point)).unwrap()
}

fn grey() -> Paint {
    Paint::plain([0.5; 3])
}

fn random_vector(random: &mut fastrand::Rng) -> Vec3 {
    Vec3::new(random.f64(), random.f64(), random.f64()) - 0.5
}
