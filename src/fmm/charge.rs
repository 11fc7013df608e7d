use crate::mesh::{Tet, Vec3};

/// The magnetic charge on one element. Corners index the mesh's vertices.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Charge {
    /// -div M, which is constant in a tetrahedron.
    Volume { corners: [u32; 4], density: f64 },
    /// The jump in M . n, at each corner of a face. The corners wind outwards from the magnet.
    Surface { corners: [u32; 3], density: [f64; 3] },
}

impl Charge {
    pub fn corners(&self) -> &[u32] {
        match self {
            Self::Volume { corners, .. } => corners,
            Self::Surface { corners, .. } => corners,
        }
    }

    pub fn density_at(&self, corner: usize) -> f64 {
        match self {
            Self::Volume { density, .. } => *density,
            Self::Surface { density, .. } => density[corner],
        }
    }

    pub fn centroid(&self, points: &[Vec3]) -> Vec3 {
        let sum: Vec3 = self.corners().iter().map(|&corner| points[corner as usize]).sum();
        sum / self.corners().len() as f64
    }

    /// A face's normal times its area. Zero for a tetrahedron.
    pub fn area_vector(&self, points: &[Vec3]) -> Vec3 {
        let Self::Surface { corners, .. } = self else { return Vec3::ZERO };
        let [a, b, c] = corners.map(|corner| points[corner as usize]);
        0.5 * (b - a).cross(c - a)
    }

    /// The volume or the area.
    pub fn size(&self, points: &[Vec3]) -> f64 {
        match self {
            Self::Volume { corners, .. } => Tet::at(points, *corners).volume(),
            Self::Surface { .. } => self.area_vector(points).length(),
        }
    }
}
