use std::f64::consts::PI;

use super::distinct::Distinct;
use super::triangle::Triangle;
use crate::cancel::{self, Cancelled};
use crate::fmm::simd::Real;
use crate::fmm::{CellId, Octree};
use crate::mesh::{Groups, Tet, Vec3, tets_at_vertices};
use crate::parallel;

/// Face `i` of a tetrahedron with ascending corners leaves out corner `i`. If the signed volume is
/// positive, the faces wind outwards and inwards in turn.
pub const FACES: [[usize; 3]; 4] = [[1, 2, 3], [0, 2, 3], [0, 1, 3], [0, 1, 2]];
pub const FACE_SIGNS: [f64; 4] = [1.0, -1.0, 1.0, -1.0];
const EDGES: [[usize; 2]; 6] = [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]];

/// How many elements a thread takes at a time.
const BATCH: usize = 4096;

/// Below this share of the mesh's size, the cube of a length underflows in f32.
const SMALLEST: f64 = 1e-9;

#[derive(Clone, Copy)]
pub struct Edge<F> {
    pub ends: [u32; 2],
    pub direction: [F; 3],
    pub length: F,
}

/// A triangle with ascending corners a, b, c.
#[derive(Clone, Copy)]
pub struct Face<F> {
    pub corners: [u32; 3],
    /// ab, bc, ac
    pub edges: [u32; 3],
    pub normal: [F; 3],
    pub twice_area: F,
}

#[derive(Clone, Copy)]
pub struct Solid {
    pub faces: [u32; 4],
    /// Ms times the longest edge over the least height: by how much it magnifies rounding.
    pub steepness: f32,
}

/// The magnetic tetrahedra with their faces and edges, numbered in tree order. Neighbours share
/// them, so that a target needs one logarithm per edge and one angle per face.
///
/// Edges, faces and solids count in the mesh's size and its largest Ms, so that they fit in f32.
pub struct Elements<F = f64> {
    pub(super) points: Vec<Vec3>,
    pub(super) size: f64,
    pub(super) shrink: f64,
    largest_ms: f64,
    pub(super) edges: Vec<Edge<F>>,
    pub(super) faces: Vec<Face<F>>,
    pub(super) solids: Vec<Solid>,
    pub(super) solids_at: Groups<u32>,
    /// For each item of `solids_at`, what K_j gains per unit of the alternating sum of h_f I_f:
    /// -Ms grad(phi_j) / 8 pi, with the sign of the volume.
    slopes: Vec<[F; 3]>,
    /// The skin, and the faces between materials. Elsewhere two sides' surface terms cancel.
    pub(super) charged: Vec<Triangle>,
    pub(super) charged_at: Groups<u32>,
}

impl Elements {
    /// Roughly the most bytes held while they are built, and while threads number their patches.
    pub fn estimate(tets: usize, threads: usize) -> u64 {
        tets as u64 * (380 + 18 * threads as u64)
    }
}

impl<F: Real> Elements<F> {
    /// `tets` index the mesh's vertices, and must not be flat.
    pub fn new(tree: &Octree, tets: &[[u32; 4]], ms: &[f64]) -> Result<Self, Cancelled> {
        let points = tree.points().to_vec();
        let size = tree.cell(CellId::ROOT).bounds.longest_side();
        let (shrink, largest_ms) = (size.recip(), ms.iter().fold(0.0, |most, &ms| ms.max(most)));
        let (tets, ms) = in_tree_order(tree, tets, ms);
        cancel::check()?;
        let (solids_at, signed_ms) = parallel::join(
            || tets_at_vertices(points.len(), &tets),
            || signed(&points, &tets, &ms),
        );
        cancel::check()?;
        let (edge_ids, face_ids) = parallel::join(
            || Distinct::new(points.len(), &tets, &solids_at, &EDGES),
            || Distinct::new(points.len(), &tets, &solids_at, &FACES),
        );
        cancel::check()?;
        let mesh =
            Scaled { points: &points, tets: &tets, signed_ms: &signed_ms, shrink, largest_ms };
        let solids = mesh.solids(&face_ids);
        cancel::check()?;
        let ((charged, charged_at), (edges, faces, slopes)) = parallel::join(
            || charged_faces(&points, &face_ids.corners, &solids, &signed_ms),
            || (mesh.edges(&edge_ids), mesh.faces(&face_ids, &edge_ids), mesh.slopes(&solids_at)),
        );
        Ok(Self {
            points,
            size,
            shrink,
            largest_ms,
            edges,
            faces,
            solids,
            solids_at,
            slopes,
            charged,
            charged_at,
        })
    }

    /// The potential that a coefficient of 1 stands for.
    pub fn potential_unit(&self) -> f64 {
        self.size * self.largest_ms
    }

    /// One for each of the solids at a vertex.
    #[inline(always)]
    pub(super) fn slopes_at(&self, position: usize) -> &[[F; 3]] {
        &self.slopes[self.solids_at.range(position)]
    }

    /// Whether the vertex at this position in tree order touches a magnet.
    pub fn is_source(&self, position: usize) -> bool {
        !self.solids_at.of(position).is_empty()
    }
}

