use super::{Body, Magnetization};
use crate::mesh::{Tet, Vec3, tets_at_vertices};
use crate::parallel;

/// H at each vertex, as the volume-weighted mean of -grad u over its tetrahedra.
///
/// H jumps at a magnet's surface, so a vertex that touches one leaves the air out of its mean.
pub fn lumped_field(body: &Body, u: &[f64]) -> Vec<Vec3> {
    let mut sums = vec![(Vec3::ZERO, 0.0); u.len()];
    for (tet, &corners) in body.tets().iter().enumerate() {
        let (gradient, volume) = integrated_gradient(body, corners, u);
        for corner in corners.map(|corner| corner as usize) {
            if counts(body, tet, corner) {
                sums[corner].0 -= gradient;
                sums[corner].1 += volume;
            }
        }
    }
    let mean = |(sum, volume): (Vec3, f64)| if volume > 0.0 { sum / volume } else { Vec3::ZERO };
    sums.into_iter().map(mean).collect()
}

/// Half the sum of V Ms mean(m) . grad u over the tetrahedra.
pub fn lumped_energy(body: &Body, m: &Magnetization, u: &[f64]) -> f64 {
    const BATCH: usize = 4096;
    let tets = body.magnetic_tets();
    let of_tet = |tet: usize| {
        let sum = m.in_tet(body, tet).into_iter().sum::<Vec3>();
        body.ms()[tet] * sum.dot(integrated_gradient(body, tets[tet], u).0)
    };
    let of_batch = |batch| (batch * BATCH..tets.len().min((batch + 1) * BATCH)).map(of_tet).sum();
    parallel::map::<f64>(tets.len().div_ceil(BATCH), 1, of_batch).iter().sum::<f64>() / 8.0
}

/// Whether one of the body's tetrahedra takes part in the mean at its corner.
#[inline]
fn counts(body: &Body, tet: usize, vertex: usize) -> bool {
    tet < body.ms().len() || body.weights()[vertex] == 0.0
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

/// [`lumped_field`] as a stored matrix, in single precision.
pub struct Lumping {
    batches: Vec<Batch>,
    /// The weights count per this length.
    size: f64,
    /// Whether Ms is the same throughout, so that the energy follows from H.
    is_one_material: bool,
}

/// For each of some vertices, its neighbours, and what H gains per unit by which their u is higher.
#[derive(Default)]
struct Batch {
    counts: Vec<u32>,
    neighbours: Vec<(u32, [f32; 3])>,
}

impl Lumping {
    /// Vertices in a batch.
    const BATCH: usize = 512;

    pub fn new(body: &Body) -> Self {
        let (count, size) = (body.points().len(), body.size());
        let tets_at = tets_at_vertices(count, body.tets());
        let batches = parallel::map(count.div_ceil(Self::BATCH), 1, |at| {
            let (mut batch, mut sums) = (Batch::default(), Vec::new());
            batch.neighbours.reserve(16 * Self::BATCH);
            for vertex in at * Self::BATCH..count.min((at + 1) * Self::BATCH) {
                let factor = -size / sum_around(body, vertex, tets_at.of(vertex), &mut sums);
                batch.counts.push(sums.len() as u32);
                let rounded =
                    |(other, sum): (u32, Vec3)| (other, (sum * factor).as_vec3().to_array());
                batch.neighbours.extend(sums.drain(..).map(rounded));
            }
            batch.neighbours.shrink_to_fit();
            batch
        });
        Self { batches, size, is_one_material: body.ms().iter().all(|&ms| ms == body.ms()[0]) }
    }

    /// H and the energy.
    pub fn apply(&self, body: &Body, m: &Magnetization, u: &[f64]) -> (Vec<Vec3>, f64) {
        let (mut h, mut products) = (vec![Vec3::ZERO; u.len()], vec![0.0; self.batches.len()]);
        let batches = self.batches.iter().zip(h.chunks_mut(Self::BATCH)).zip(&mut products);
        parallel::for_each(batches.enumerate(), |(at, ((batch, h), product))| {
            let mut neighbours = &batch.neighbours[..];
            for (vertex, (h, &count)) in (at * Self::BATCH..).zip(h.iter_mut().zip(&batch.counts)) {
                let (own, mut sum) = (u[vertex], Vec3::ZERO);
                for &(other, [x, y, z]) in
                    neighbours.split_off(..count as usize).unwrap_or_default()
                {
                    sum += Vec3::new(x.into(), y.into(), z.into()) * (u[other as usize] - own);
                }
                *h = sum * self.size.recip();
                *product += body.weights()[vertex] * m.vertex_means()[vertex].dot(*h);
            }
        });
        let follows = self.is_one_material && !m.has_jumps();
        (h, if follows { -0.5 * products.iter().sum::<f64>() } else { lumped_energy(body, m, u) })
    }

    pub fn bytes(&self) -> usize {
        let held =
            |batch: &Batch| size_of_val(&batch.counts[..]) + size_of_val(&batch.neighbours[..]);
        self.batches.iter().map(held).sum()
    }
}

/// Lists each neighbour of a vertex with the sum of V grad phi over the tetrahedra that they share.
/// Returns the volume of all of them.
#[inline(never)]
fn sum_around(body: &Body, vertex: usize, tets: &[u32], sums: &mut Vec<(u32, Vec3)>) -> f64 {
    let mut volume = 0.0;
    for &tet in tets.iter().filter(|&&tet| counts(body, tet as usize, vertex)) {
        let all = body.tets()[tet as usize];
        let own = (1..4).map(|at| at * usize::from(all[at] as usize == vertex)).sum::<usize>();
        let corners = [all[own % 4], all[(own + 1) % 4], all[(own + 2) % 4], all[(own + 3) % 4]];
        let (gradients, own_volume) = integrated_hat_gradients(&body.tet(corners));
        volume += own_volume;
        for (&corner, gradient) in corners[1..].iter().zip(gradients) {
            match sums.iter_mut().find(|sum| sum.0 == corner) {
                Some(sum) => sum.1 += gradient,
                None => sums.push((corner, gradient)),
            }
        }
    }
    volume
}
