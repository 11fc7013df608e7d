//! The lumped field: H at each vertex, as a weighted mean of -grad u over its tetrahedra.

use std::ops::Range;

use super::{Body, Magnetization};
use crate::fmm::simd::{Real, round};
use crate::mesh::{Tet, Vec3, tets_at_vertices};
use crate::parallel;

/// How many vertices a thread takes at a time.
const BATCH: usize = 512;

/// How much each tetrahedron counts in the mean at its corners.
#[derive(Clone, Copy)]
pub enum Weighting {
    /// By its volume. H jumps at a magnet's surface, so a vertex on a magnet leaves out the air.
    Volume,
    /// By Ms times its volume, so that the energy follows from H even where materials meet. H is
    /// then zero in the air.
    Moment,
}

impl Weighting {
    /// The weight per volume of one of the body's tetrahedra, unless it is left out at this corner.
    #[inline(always)]
    fn of(self, body: &Body, tet: usize, vertex: usize) -> Option<f64> {
        match self {
            Self::Volume => (tet < body.ms().len() || body.weights()[vertex] == 0.0).then_some(1.0),
            Self::Moment => body.ms().get(tet).copied(),
        }
    }
}

/// V grad u, and V.
#[inline(always)]
fn integrated_gradient(body: &Body, corners: [u32; 4], u: &[f64]) -> (Vec3, f64) {
    let ([b, c, d], volume) = integrated_hat_gradients(&body.tet(corners));
    let rise = |corner: usize| u[corners[corner] as usize] - u[corners[0] as usize];
    (rise(1) * b + rise(2) * c + rise(3) * d, volume)
}

/// V grad phi for each corner but the first, and V.
#[inline(always)]
fn integrated_hat_gradients(&Tet([a, b, c, d]): &Tet) -> ([Vec3; 3], f64) {
    let (ab, ac, ad) = (b - a, c - a, d - a);
    let six_volumes = ab.dot(ac.cross(ad));
    let sixth = (1.0_f64 / 6.0).copysign(six_volumes);
    ([ac.cross(ad) * sixth, ad.cross(ab) * sixth, ab.cross(ac) * sixth], six_volumes * sixth)
}

/// The lumped field of a single u. For many, a stored [`Lumping`] is quicker but takes memory.
pub fn lumped_field(body: &Body, weighting: Weighting, u: &[f64]) -> Vec<Vec3> {
    let mut sums = vec![(Vec3::ZERO, 0.0); u.len()];
    for (tet, &corners) in body.tets().iter().enumerate() {
        let (gradient, volume) = integrated_gradient(body, corners, u);
        for corner in corners.map(|corner| corner as usize) {
            if let Some(weight) = weighting.of(body, tet, corner) {
                sums[corner].0 -= weight * gradient;
                sums[corner].1 += weight * volume;
            }
        }
    }
    let mean = |(sum, total): (Vec3, f64)| if total > 0.0 { sum / total } else { Vec3::ZERO };
    sums.into_iter().map(mean).collect()
}

/// The lumped field as a stored matrix, in the precision `F`.
pub struct Lumping<F> {
    batches: Vec<Batch<F>>,
    /// The body's size. The stored weights are multiplied by it, so that they fit in f32.
    size: f64,
}

/// For each vertex of a batch, its neighbours, and what H gains per unit by which their u is higher.
struct Batch<F> {
    counts: Vec<u32>,
    neighbours: Vec<(u32, [F; 3])>,
}

impl<F: Real> Lumping<F> {
    pub fn new(body: &Body, weighting: Weighting) -> Self {
        let (count, size) = (body.points().len(), body.size());
        let tets_at = tets_at_vertices(count, body.tets());
        let batches = parallel::map_batches(count, BATCH, |vertices| {
            let mut batch =
                Batch { counts: Vec::new(), neighbours: Vec::with_capacity(16 * BATCH) };
            let mut sums = Vec::new();
            for vertex in vertices {
                let total =
                    sum_by_neighbour(body, weighting, vertex, tets_at.of(vertex), &mut sums);
                let factor = -size / total;
                batch.counts.push(sums.len() as u32);
                batch
                    .neighbours
                    .extend(sums.drain(..).map(|(other, sum)| (other, round(sum * factor))));
            }
            batch.neighbours.shrink_to_fit();
            batch
        });
        Self { batches, size }
    }

