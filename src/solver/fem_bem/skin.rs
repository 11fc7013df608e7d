use crate::fmm::near::Triangle;
use crate::mesh::{FaceSide, Groups, Vec3, for_each_face};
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
        let (tets, mut outer) = (body.magnetic_tets(), Vec::new());
        for_each_face(tets, tets_at, 0..body.points().len(), &mut |[a, b, c], sides| {
            let behind = |side: &FaceSide| {
                let apex = tets[side.tet as usize][side.opposite as usize];
                body.tet([apex, a, b, c]).signed_volume().signum()
            };
            let excess: f64 = sides.iter().map(behind).sum();
            outer.extend((excess != 0.0).then_some(([a, b, c], excess)));
        });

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
