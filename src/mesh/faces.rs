//! Finds the faces of tetrahedra, and which tetrahedra meet at each face.

use std::ops::Range;

use super::{FACE_CORNERS, Groups, Mesh, Tet, Vec3, tets_at_vertices};

/// Face `i` of a tetrahedron with ascending corners leaves out corner `i`. If the signed volume is
/// positive, the faces wind outwards and inwards in turn.
pub const ASCENDING_FACES: [[usize; 3]; 4] = [[1, 2, 3], [0, 2, 3], [0, 1, 3], [0, 1, 2]];
pub const FACE_SIGNS: [f64; 4] = [1.0, -1.0, 1.0, -1.0];

/// Sorts a tetrahedron's corners without a branch.
#[inline]
pub fn ascending(mut corners: [u32; 4]) -> [u32; 4] {
    for [a, b] in [[0, 1], [2, 3], [0, 2], [1, 3], [1, 2]] {
        (corners[a], corners[b]) = (corners[a].min(corners[b]), corners[a].max(corners[b]));
    }
    corners
}

/// A tetrahedron's faces, each with ascending corners, and with 1 if it then winds outwards, else -1.
/// The two tetrahedra at a face so get the very same numbers for it, and their rounding cancels.
#[inline]
pub fn signed_faces(points: &[Vec3], corners: [u32; 4]) -> [([u32; 3], f64); 4] {
    let corners = ascending(corners);
    let sign = Tet::at(points, corners).signed_volume().signum();
    [0, 1, 2, 3].map(|face| (ASCENDING_FACES[face].map(|at| corners[at]), sign * FACE_SIGNS[face]))
}

/// A face as one of its tetrahedra has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct FaceSide {
    /// The face's two higher corners. They come first, so that sorting brings its sides together.
    higher_corners: [u32; 2],
    pub tet: u32,
    /// Which of the tetrahedron's corners, from 0 to 3, lies opposite the face.
    pub opposite: u32,
}

/// Visits each face whose lowest corner is among `vertices`, with its ascending corners and its
/// sides. An outer face has one side and an inner face two, unless tetrahedra overlap.
///
/// `tets_at` comes from [`tets_at_vertices`]. Faces are visited in the order of their corners, and
/// sides are listed in the order of their tetrahedra.
pub fn for_each_face(
    tets: &[[u32; 4]],
    tets_at: &Groups<u32>,
    vertices: Range<usize>,
    visit: &mut dyn FnMut([u32; 3], &[FaceSide]),
) {
    let mut sides = Vec::new();
    for vertex in vertices.map(|vertex| vertex as u32) {
        sides.clear();
        for &tet in tets_at.of(vertex as usize) {
            // Each corner carries its place in its two lowest bits through the sorting.
            let tagged =
                ascending([0, 1, 2, 3].map(|at| tets[tet as usize][at as usize] << 2 | at));
            for (face, opposite) in ASCENDING_FACES.into_iter().zip(tagged) {
                let [lowest, b, c] = face.map(|at| tagged[at] >> 2);
                if lowest == vertex {
                    sides.push(FaceSide { higher_corners: [b, c], tet, opposite: opposite & 3 });
                }
            }
        }
        sides.sort_unstable();
        // A flat tetrahedron may have one vertex as two corners, and is then listed twice.
        sides.dedup();
        for of_face in sides.chunk_by(|a, b| a.higher_corners == b.higher_corners) {
            let [b, c] = of_face[0].higher_corners;
            visit([vertex, b, c], of_face);
        }
    }
}

/// A face that belongs to one tetrahedron only.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SkinFace {
    /// The corners wind outwards, even on an inverted tetrahedron.
    pub corners: [u32; 3],
    pub tet: u32,
}

/// The outer faces of the tetrahedra that `keep` selects.
pub fn skin(mesh: &Mesh, keep: impl Fn(usize) -> bool) -> Vec<SkinFace> {
    let (kept, tets): (Vec<u32>, Vec<[u32; 4]>) =
        (0..).zip(mesh.tets()).filter(|&(tet, _)| keep(tet as usize)).unzip();
    let (count, mut skin) = (mesh.points().len(), Vec::new());
    for_each_face(&tets, &tets_at_vertices(count, &tets), 0..count, &mut |_, sides| {
        let [side] = sides else { return };
        let tet = kept[side.tet as usize];
        let mut corners =
            FACE_CORNERS[side.opposite as usize].map(|at| tets[side.tet as usize][at]);
        if mesh.tet(tet as usize).signed_volume() < 0.0 {
            corners.swap(1, 2);
        }
        skin.push(SkinFace { corners, tet });
    });
    skin
}