    pub fn field(&self, u: &[f64]) -> Vec<Vec3> {
        let mut h = vec![Vec3::ZERO; u.len()];
        parallel::for_each(
            self.batches.iter().zip(h.chunks_mut(BATCH)).enumerate(),
            |(at, (batch, h))| {
                let mut neighbours = &batch.neighbours[..];
                for (vertex, (h, &count)) in (at * BATCH..).zip(h.iter_mut().zip(&batch.counts)) {
                    let (own, mut sum) = (u[vertex], Vec3::ZERO);
                    for &(other, [x, y, z]) in
                        neighbours.split_off(..count as usize).unwrap_or_default()
                    {
                        sum += Vec3::new(x.into(), y.into(), z.into()) * (u[other as usize] - own);
                    }
                    *h = sum * self.size.recip();
                }
            },
        );
        h
    }

    pub fn bytes(&self) -> usize {
        let held =
            |batch: &Batch<F>| size_of_val(&batch.counts[..]) + size_of_val(&batch.neighbours[..]);
        self.batches.iter().map(held).sum()
    }
}

/// Lists each neighbour of a vertex with the weighted sum of V grad phi over the tetrahedra that they
/// share, and returns the total weight of the vertex's tetrahedra.
#[inline(never)]
fn sum_by_neighbour(
    body: &Body,
    weighting: Weighting,
    vertex: usize,
    tets: &[u32],
    sums: &mut Vec<(u32, Vec3)>,
) -> f64 {
    let mut total = 0.0;
    for &tet in tets {
        let Some(weight) = weighting.of(body, tet as usize, vertex) else { continue };
        let all = body.tets()[tet as usize];
        let own = (1..4).map(|at| at * usize::from(all[at] as usize == vertex)).sum::<usize>();
        let corners = [all[own % 4], all[(own + 1) % 4], all[(own + 2) % 4], all[(own + 3) % 4]];
        let (gradients, volume) = integrated_hat_gradients(&body.tet(corners));
        total += weight * volume;
        for (&neighbour, gradient) in corners[1..].iter().zip(gradients) {
            match sums.iter_mut().find(|sum| sum.0 == neighbour) {
                Some(sum) => sum.1 += weight * gradient,
                None => sums.push((neighbour, weight * gradient)),
            }
        }
    }
    total
}

/// Half the sum of V Ms mean(m) . grad u over the tetrahedra.
pub fn lumped_energy(body: &Body, m: &Magnetization, u: &[f64]) -> f64 {
    let tets = body.magnetic_tets();
    let of_tet = |tet: usize| {
        let sum = m.in_tet(body, tet).into_iter().sum::<Vec3>();
        body.ms()[tet] * sum.dot(integrated_gradient(body, tets[tet], u).0)
    };
    let of_batch = |batch: Range<usize>| batch.map(of_tet).sum::<f64>();
    parallel::map_batches(tets.len(), 4096, of_batch).iter().sum::<f64>() / 8.0
}

/// The H that `field` lumps from u, and the lumped energy. For one material and a continuous m, the
/// energy follows more quickly from H.
pub fn field_and_energy(
    body: &Body,
    m: &Magnetization,
    u: &[f64],
    field: impl FnOnce() -> Vec<Vec3> + Send,
) -> (Vec<Vec3>, f64) {
    if !body.is_one_material() || m.has_jumps() {
        return parallel::join(field, || lumped_energy(body, m, u));
    }
    let h = field();
    let product = |vertex: usize| body.weights()[vertex] * m.vertex_means()[vertex].dot(h[vertex]);
    let of_batch = |batch: Range<usize>| batch.map(product).sum::<f64>();
    let energy = -0.5 * parallel::map_batches(h.len(), BATCH, of_batch).iter().sum::<f64>();
    (h, energy)
}