/// The mesh in tree order, measured in its own size and its largest Ms.
struct Scaled<'a> {
    points: &'a [Vec3],
    tets: &'a [[u32; 4]],
    signed_ms: &'a [f64],
    shrink: f64,
    largest_ms: f64,
}

impl Scaled<'_> {
    fn side(&self, from: u32, to: u32) -> Vec3 {
        (self.points[to as usize] - self.points[from as usize]) * self.shrink
    }

    fn edges<F: Real>(&self, ids: &Distinct<2>) -> Vec<Edge<F>> {
        let edge = |&[a, b]: &[u32; 2]| {
            let (direction, length) = self.side(a, b).normalize_and_length();
            Edge { ends: [a, b], direction: round(direction), length: F::of(length) }
        };
        parallel::map_each(&ids.corners, BATCH, edge)
    }

    fn faces<F: Real>(&self, ids: &Distinct<3>, edge_ids: &Distinct<2>) -> Vec<Face<F>> {
        let face = |&[a, b, c]: &[u32; 3]| {
            let (normal, twice_area) =
                self.side(a, b).cross(self.side(a, c)).normalize_and_length();
            let edges = [[a, b], [b, c], [a, c]].map(|ends| edge_ids.find(ends));
            Face { corners: [a, b, c], edges, normal: round(normal), twice_area: F::of(twice_area) }
        };
        parallel::map_each(&ids.corners, BATCH, face)
    }

    fn solids(&self, face_ids: &Distinct<3>) -> Vec<Solid> {
        let solid = |index: usize| {
            let (corners, ms) = (self.tets[index], self.signed_ms[index]);
            let tet = Tet(corners.map(|corner| self.side(corners[0], corner)));
            let slopes = tet.hat_gradients().map(Vec3::length_squared);
            let (steepest, edge) = (slopes.into_iter().fold(0.0, f64::max), tet.longest_edge());
            let steepness = steepest.sqrt() * edge * ms.abs() / self.largest_ms;
            Solid {
                faces: FACES.map(|face| face_ids.find(face.map(|corner| corners[corner]))),
                steepness: if edge < SMALLEST { f32::INFINITY } else { steepness as f32 },
            }
        };
        parallel::map(self.tets.len(), BATCH, solid)
    }

    fn slopes<F: Real>(&self, solids_at: &Groups<u32>) -> Vec<[F; 3]> {
        let mut slopes = vec![[F::default(); 3]; solids_at.items().len()];
        parallel::update(&mut solids_at.cut(&mut slopes), 128, |vertex, slopes| {
            for (slope, &solid) in slopes.iter_mut().zip(solids_at.of(vertex)) {
                let corners = self.tets[solid as usize];
                let own = corners.iter().filter(|&&corner| (corner as usize) < vertex).count();
                let [a, b, c] = FACES[own].map(|corner| corners[corner]);
                let normal = self.side(a, b).cross(self.side(a, c));
                let gradient = normal / normal.dot(self.side(a, corners[own]));
                let ms = self.signed_ms[solid as usize] / self.largest_ms;
                *slope = round(gradient * (ms / (-8.0 * PI)));
            }
        });
        slopes
    }
}

fn round<F: Real>(vector: Vec3) -> [F; 3] {
    vector.to_array().map(F::of)
}

/// Each Ms with the sign of its tetrahedron's volume.
fn signed(points: &[Vec3], tets: &[[u32; 4]], ms: &[f64]) -> Vec<f64> {
    let sign = |corners| Tet::at(points, corners).signed_volume().signum();
    parallel::map(tets.len(), BATCH, |tet| ms[tet] * sign(tets[tet]))
}

/// Each tetrahedron with ascending corners, and ordered by the first.
fn in_tree_order(tree: &Octree, tets: &[[u32; 4]], ms: &[f64]) -> (Vec<[u32; 4]>, Vec<f64>) {
    let renumber = |tet: &[u32; 4]| {
        let mut corners = tet.map(|vertex| tree.positions()[vertex as usize]);
        corners.sort_unstable();
        corners
    };
    let tets: Vec<[u32; 4]> = parallel::map_each(tets, BATCH, renumber);
    let keyed = tets.iter().enumerate().map(|(tet, corners)| (corners[0] as usize, tet as u32));
    let order = Groups::collect(tree.points().len(), keyed);
    order.items().iter().map(|&tet| (tets[tet as usize], ms[tet as usize])).unzip()
}

/// The faces across which Ms jumps, and those at each vertex.
fn charged_faces(
    points: &[Vec3],
    faces: &[[u32; 3]],
    solids: &[Solid],
    signed_ms: &[f64],
) -> (Vec<Triangle>, Groups<u32>) {
    let mut jumps = vec![0.0; faces.len()];
    for (solid, ms) in solids.iter().zip(signed_ms) {
        for (face, sign) in solid.faces.into_iter().zip(FACE_SIGNS) {
            jumps[face as usize] += sign * ms;
        }
    }
    let charged = faces.iter().zip(jumps).filter(|&(_, jump)| jump != 0.0);
    let charged: Vec<_> = charged.map(|(&at, jump)| Triangle::new(at, points, jump)).collect();
    let corners = charged.iter().zip(0..).flat_map(|(t, id)| t.corners.map(|v| (v as usize, id)));
    let charged_at = Groups::collect(points.len(), corners);
    (charged, charged_at)
}
