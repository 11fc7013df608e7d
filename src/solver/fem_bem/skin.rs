use crate::fmm::near::Triangle;
use crate::mesh::{Groups, Tet, Vec3};
use crate::solver::Body;

/// The faces across which u1 jumps to zero. Those between two materials are not among them.
pub struct Skin {
    /// Ascending indices into the mesh.
    pub vertices: Vec<u32>,
    pub points: Vec<Vec3>,
    /// Each with how many more tetrahedra lie behind it than in front. Corners index `points`.
    pub faces: Vec<(Triangle, f64)>,
}

impl Skin {
    pub fn new(body: &Body, tets_at: &Groups<u32>) -> Self {
        let (mut outer, mut around) = (Vec::new(), Vec::new());
        for vertex in 0..body.points().len() {
            around.clear();
            for &tet in tets_at.of(vertex) {
                let corners = body.magnetic_tets()[tet as usize];
                // A face is listed at its lowest corner, which is one of the tet's lowest two.
                if corners.iter().filter(|&&corner| (corner as usize) < vertex).count() < 2 {
                    let faces = signed_faces(body.points(), corners).into_iter();
                    around.extend(faces.filter(|(face, _)| face[0] as usize == vertex));
                }
            }
            around.sort_unstable_by_key(|&(face, _)| face);
            let sum = |same: &[([u32; 3], f64)]| (same[0].0, same.iter().map(|f| f.1).sum::<f64>());
            outer.extend(around.chunk_by(|a, b| a.0 == b.0).map(sum).filter(|f| f.1 != 0.0));
        }

        let mut vertices: Vec<u32> = outer.iter().flat_map(|&(face, _)| face).collect();
        vertices.sort_unstable();
        vertices.dedup();
        let points: Vec<Vec3> = vertices.iter().map(|&v| body.points()[v as usize]).collect();
        let local = |vertex: u32| vertices.partition_point(|&other| other < vertex) as u32;
        let faces =
            outer.iter().map(|&(face, sign)| (Triangle::new(face.map(local), &points, 1.0), sign));
        Self { faces: faces.collect(), vertices, points }
    }
}

/// Each face with ascending corners, and 1 if it then winds outwards, else -1. The two tetrahedra
/// at a face so get the very same numbers for it, and their rounding cancels.
pub fn signed_faces(points: &[Vec3], mut corners: [u32; 4]) -> [([u32; 3], f64); 4] {
    corners.sort_unstable();
    let sign = Tet::at(points, corners).signed_volume().signum();
    let [a, b, c, d] = corners;
    [([b, c, d], sign), ([a, c, d], -sign), ([a, b, d], sign), ([a, b, c], -sign)]
}
