use std::f64::consts::PI;

use fearless_simd::{Simd, prelude::*};

use super::skin::Skin;
use crate::cancel;
use crate::fmm::near::Ray;
use crate::fmm::simd::{LANES, Lanes, Lanes3, Real, dot, vectorized};
use crate::mesh::Vec3;
use crate::parallel;

/// Rows are allocated a block at a time, since wasm has no single allocation above 2 GB.
const BLOCK: usize = 8 * LANES;
const PROGRESS_STEPS: usize = 16;

/// The potential at each target of a dipole layer on the skin that is linear on each face.
/// Integrated exactly in f64, and stored in f32.
pub struct DoubleLayer {
    /// The vertex of each column.
    sources: Vec<u32>,
    rows: usize,
    blocks: Vec<Vec<f32>>,
}

impl DoubleLayer {
    pub fn estimate(skin: &Skin, targets: usize) -> u64 {
        size_of::<f32>() as u64 * width(skin.vertices.len()) as u64 * targets as u64
    }

    pub fn new(skin: Skin, targets: &[Vec3], progress: &mut dyn FnMut(f64)) -> Self {
        let count = targets.len().div_ceil(BLOCK);
        let batch = count.div_ceil(PROGRESS_STEPS).next_multiple_of(rayon::current_num_threads());
        let mut blocks = Vec::with_capacity(count);
        for targets in targets.chunks(batch.max(1) * BLOCK).take_while(|_| !cancel::is_requested())
        {
            let block = |targets: &&[Vec3]| vectorized!(simd => integrate(simd, &skin, targets));
            blocks.append(&mut parallel::map_each(
                &targets.chunks(BLOCK).collect::<Vec<_>>(),
                1,
                block,
            ));
            progress(blocks.len() as f64 / count as f64);
        }
        Self { sources: skin.vertices, rows: targets.len(), blocks }
    }

    /// The potential at each target, for a strength at each of the mesh's vertices.
    pub fn times(&self, u1: &[f64]) -> Vec<f64> {
        let on_skin = || self.sources.iter().map(|&vertex| u1[vertex as usize]);
        let scale = on_skin().fold(f64::MIN_POSITIVE, |most, value| most.max(value.abs()));
        let mut strengths: Vec<f32> = on_skin().map(|value| (value / scale) as f32).collect();
        strengths.resize(width(self.sources.len()), 0.0);

        let mut u = vec![0.0; self.rows];
        parallel::for_each(u.chunks_mut(BLOCK).zip(&self.blocks), |(u, block)| {
            for (u, row) in u.iter_mut().zip(block.chunks_exact(strengths.len())) {
                *u = scale * f64::from(vectorized!(simd => dot(simd, row, &strengths)));
            }
        });
        u
    }

    pub fn bytes(&self) -> usize {
        let entries: usize = self.blocks.iter().map(|block| size_of_val(&block[..])).sum();
        entries + size_of_val(&self.sources[..])
    }
}

fn width(columns: usize) -> usize {
    columns.next_multiple_of(f32::WIDTH)
}

/// A row for each target.
#[inline(always)]
fn integrate<S: Simd>(simd: S, skin: &Skin, targets: &[Vec3]) -> Vec<f32> {
    let width = width(skin.points.len());
    let mut block = vec![0.0; width * targets.len()];
    let mut rays = Vec::with_capacity(skin.points.len());
    let mut sums = vec![Lanes::splat(simd, 0.0); skin.points.len()];
    for (targets, rows) in targets.chunks(LANES).zip(block.chunks_mut(LANES * width)) {
        if cancel::is_requested() {
            return Vec::new();
        }
        let targets = Lanes3::gather(simd, targets);
        rays.clear();
        for &point in &skin.points {
            rays.push(Ray::new(Lanes3::splat(simd, point) - targets));
        }
        sums.fill(Lanes::splat(simd, 0.0));
        for (face, sign) in &skin.faces {
            let [a, b, c] = face.corners;
            let seen = face.see([rays[a as usize], rays[b as usize], rays[c as usize]]);
            for (&corner, angle) in face.corners.iter().zip(face.hat_angles(&seen)) {
                sums[corner as usize] = angle.mul_add(-sign / (4.0 * PI), sums[corner as usize]);
            }
        }
        for (lane, row) in rows.chunks_mut(width).enumerate() {
            row.iter_mut().zip(&sums).for_each(|(entry, sum)| *entry = sum[lane] as f32);
        }
    }
    block
}
