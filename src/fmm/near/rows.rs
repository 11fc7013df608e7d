use fearless_simd::{Simd, prelude::*};

use super::close::Integrator;
use super::hat::FourHats;
use super::{Elements, Run, grow};
use crate::fmm::simd::{LANES, Real, Triple, round, vectorized};
use crate::mesh::{Bounds, Vec3};

/// Computes K for a leaf's near sources, four targets at a time. Keeps its memory between leaves.
#[derive(Default)]
pub struct Rows<F: Real> {
    /// Positions in tree order.
    sources: Vec<u32>,
    hats: Vec<FourHats<F>>,
    origin: Vec3,
    /// For each group in `hats`, a bit for each hat that is close to one of the targets.
    close_bits: Vec<u8>,
    /// The close hats, as places among `sources` and as positions, and their K.
    places: Vec<u32>,
    close: Vec<u32>,
    close_k: Vec<[[F; LANES]; 3]>,
    integrator: Integrator<F>,
    /// For each target, x, y and z of each source, and then zeros.
    pub rows: [Vec<F>; LANES],
}

impl<F: Real> Rows<F> {
    /// Rounding is least for targets near `origin`.
    pub fn load(&mut self, elements: &Elements<F>, sources: &[Run], origin: Vec3) {
        self.sources.clear();
        sources.iter().for_each(|run| self.sources.extend(run.clone()));
        self.hats.clear();
        let four = |chosen| FourHats::new(&elements.hats, chosen, origin);
        self.hats.extend(self.sources.chunks(LANES).map(four));
        self.origin = origin;
    }

    /// Fills a row of at least `columns` for each of up to four targets, which are positions in tree
    /// order. The closer they are to each other, the less work it is.
    pub fn fill(&mut self, elements: &Elements<F>, targets: &[u32], columns: usize) {
        let point =
            |lane: usize| elements.mesh.points[targets[lane.min(targets.len() - 1)] as usize];
        let points = [point(0), point(1), point(2), point(3)];
        self.close_bits.clear();
        self.close_bits.resize(self.hats.len(), 0);
        for (row, &point) in self.rows.iter_mut().zip(&points[..targets.len()]) {
            grow(row, columns.max(3 * LANES * self.hats.len() + 1));
            let target = round(point - self.origin);
            vectorized!(simd => {
                by_multipoles(Triple::splat(simd, target), &self.hats, row, &mut self.close_bits);
            });
            row[3 * self.sources.len()..columns].fill(F::default());
        }

        self.places.clear();
        for (first, &bits) in (0..).step_by(LANES).zip(&self.close_bits) {
            let mut left = bits;
            while left != 0 {
                self.places.push(first + left.trailing_zeros());
                left &= left - 1;
            }
        }
        self.close.clear();
        self.close.extend(self.places.iter().map(|&place| self.sources[place as usize]));
        grow(&mut self.close_k, self.close.len());
        self.integrator.integrate(elements, (&self.close, &points), &mut self.close_k);
        for (lane, row) in self.rows.iter_mut().enumerate().take(targets.len()) {
            let row = row.as_chunks_mut().0;
            for (&place, k) in self.places.iter().zip(&self.close_k) {
                row[place as usize] = [k[0][lane], k[1][lane], k[2][lane]];
            }
        }
    }
}

#[inline(always)]
fn by_multipoles<S: Simd, F: Real>(
    target: Triple<S, F>,
    hats: &[FourHats<F>],
    row: &mut [F],
    close_bits: &mut [u8],
) {
    // If the compiler saw the stores overlap, it would split them into many small ones.
    let stride = std::hint::black_box(3).min(3);
    for (at, (hats, bits)) in hats.iter().zip(close_bits).enumerate() {
        let (Triple([x, y, z]), close) = hats.at(target);
        *bits |= close;
        // Each source is stored with a fourth number, which the next one overwrites.
        let ((xz0, xz1), (yy0, yy1)) = (x.interleave(z), y.interleave(y));
        let ((a, b), (c, d)) = (xz0.interleave(yy0), xz1.interleave(yy1));
        let out = &mut row[3 * LANES * at..][..3 * LANES + 1];
        for (source, k) in [a, b, c, d].into_iter().enumerate() {
            k.store_slice(&mut out[stride * source..][..LANES]);
        }
    }
}

/// Orders targets so that each four in a row are close together. The fours depend neither on the unit
/// nor on the vertices' numbers.
pub fn sort_into_fours(points: &[Vec3], targets: &mut [u32]) {
    let bounds = Bounds::around(targets.iter().map(|&at| points[at as usize]));
    let shrink = 1000.3 / bounds.longest_side();
    let step = |x: f64| (x * shrink + 0.37) as i32;
    let placed = |&at: &u32| ((points[at as usize] - bounds.min).to_array().map(step), at);
    let mut placed: Vec<_> = targets.iter().map(placed).collect();
    halve(&mut placed);
    targets.iter_mut().zip(placed).for_each(|(target, (_, at))| *target = at);
}

fn halve(placed: &mut [([i32; 3], u32)]) {
    if placed.len() > LANES {
        let places = placed.iter().map(|(at, _)| Vec3::from(at.map(f64::from)));
        let axis = Bounds::around(places).size().max_position();
        let key = |(at, _): &([i32; 3], u32)| {
            at[axis] << 20 | at[(axis + 1) % 3] << 10 | at[(axis + 2) % 3]
        };
        // By insertion, as there are few.
        for end in 1..placed.len() {
            let place = placed[..end].partition_point(|other| key(other) <= key(&placed[end]));
            placed[place..=end].rotate_right(1);
        }
        let (lower, upper) = placed.split_at_mut(placed.len().div_ceil(LANES) / 2 * LANES);
        halve(lower);
        halve(upper);
    }
}
