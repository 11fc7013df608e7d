use super::Ray;
use crate::mesh::Vec3;
use glam::{DMat4, DVec2, DVec4};

/// The eye's least distance, in body radii. Zooming in narrows the field of view and leaves the eye where it
/// is, so that it never ends up inside the body.
const DISTANCE: f64 = 5.0;
/// The share of the viewport's shorter side that the body's sphere fills at zoom 1.
const FILL: f64 = 0.9;

/// Where the viewer looks from, in the unit frame. Angles are in degrees, and z is up.
#[derive(Clone, Copy, Debug, serde::Deserialize)]
pub struct Camera {
    pub azimuth: f64,
    pub elevation: f64,
    pub zoom: f64,
    pub target: Vec3,
}

/// The picture in CSS pixels, and the rectangle of it in which the body is framed.
#[derive(Clone, Copy, Debug, serde::Deserialize)]
pub struct Viewport {
    pub size: DVec2,
    pub frame_center: DVec2,
    pub frame_size: DVec2,
}

/// A camera in a viewport: the perspective map between the unit frame and pixels, y down.
#[derive(Clone, Copy, Debug, serde::Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Projection {
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub right: Vec3,
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub up: Vec3,
    /// Towards the eye.
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub back: Vec3,
    /// At the target's depth.
    pub pixels_per_unit: f64,
    #[serde(skip)]
    pub(super) eye: Vec3,
    #[serde(skip)]
    distance: f64,
    #[serde(skip)]
    viewport: Viewport,
}

impl Projection {
    pub fn new(camera: Camera, viewport: Viewport) -> Self {
        let (sin_azimuth, cos_azimuth) = camera.azimuth.to_radians().sin_cos();
        let (height, level) = camera.elevation.to_radians().sin_cos();
        let back = Vec3::new(cos_azimuth * level, sin_azimuth * level, height);
        let right = Vec3::new(-sin_azimuth, cos_azimuth, 0.0);
        let distance = DISTANCE / camera.zoom.min(1.0) + camera.target.length();
        Self {
            right,
            up: back.cross(right),
            back,
            pixels_per_unit: camera.zoom * FILL * 0.5 * viewport.frame_size.min_element(),
            eye: camera.target + distance * back,
            distance,
            viewport,
        }
    }

    /// In pixels.
    pub fn focal_length(&self) -> f64 {
        self.pixels_per_unit * self.distance
    }

    /// None behind the eye.
    pub fn project(&self, point: Vec3) -> Option<DVec2> {
        let from_eye = point - self.eye;
        let depth = -from_eye.dot(self.back);
        let across = DVec2::new(from_eye.dot(self.right), -from_eye.dot(self.up));
        (depth > 0.0).then(|| self.viewport.frame_center + across * (self.focal_length() / depth))
    }

    pub fn ray(&self, pixel: DVec2) -> Ray {
        let across = (pixel - self.viewport.frame_center) / self.focal_length();
        let direction = across.x * self.right - across.y * self.up - self.back;
        Ray { origin: self.eye, direction: direction.normalize() }
    }

    /// The matrix from the unit frame to the eye's, which looks along -z.
    pub fn view_matrix(&self) -> DMat4 {
        let [x, y, z] = [self.right, self.up, self.back].map(|a| a.extend(-a.dot(self.eye)));
        DMat4::from_cols(x, y, z, DVec4::W).transpose()
    }

    /// Nothing closer to the eye than this is drawn.
    pub fn near(&self) -> f64 {
        0.1 * self.distance
    }

    /// The matrix from the eye's frame to OpenGL's clip space.
    pub fn projection_matrix(&self) -> DMat4 {
        let (near, far) = (self.near(), 1000.0 * self.distance);
        let scale = 2.0 * self.focal_length() / self.viewport.size;
        let shift = 2.0 * self.viewport.frame_center / self.viewport.size - 1.0;
        DMat4::from_cols(
            DVec4::X * scale.x,
            DVec4::Y * scale.y,
            DVec4::new(-shift.x, shift.y, (far + near) / (near - far), -1.0),
            DVec4::Z * (2.0 * far * near / (near - far)),
        )
    }
}
