//! The scene's geometry, against closed forms.

mod arrows;
mod depth_order;
mod layers;
mod picking;
mod surfaces;

use glam::DVec2;
use tetrapole::Vec3;
use tetrapole::mesh::shapes::cube;
use tetrapole::scene::{Camera, Frame, Paint, Projection, Scene, Viewport};

/// The unit cube about the origin, seen whole.
const FRAME: Frame = Frame { center: Vec3::ZERO, radius: 0.866 };

fn cube_scene(resolution: usize) -> Scene {
    let mesh = cube(resolution);
    Scene::new(FRAME, mesh.points(), mesh.tets().to_vec(), &[], &[]).unwrap()
}

fn projection(azimuth: f64, elevation: f64) -> Projection {
    let size = DVec2::new(800.0, 600.0);
    let viewport = Viewport { size, frame_center: DVec2::new(430.0, 280.0), frame_size: size };
    Projection::new(Camera { azimuth, elevation, zoom: 1.0, target: Vec3::ZERO }, viewport)
}

fn pixel_of(projection: &Projection, point: Vec3) -> DVec2 {
    projection.project(FRAME.to_unit(point)).unwrap()
}

fn grey() -> Paint {
    Paint::plain([0.5; 3])
}

fn random_vector(random: &mut fastrand::Rng) -> Vec3 {
    Vec3::new(random.f64(), random.f64(), random.f64()) - 0.5
}
