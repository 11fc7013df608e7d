use super::scale;
use crate::fmm::simd::Real;
use crate::fmm::{Cell, CellId, Octree};
use crate::mesh::Groups;
use crate::parallel;

/// The most lanes that a register has: eight f32 under AVX2.
pub const MAX_LANES: usize = 8;

/// How up to eight sources lie to their target. Spare lanes hold a source of no size.
#[derive(Clone, Copy, Default)]
pub struct Partners<F> {
    pub sources: [u32; MAX_LANES],
    /// The unit vector from source to target.
    pub direction: [[F; MAX_LANES]; 3],
    /// The two cells' scales, over their distance.
    pub source_ratio: [F; MAX_LANES],
    pub target_ratio: [F; MAX_LANES],
}

/// The far lists, laid out for M2L.
pub struct FarLists<F> {
    partners: Vec<Partners<F>>,
    /// For each target cell, where its partners begin, and how many sources they hold.
    places: Vec<(u32, u32)>,
}

impl<F: Real> FarLists<F> {
    /// An upper bound on [`Self::bytes`].
    pub fn estimate(cells: usize, pairs: u64) -> u64 {
        (pairs / MAX_LANES as u64 + 2 * cells as u64) * size_of::<Partners<F>>() as u64
    }

    pub fn new(targets: &Octree, sources: &Octree, far: &Groups<CellId>) -> Self {
        let mut groups = Vec::new();
        let mut places = Vec::with_capacity(targets.cells().len());
        for (id, target) in targets.cells().iter().enumerate() {
            places.push((groups.len() as u32, far.of(id).len() as u32));
            groups.extend(far.of(id).chunks(MAX_LANES).map(|group| (target, group)));
        }
        let lay_out = |&(target, group): &(&Cell, &[CellId])| {
            let mut partners = Partners::default();
            for (lane, &id) in group.iter().enumerate() {
                let source = sources.cell(id);
                let (direction, distance) = (target.center - source.center).normalize_and_length();
                partners.sources[lane] = id.0;
                (0..3).for_each(|axis| partners.direction[axis][lane] = F::of(direction[axis]));
                partners.source_ratio[lane] = F::of(scale(sources, source) / distance);
                partners.target_ratio[lane] = F::of(scale(targets, target) / distance);
            }
            partners
        };
        Self { partners: parallel::map_each(&groups, 512, lay_out), places }
    }

    /// A target's partners, and how many sources they hold.
    pub fn of(&self, target: CellId) -> (&[Partners<F>], usize) {
        let (start, count) = self.places[target.index()];
        (&self.partners[start as usize..][..(count as usize).div_ceil(MAX_LANES)], count as usize)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.partners[..]) + size_of_val(&self.places[..])
    }
}
