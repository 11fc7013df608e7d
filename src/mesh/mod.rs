//! Tetrahedra, and the named regions and fields on them.

mod adjacency; // which tetrahedra meet at a vertex, and connected bodies
mod air; // regions where a field has no values
mod bounds; // axis-aligned boxes
mod faces; // which tetrahedra meet at a face, and the skin
mod quality; // how well shaped the tetrahedra are
pub mod shapes; // generated meshes and lattices
mod tet; // the geometry of one tetrahedron

pub use adjacency::{Groups, bodies, tets_at_vertices, vertex_bodies};
pub use air::{clear_air, empty_regions, is_blank};
pub use bounds::Bounds;
pub use faces::{
    ASCENDING_FACES, FACE_SIGNS, FaceSide, SkinFace, ascending, for_each_face, signed_faces, skin,
};
pub use quality::Quality;
pub use tet::{FACE_CORNERS, Tet};

/// A point or vector in space.
pub type Vec3 = glam::DVec3;

/// Why points and indices do not make a mesh.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum MeshError {
    #[error("the mesh has no tetrahedra: mesh the volume, not only its surface")]
    NoTetrahedra,
    #[error("vertex {vertex} has a coordinate that is NaN or infinite: correct or remove it")]
    NotFinite { vertex: usize },
    #[error(
        "tetrahedron {tet} uses vertex {vertex}, but there are only {vertex_count} vertices: \
         indices count from 0"
    )]
    MissingVertex { tet: usize, vertex: u32, vertex_count: usize },
    #[error("every tetrahedron is flat, so the mesh has no volume: mesh a solid in 3D")]
    NoVolume,
    #[error("the mesh has {count} vertices, and the limit is {limit}: use a coarser mesh")]
    TooManyVertices { count: usize, limit: usize },
}

/// A named set of tetrahedra. Regions may overlap, and need not cover the mesh.
#[derive(Clone, Debug, PartialEq)]
pub struct Region {
    pub name: String,
    /// Ascending indices into the mesh's tetrahedra.
    pub tets: Vec<u32>,
}

/// Where a field's vectors sit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Location {
    Vertex,
    Cell,
}

/// A named vector per vertex or per tetrahedron, as a file gave it.
#[derive(Clone, Debug, PartialEq)]
pub struct VectorField {
    pub name: String,
    pub location: Location,
    pub values: Vec<Vec3>,
    /// Whether the file states a unit of magnetization. The values are then in A/m.
    pub is_in_amperes: bool,
    /// What the file calls it, if that means H, B or the like.
    pub other_field: Option<String>,
}

/// Vertices and the tetrahedra between them, in any unit of length.
///
/// Tetrahedra may be inverted or flat, and vertices may be unused or coincide.
#[derive(Clone, Debug, PartialEq)]
pub struct Mesh {
    points: Vec<Vec3>,
    tets: Vec<[u32; 4]>,
    #[doc(hidden)]
    pub regions: Vec<Region>,
    #[doc(hidden)]
    pub fields: Vec<VectorField>,
}

impl Mesh {
    /// The most vertices that a mesh may have.
    pub const MAX_VERTICES: usize = 20_000_000;

    /// Checks that `tets` index into `points`, from 0, and enclose some volume.
    pub fn new(points: Vec<Vec3>, tets: Vec<[u32; 4]>) -> Result<Self, MeshError> {
        let vertex_count = points.len();
        if vertex_count > Self::MAX_VERTICES {
            let limit = Self::MAX_VERTICES;
            return Err(MeshError::TooManyVertices { count: vertex_count, limit });
        }
        if tets.is_empty() {
            return Err(MeshError::NoTetrahedra);
        }
        if let Some(vertex) = points.iter().position(|point| !point.is_finite()) {
            return Err(MeshError::NotFinite { vertex });
        }
        for (tet, corners) in tets.iter().enumerate() {
            if let Some(&vertex) = corners.iter().find(|&&v| v as usize >= vertex_count) {
                return Err(MeshError::MissingVertex { tet, vertex, vertex_count });
            }
        }
        let mesh = Self { points, tets, regions: Vec::new(), fields: Vec::new() };
        if mesh.all_tets().all(|tet| tet.is_flat()) {
            return Err(MeshError::NoVolume);
        }
        Ok(mesh)
    }

    /// The vertices.
    pub fn points(&self) -> &[Vec3] {
        &self.points
    }

    /// The four vertices of each tetrahedron.
    pub fn tets(&self) -> &[[u32; 4]] {
        &self.tets
    }

    /// The sum of the tetrahedra's volumes, each counted as positive.
    pub fn volume(&self) -> f64 {
        self.all_tets().map(|tet| tet.volume()).sum()
    }

    #[doc(hidden)]
    pub fn tet(&self, index: usize) -> Tet {
        Tet::at(&self.points, self.tets[index])
    }

    #[doc(hidden)]
    pub fn all_tets(&self) -> impl ExactSizeIterator<Item = Tet> + '_ {
        self.tets.iter().map(|&corners| Tet::at(&self.points, corners))
    }

    #[doc(hidden)]
    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.points.iter().copied())
    }
}
