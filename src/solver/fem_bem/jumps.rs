//! The double layer jumps by u1 across the skin, and this term makes up for it.
//!
//! It is summed over every tetrahedron that holds or touches the target, of whichever body. So
//! bodies may touch without sharing vertices, and it does not matter on which side of a face
//! rounding puts the target: the face's solid angle is the same in both terms.

use std::f64::consts::PI;
use std::ops::Range;

use fearless_simd::Simd;

use crate::fmm::BoxTree;
use crate::fmm::near::{Ray, Triangle};
use crate::fmm::simd::{Lanes3, vectorized};
use crate::mesh::{Bounds, Groups, Vec3, signed_faces};
use crate::parallel;
use crate::solver::Body;

/// A point whose barycentric coordinates are this far below zero still touches the tetrahedron.
const TOUCHING: f64 = 1e-6;
const CHUNK: usize = 1024;

/// For each target, the vertices whose u1 counts, and their weights.
pub struct Jumps(Groups<(u32, f64)>);

impl Jumps {
    /// `tets_at` lists between them the magnetic tetrahedra at each vertex.
    pub fn new(body: &Body, targets: &[u32], tets_at: [&Groups<u32>; 2]) -> Self {
        let of_chunk = |chunk: Range<usize>| {
            let (mut terms, mut around) = (Vec::new(), Vec::<(u32, f64)>::new());
            for (row, &target) in targets.iter().enumerate().skip(chunk.start).take(chunk.len()) {
                let x = body.points()[target as usize];
                around.clear();
                for &tet in tets_at.iter().flat_map(|tets| tets.of(target as usize)) {
                    let corners = body.magnetic_tets()[tet as usize];
                    let share = vectorized!(simd => filled_share(simd, body.points(), corners, x));
                    if corners.contains(&target) {
                        around.push((target, share));
                    } else {
                        let hats = body.tet(corners).hats_at(x);
                        around.extend(corners.into_iter().zip(hats.map(|hat| hat * share)));
                    }
                }
                around.sort_by_key(|&(vertex, _)| vertex);
                for same in around.chunk_by(|a, b| a.0 == b.0) {
                    terms.push((row, (same[0].0, same.iter().map(|term| term.1).sum())));
                }
            }
            terms
        };
        let chunks: Vec<_> = parallel::map_batches(targets.len(), CHUNK, of_chunk);
        Self(Groups::collect(targets.len(), chunks.iter().flatten().copied()))
    }

    pub fn at(&self, row: usize, u1: &[f64]) -> f64 {
        self.0.of(row).iter().map(|&(vertex, weight)| weight * u1[vertex as usize]).sum()
    }

    pub fn bytes(&self) -> usize {
        self.0.bytes()
    }
}

/// For each vertex, the magnetic tetrahedra that hold or touch it, and do not have it as a corner.
pub fn hosts(body: &Body) -> Groups<u32> {
    let (points, tets) = (body.points(), body.magnetic_tets());
    let tree = BoxTree::new(&points.iter().map(|&x| Bounds { min: x, max: x }).collect::<Vec<_>>());
    let chunks = parallel::map_batches(tets.len(), CHUNK, |chunk| {
        let mut found = Vec::new();
        for index in chunk {
            let (corners, tet) = (tets[index], body.tet(tets[index]));
            let tight = Bounds::around(tet.0);
            let reach = tight.widened(4.0 * TOUCHING * tight.longest_side());
            tree.visit(reach, &mut |vertex| {
                let x = points[vertex];
                if reach.meets(Bounds { min: x, max: x })
                    && !corners.contains(&(vertex as u32))
                    && tet.hats_at(x).iter().all(|&hat| hat > -TOUCHING)
                {
                    found.push((vertex, index as u32));
                }
            });
        }
        found
    });
    Groups::collect(body.points().len(), chunks.iter().flatten().copied())
}

/// The solid angle that a tetrahedron fills at `x`, over 4 pi: 1 inside, 1/2 on a face, 0 outside.
#[inline(always)]
fn filled_share<S: Simd>(simd: S, points: &[Vec3], corners: [u32; 4], x: Vec3) -> f64 {
    let mut angle = 0.0;
    for (face, sign) in signed_faces(points, corners) {
        let [a, b, c] = face.map(|corner| points[corner as usize] - x);
        let rays = [
            Ray::new(Lanes3::splat(simd, a)),
            Ray::new(Lanes3::splat(simd, b)),
            Ray::new(Lanes3::splat(simd, c)),
        ];
        angle += sign * Triangle::new(face, points, 1.0).see(rays).angle[0];
    }
    angle / (4.0 * PI)
}
