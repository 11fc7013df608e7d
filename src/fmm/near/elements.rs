use std::f64::consts::PI;

use rayon::prelude::*;

use crate::fmm::Octree;
use crate::mesh::{Groups, Tet, Vec3, tets_at_vertices};

/// Face `i` of a tetrahedron with ascending corners leaves out corner `i`. If the signed volume is
/// positive, the faces wind outwards and inwards in turn.
const FACES: [[usize; 3]; 4] = [[1, 2, 3], [0, 2, 3], [0, 1, 3], [0, 1, 2]];
pub const FACE_SIGNS: [f64; 4] = [1.0, -1.0, 1.0, -1.0];
const EDGES: [[usize; 2]; 6] = [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]];

#[derive(Clone, Copy, Default)]
pub struct Edge {
    pub ends: [u32; 2],
    pub direction: Vec3,
    pub length: f64,
}

/// A triangle with ascending corners a, b, c.
#[derive(Clone, Copy, Default)]
pub struct Face {
    pub corners: [u32; 3],
    /// ab, bc, ac
    pub edges: [u32; 3],
    pub normal: Vec3,
    pub twice_area: f64,
}

#[derive(Clone, Copy)]
pub struct Solid {
    pub corners: [u32; 4],
    pub faces: [u32; 4],
    /// What K_j gains per unit of the alternating sum of h_f I_f: -Ms grad(phi_j) / 8 pi, with the
    /// sign of the volume.
    pub weights: [Vec3; 4],
}

/// The magnetic tetrahedra with their faces and edges, numbered in tree order. Neighbours share
/// them, so that a target needs one logarithm per edge and one angle per face.
pub struct Elements {
    pub(super) points: Vec<Vec3>,
    pub(super) edges: Vec<Edge>,
    pub(super) faces: Vec<Face>,
    /// Ms behind each face minus Ms in front: zero but on the skin and between materials.
    pub(super) jumps: Vec<f64>,
    pub(super) solids: Vec<Solid>,
    pub(super) solids_at: Groups<u32>,
}

impl Elements {
    /// Roughly the most bytes held while they are built, and while threads number their patches.
    pub fn estimate(tets: usize, threads: usize) -> u64 {
        tets as u64 * (380 + 18 * threads as u64)
    }

    /// `tets` index the mesh's vertices, and must not be flat.
    pub fn new(tree: &Octree, tets: &[[u32; 4]], ms: &[f64]) -> Self {
        let points = tree.points().to_vec();
        let (tets, ms) = in_tree_order(tree, tets, ms);
        let solids_at = tets_at_vertices(points.len(), &tets);
        let edge_ids = Distinct::new(points.len(), &tets, &solids_at, &EDGES);
        let face_ids = Distinct::new(points.len(), &tets, &solids_at, &FACES);
        let at = |vertex: u32| points[vertex as usize];

        let edges = edge_ids.corners.par_iter().map(|&[a, b]| {
            let length = at(a).distance(at(b));
            Edge { ends: [a, b], direction: (at(b) - at(a)) / length, length }
        });
        let faces = face_ids.corners.par_iter().map(|&[a, b, c]| {
            let area = (at(b) - at(a)).cross(at(c) - at(a));
            let edges = [[a, b], [b, c], [a, c]].map(|ends| edge_ids.find(ends));
            let twice_area = area.length();
            Face { corners: [a, b, c], edges, normal: area / twice_area, twice_area }
        });
        let signed_ms: Vec<f64> = (tets.par_iter().zip(&ms))
            .map(|(&corners, ms)| ms * Tet::at(&points, corners).signed_volume().signum())
            .collect();
        let solids = tets.par_iter().zip(&signed_ms).map(|(&corners, ms)| Solid {
            corners,
            faces: FACES.map(|face| face_ids.find(face.map(|corner| corners[corner]))),
            weights: Tet::at(&points, corners).hat_gradients().map(|g| g * (-ms / (8.0 * PI))),
        });
        let solids: Vec<Solid> = solids.collect();

        let mut jumps = vec![0.0; face_ids.corners.len()];
        for (solid, ms) in solids.iter().zip(signed_ms) {
            for (face, sign) in solid.faces.into_iter().zip(FACE_SIGNS) {
                jumps[face as usize] += sign * ms;
            }
        }
        let (edges, faces) = (edges.collect(), faces.collect());
        Self { points, edges, faces, jumps, solids, solids_at }
    }

    /// Whether the vertex at this position in tree order touches a magnet.
    pub fn is_source(&self, position: usize) -> bool {
        !self.solids_at.of(position).is_empty()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.points[..])
            + size_of_val(&self.edges[..])
            + size_of_val(&self.faces[..])
            + size_of_val(&self.jumps[..])
            + size_of_val(&self.solids[..])
            + self.solids_at.bytes()
    }
}

/// Each tetrahedron with ascending corners, and ordered by the first.
fn in_tree_order(tree: &Octree, tets: &[[u32; 4]], ms: &[f64]) -> (Vec<[u32; 4]>, Vec<f64>) {
    let renumber = |tet: &[u32; 4]| {
        let mut corners = tet.map(|vertex| tree.positions()[vertex as usize]);
        corners.sort_unstable();
        corners
    };
    let tets: Vec<[u32; 4]> = tets.par_iter().map(renumber).collect();
    let keyed = tets.iter().enumerate().map(|(tet, corners)| (corners[0] as usize, tet as u32));
    let order = Groups::collect(tree.points().len(), keyed);
    order.items().iter().map(|&tet| (tets[tet as usize], ms[tet as usize])).unzip()
}

/// The distinct edges (N = 2) or faces (N = 3) of the tetrahedra, in ascending order.
struct Distinct<const N: usize> {
    corners: Vec<[u32; N]>,
    /// Where those begin that have each vertex as their first corner.
    starts: Vec<u32>,
}

impl<const N: usize> Distinct<N> {
    fn new(count: usize, tets: &[[u32; 4]], tets_at: &Groups<u32>, parts: &[[usize; N]]) -> Self {
        const CHUNK: usize = 512;
        let of_chunk = |chunk: usize| {
            let (mut found, mut around) = (Vec::with_capacity(16 * CHUNK), Vec::with_capacity(128));
            for vertex in chunk * CHUNK..count.min((chunk + 1) * CHUNK) {
                for corners in tets_at.of(vertex).iter().map(|&tet| tets[tet as usize]) {
                    let own = parts.iter().filter(|part| corners[part[0]] as usize == vertex);
                    around.extend(own.map(|part| part.map(|corner| corners[corner])));
                }
                around.sort_unstable_by_key(Self::key);
                around.dedup_by_key(|corners| Self::key(corners));
                found.append(&mut around);
            }
            found
        };
        let chunks: Vec<_> = (0..count.div_ceil(CHUNK)).into_par_iter().map(of_chunk).collect();
        let corners = chunks.concat();
        let mut starts = vec![0; count + 1];
        corners.iter().for_each(|corners| starts[corners[0] as usize + 1] += 1);
        (0..count).for_each(|vertex| starts[vertex + 1] += starts[vertex]);
        Self { corners, starts }
    }

    /// Orders those that share their first corner.
    fn key(corners: &[u32; N]) -> u64 {
        u64::from(corners[1]) << 32 | u64::from(corners[N - 1])
    }

    fn find(&self, corners: [u32; N]) -> u32 {
        let [start, end] = [0, 1].map(|next| self.starts[corners[0] as usize + next]);
        let candidates = &self.corners[start as usize..end as usize];
        start + candidates.partition_point(|other| Self::key(other) < Self::key(&corners)) as u32
    }
}
