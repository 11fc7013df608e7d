use super::elements::Elements;
use super::patch::{Patch, Sets, refill};
use crate::fmm::simd::Real;
use crate::mesh::Vec3;

/// The error of K per unit of epsilon, distance and [`super::elements::Solid::steepness`].
/// Each term of V_t is as large as the distance times the element, and they cancel.
const NOISE: f64 = 0.05;

/// The elements of a patch that one of its sets of sources needs.
#[derive(Default)]
pub struct Part<F> {
    pub set: usize,
    pub vertices: Picked,
    pub edges: Picked,
    pub faces: Picked,
    pub solids: Picked,
    pub charged: Picked,
    /// Each of `vertices`, placed: see [`Self::place`].
    pub offsets: Vec<[F; 3]>,
    origin: Vec3,
    shrink: f64,
}

impl<F: Real> Part<F> {
    /// Rounding is least for targets near `origin`.
    pub fn pick(&mut self, elements: &Elements<F>, patch: &Patch<F>, set: usize, origin: Vec3) {
        (self.set, self.origin, self.shrink) = (set, origin, elements.shrink);
        self.vertices.pick(&patch.needs.vertices, set);
        self.edges.pick(&patch.needs.edges, set);
        self.faces.pick(&patch.needs.faces, set);
        self.solids.pick(&patch.needs.solids, set);
        self.charged.pick(&patch.needs.charged, set);

        let mut offsets = std::mem::take(&mut self.offsets);
        let points = self.vertices.ids().iter().map(|&id| patch.points[id as usize]);
        refill(&mut offsets, points.map(|point| self.place(point).to_array().map(F::of)));
        self.offsets = offsets;
    }

    /// A point as the elements measure it: from the origin, in units of the mesh's size.
    #[inline]
    pub fn place(&self, point: Vec3) -> Vec3 {
        (point - self.origin) * self.shrink
    }

    /// The typical rounding error of a coefficient.
    pub fn noise(&self, patch: &Patch<F>) -> f64 {
        let solids = self.solids.ids().iter().map(|&id| patch.solids[id as usize].steepness.into());
        let distances = self.offsets.iter().map(|offset| Vec3::from(offset.map(F::into)).length());
        NOISE * F::EPSILON * root_mean_square(solids) * root_mean_square(distances)
    }
}

fn root_mean_square(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    (values.map(|value| value * value).sum::<f64>() / count).sqrt()
}

/// Numbers within a patch, ascending.
#[derive(Default)]
pub struct Picked {
    ids: Vec<u32>,
    len: usize,
}

impl Picked {
    #[inline(never)]
    fn pick(&mut self, needs: &[Sets], set: usize) {
        self.ids.resize(self.ids.len().max(needs.len()), 0);
        let (ids, mut len) = (&mut self.ids[..], 0);
        // Without a branch, which could not be predicted.
        for (id, sets) in needs.iter().enumerate() {
            ids[len] = id as u32;
            len += usize::from(sets >> set & 1);
        }
        self.len = len;
    }

    #[inline(always)]
    pub fn ids(&self) -> &[u32] {
        &self.ids[..self.len]
    }
}
