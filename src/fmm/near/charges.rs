//! The exact field of charged tetrahedra and faces. With sigma(y) = s + g . (y - x) on a face,
//!
//! ```text
//! 4 pi u = sum over faces of (rho h / 2 + s) I          + sum over edges of c J
//! 4 pi H = sum over faces of (rho n - g) I - s grad I   - sum over edges of c grad J
//! ```
//!
//! rho is the volume charge behind the face less that in front. J is the integral of R along an
//! edge, and c is the sum of g . o over its faces, where o is the edge's outward normal in the face.

use std::f64::consts::PI;

use fearless_simd::{Simd, prelude::*};

use super::triangle::{edge_log, mean_on_face, solid_angle};
use super::{Probe, grow};
use crate::fmm::Charge;
use crate::fmm::simd::{LANES, Lanes, Lanes3, vectorized};
use crate::mesh::{Vec3, signed_faces};

/// Some charges, with the vertices, edges and faces that they share listed once.
pub struct ChargePatch {
    points: Vec<Vec3>,
    edges: Vec<Edge>,
    faces: Vec<Face>,
}

struct Edge {
    ends: [u32; 2],
    direction: Vec3,
    length: f64,
    /// c
    slope: f64,
}

/// A triangle with ascending corners a, b, c.
struct Face {
    corners: [u32; 3],
    /// ab, bc, ac
    edges: [u32; 3],
    normal: Vec3,
    twice_area: f64,
    /// rho
    volume: f64,
    /// sigma at corner a, and g.
    surface: f64,
    gradient: Vec3,
}

/// What the faces of a patch have in common, seen from four targets.
#[derive(Default)]
pub struct ChargeScratch {
    /// d and r
    at_vertices: Vec<Stored>,
    /// (d x direction) L, and the product of the two ends' d.
    at_edges: Vec<Stored>,
    logs: Vec<[f64; LANES]>,
}

/// A vector and a number for each of four targets, at rest.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Stored {
    vector: [[f64; LANES]; 3],
    scalar: [f64; LANES],
}

impl Stored {
    #[inline(always)]
    fn new<S: Simd>(vector: Lanes3<S>, scalar: Lanes<S>) -> Self {
        Self { vector: vector.to_arrays(), scalar: *scalar }
    }

    #[inline(always)]
    fn load<S: Simd>(&self, simd: S) -> (Lanes3<S>, Lanes<S>) {
        (Lanes3::load(simd, &self.vector), Lanes::load_array_ref(simd, &self.scalar))
    }
}

/// Up to three vertices as one number that sorts like them.
fn key<const N: usize>(corners: [u32; N]) -> u64 {
    corners.into_iter().fold(0, |key, corner| key << 21 | u64::from(corner))
}

fn unkey<const N: usize>(key: u64) -> [u32; N] {
    std::array::from_fn(|at| (key >> (21 * (N - 1 - at))) as u32 & ((1 << 21) - 1))
}

fn distinct(keys: impl Iterator<Item = u64>) -> Vec<u64> {
    let mut keys: Vec<u64> = keys.collect();
    keys.sort_unstable();
    keys.dedup();
    keys
}

fn place(keys: &[u64], key: u64) -> usize {
    keys.partition_point(|&other| other < key)
}

impl ChargePatch {
    pub fn new(all_points: &[Vec3], charges: &[Charge]) -> Self {
        let vertices = distinct(charges.iter().flat_map(Charge::corners).map(|&v| v.into()));
        let points: Vec<Vec3> = vertices.iter().map(|&v| all_points[v as usize]).collect();
        let charged = charges_by_face(&points, charges, |v| place(&vertices, v.into()) as u32);
        let sides = |[a, b, c]: [u32; 3]| [[a, b], [b, c], [a, c]].map(key);
        let edge_keys = distinct(charged.iter().flat_map(|&(corners, ..)| sides(corners)));
        let edge = |&key: &u64| {
            let ends: [u32; 2] = unkey(key);
            let along = points[ends[1] as usize] - points[ends[0] as usize];
            let (direction, length) = along.normalize_and_length();
            Edge { ends, direction, length, slope: 0.0 }
        };
        let mut edges: Vec<Edge> = edge_keys.iter().map(edge).collect();
        let face = |(corners, volume, sigma): ([u32; 3], f64, [f64; 3])| {
            let [a, b, c] = corners.map(|corner| points[corner as usize]);
            let (normal, twice_area) = (b - a).cross(c - a).normalize_and_length();
            let rises = (sigma[1] - sigma[0]) * (a - c) + (sigma[2] - sigma[0]) * (b - a);
            let gradient = normal.cross(rises) / twice_area;
            let ids = sides(corners).map(|key| place(&edge_keys, key) as u32);
            for (id, sign) in ids.into_iter().zip([1.0, 1.0, -1.0]) {
                let edge = &mut edges[id as usize];
                edge.slope += sign * gradient.dot(edge.direction.cross(normal));
            }
            Face { corners, edges: ids, normal, twice_area, volume, surface: sigma[0], gradient }
        };
        let faces = charged.into_iter().map(face).collect();
        Self { points, edges, faces }
    }

    /// Adds u and H to each target's probe.
    pub fn add_field(&self, targets: &[Vec3], probes: &mut [Probe], scratch: &mut ChargeScratch) {
        grow(&mut scratch.at_vertices, self.points.len());
        grow(&mut scratch.at_edges, self.edges.len());
        grow(&mut scratch.logs, self.edges.len());
        for (targets, probes) in targets.chunks(LANES).zip(probes.chunks_mut(LANES)) {
            vectorized!(simd => {
                let on_edges = self.sum_edges(Lanes3::gather(simd, targets), scratch);
                let on_faces = self.sum_faces(simd, scratch);
                let (u, h) = (on_edges.0 + on_faces.0, on_edges.1 + on_faces.1);
                for (lane, probe) in probes.iter_mut().enumerate() {
                    probe.u += u[lane] / (4.0 * PI);
                    probe.h += h.lane(lane) / (4.0 * PI);
                }
            });
        }
    }

    /// Sums the edges' terms, and fills the scratch space for [`Self::sum_faces`].
    #[inline(always)]
    fn sum_edges<S: Simd>(
        &self,
        targets: Lanes3<S>,
        scratch: &mut ChargeScratch,
    ) -> (Lanes<S>, Lanes3<S>) {
        let simd = targets.0[0].token();
        let at_vertices = &mut scratch.at_vertices[..];
        for (stored, &point) in at_vertices.iter_mut().zip(&self.points) {
            let d = Lanes3::splat(simd, point) - targets;
            *stored = Stored::new(d, d.dot(d).sqrt());
        }
        let (mut u, mut h) = (Lanes::splat(simd, 0.0), Lanes3::splat(simd, Vec3::ZERO));
        let stores = scratch.at_edges.iter_mut().zip(&mut scratch.logs);
        for (&Edge { ends, direction, length, slope }, (stored, logs)) in
            self.edges.iter().zip(stores)
        {
            let (a, ra) = at_vertices[ends[0] as usize].load(simd);
            let (b, rb) = at_vertices[ends[1] as usize].load(simd);
            let (span, arm) = (ra + rb, a.cross(direction.into()));
            let log = edge_log(span, length);
            (*stored, *logs) = (Stored::new(arm.times(log), a.dot(b)), *log);
            if slope != 0.0 {
                // r2 - r1, in a form that does not cancel far away.
                let rise = a.along(direction).mul_add(2.0, length) * length / span;
                let ends = span * (rise * rise).mul_add(0.25 / length, 0.25 * length);
                u = (arm.dot(arm) * 0.5).mul_add(log, ends).mul_add(slope, u);
                h = (h - arm.cross(direction.into()).times(log * slope))
                    .plus(rise * slope, direction);
            }
        }
        (u, h)
    }

    #[inline(always)]
    fn sum_faces<S: Simd>(&self, simd: S, scratch: &ChargeScratch) -> (Lanes<S>, Lanes3<S>) {
        let (at_vertices, at_edges) = (&scratch.at_vertices[..], &scratch.at_edges[..]);
        let (mut u, mut h) = (Lanes::splat(simd, 0.0), Lanes3::splat(simd, Vec3::ZERO));
        for face in &self.faces {
            let (a, ra) = at_vertices[face.corners[0] as usize].load(simd);
            let (_, rb) = at_vertices[face.corners[1] as usize].load(simd);
            let (_, rc) = at_vertices[face.corners[2] as usize].load(simd);
            let (ab, ab_dot) = at_edges[face.edges[0] as usize].load(simd);
            let (bc, bc_dot) = at_edges[face.edges[1] as usize].load(simd);
            let (ac, ac_dot) = at_edges[face.edges[2] as usize].load(simd);
            let height = a.along(face.normal);
            let angle =
                solid_angle(height * face.twice_area, [ra, rb, rc], [bc_dot, ac_dot, ab_dot]);
            let whole = (ab + bc - ac).along(face.normal) - height * angle;
            u = (height * (0.5 * face.volume)).mul_add(whole, u);
            h = h.plus(whole, face.volume * face.normal - face.gradient);
            if face.surface == 0.0 && face.gradient == Vec3::ZERO {
                continue;
            }
            let at_foot = Lanes::splat(simd, face.surface) - a.along(face.gradient);
            u = at_foot.mul_add(whole, u);
            h = h.plus(-at_foot * mean_on_face(angle, height, ra + rb), face.normal);
            for (id, sign) in face.edges.into_iter().zip([1.0, 1.0, -1.0]) {
                let outward = sign * self.edges[id as usize].direction.cross(face.normal);
                h = h.plus(at_foot * Lanes::load_array(simd, scratch.logs[id as usize]), outward);
            }
        }
        (u, h)
    }
}

/// Each face that carries anything: its ascending corners, rho, and sigma at each corner.
fn charges_by_face(
    points: &[Vec3],
    charges: &[Charge],
    local: impl Fn(u32) -> u32,
) -> Vec<([u32; 3], f64, [f64; 3])> {
    let mut parts = Vec::with_capacity(4 * charges.len());
    for &charge in charges {
        match charge {
            Charge::Volume { corners, density } => {
                for (face, sign) in signed_faces(points, corners.map(&local)) {
                    parts.push((key(face), sign * density, [0.0; 3]));
                }
            }
            Charge::Surface { corners, density } => {
                let corners = corners.map(&local);
                let (mut ascending, mut sigma) = (corners, density);
                for (corner, density) in corners.into_iter().zip(density) {
                    let rank = corners.iter().filter(|&&other| other < corner).count();
                    (ascending[rank], sigma[rank]) = (corner, density);
                }
                parts.push((key(ascending), 0.0, sigma));
            }
        }
    }
    let keys = distinct(parts.iter().map(|part| part.0));
    let mut faces: Vec<_> = keys.iter().map(|&key| (unkey(key), 0.0, [0.0; 3])).collect();
    for (key, volume, sigma) in parts {
        let face = &mut faces[place(&keys, key)];
        face.1 += volume;
        (0..3).for_each(|corner| face.2[corner] += sigma[corner]);
    }
    faces.retain(|&(_, volume, sigma)| volume != 0.0 || sigma != [0.0; 3]);
    faces
}
