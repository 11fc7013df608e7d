use fearless_simd::{Simd, prelude::*};

use super::integrals::Integrator;
use super::patch::MAX_SETS;
use super::{Elements, Run, Storage, runs};
use crate::cancel::{self, Cancelled};
use crate::fmm::simd::{LANES, PerThread, Real, vectorized};
use crate::fmm::{CellId, Decisions, Octree};
use crate::mesh::Vec3;
use crate::parallel;

/// Progress is reported this often, from the calling thread, and at least this many pairs apart.
const BATCHES: u64 = 40;
const PAIRS_PER_BATCH: u64 = 2_500_000;

/// K_j(x) for every near pair. The targets of a leaf share their sources, so no index is stored.
pub struct NearMatrix<W: Storage> {
    /// One for each of the tree's leaves.
    blocks: Vec<Block<W>>,
    gathered: PerThread<Vec<W::Real>>,
}

/// A row per target, and three columns per source.
struct Block<W: Storage> {
    sources: Vec<Run>,
    columns: usize,
    words: Vec<W::Word>,
    /// Each row's largest entry.
    scales: Vec<f64>,
}

impl<W: Storage> NearMatrix<W> {
    /// An upper bound on [`Self::bytes`].
    pub fn estimate(decisions: &Decisions) -> u64 {
        let targets = decisions.tree.points().len() as u64;
        let entries = 3 * decisions.interactions.near_pairs + W::GROUP as u64 * targets;
        entries * (size_of::<W::Word>() / W::PER_WORD) as u64
            + 8 * targets
            + (size_of::<Run>() * decisions.interactions.near.items().len()) as u64
            + (size_of::<Block<W>>() * decisions.tree.leaves().len()) as u64
    }

    /// `tets` and `ms` are as for [`Elements::new`].
    ///
    /// Where the storage is coarse, f32 integrals are as good and twice as quick. Blocks where
    /// their rounding would show, among slivers or very unequal elements, are done again in f64.
    pub fn new(
        decisions: &Decisions,
        (tets, ms): (&[[u32; 4]], &[f64]),
        progress: &mut dyn FnMut(f64),
    ) -> Result<Self, Cancelled> {
        let mut blocks: Vec<_> = decisions.tree.leaves().iter().map(|_| None).collect();
        if let Some(noise) = W::TOLERATED_NOISE {
            let elements = Elements::<f32>::new(&decisions.tree, tets, ms)?;
            Self::fill(&mut blocks, &elements, decisions, noise, progress)?;
        }
        if blocks.iter().any(Option::is_none) {
            let elements = Elements::<f64>::new(&decisions.tree, tets, ms)?;
            Self::fill(&mut blocks, &elements, decisions, f64::INFINITY, progress)?;
        }
        Ok(Self { blocks: blocks.into_iter().flatten().collect(), gathered: PerThread::default() })
    }

    /// Tries each block that is still missing.
    fn fill<F: Real>(
        blocks: &mut [Option<Block<W>>],
        elements: &Elements<F>,
        decisions: &Decisions,
        noise: f64,
        progress: &mut dyn FnMut(f64),
    ) -> Result<(), Cancelled> {
        let total = blocks.len();
        let leaves = blocks.iter_mut().zip(decisions.tree.leaves());
        let mut missing: Vec<_> = leaves.filter(|(block, _)| block.is_none()).collect();
        let mut done = total - missing.len();
        let batches = (decisions.interactions.near_pairs / PAIRS_PER_BATCH).clamp(1, BATCHES);
        let least = 8 * MAX_SETS * rayon::current_num_threads();
        let batch = total.div_ceil(batches as usize).max(least);
        let Decisions { tree, interactions, .. } = decisions;
        let sources = |leaf: &CellId| {
            runs(tree, interactions.near.of(leaf.index()), |at| elements.is_source(at))
        };
        let scratch = PerThread::<(Integrator<F>, Vec<[F; LANES]>)>::default();
        for batch in missing.chunks_mut(batch) {
            parallel::for_each(batch.chunks_mut(MAX_SETS), |neighbours| {
                if cancel::is_requested() {
                    return;
                }
                let sets: Vec<_> = neighbours.iter().map(|(_, leaf)| sources(leaf)).collect();
                scratch.with(|(integrator, k)| {
                    integrator.load(elements, &sets);
                    for (set, (sources, (block, leaf))) in
                        sets.into_iter().zip(neighbours).enumerate()
                    {
                        let targets = &tree.points()[tree.cell(**leaf).range()];
                        let least_scale = integrator.choose(elements, set, targets[0]) / noise;
                        **block =
                            Block::new(elements, sources, targets, least_scale, (integrator, k));
                    }
                });
            });
            cancel::check()?;
            done += batch.iter().filter(|(block, _)| block.is_some()).count();
            progress(done as f64 / total as f64);
        }
        Ok(())
    }

    /// The near part of u for `m`, both in tree order. `m` is flat, and followed by
    /// [`Real::WIDTH`] spare numbers.
    pub fn potential(&self, tree: &Octree, m: &[W::Real]) -> Vec<f64> {
        let mut u = vec![0.0; tree.points().len()];
        parallel::update(&mut tree.by_leaf(&mut u), 16, |leaf, u| {
            let block = &self.blocks[leaf];
            self.gathered.with(|gathered| vectorized!(simd => block.apply(simd, m, gathered, u)));
        });
        u
    }

    pub fn bytes(&self) -> usize {
        let held = |block: &Block<W>| {
            size_of::<Run>() * block.sources.capacity()
                + size_of_val(&block.words[..])
                + size_of_val(&block.scales[..])
        };
        size_of_val(&self.blocks[..]) + self.blocks.iter().map(held).sum::<usize>()
    }
}

impl<W: Storage> Block<W> {
    /// From an integrator that has chosen `sources`. `None` if a row's largest entry is below
    /// `least_scale`.
    fn new<F: Real>(
        elements: &Elements<F>,
        sources: Vec<Run>,
        targets: &[Vec3],
        least_scale: f64,
        (integrator, k): (&mut Integrator<F>, &mut Vec<[F; LANES]>),
    ) -> Option<Self> {
        let count: usize = sources.iter().map(Run::len).sum();
        let columns = (3 * count).next_multiple_of(W::GROUP);
        let mut words = Vec::with_capacity(targets.len() * (columns / W::PER_WORD));
        let mut scales = Vec::with_capacity(targets.len());
        k.resize(columns, [F::default(); LANES]);
        k[3 * count..].fill([F::default(); LANES]);
        for targets in targets.chunks(LANES) {
            integrator.integrate(elements, targets, k);
            let largest = vectorized!(simd => largest(simd, k));
            for (lane, scale) in largest.map(F::into).into_iter().enumerate().take(targets.len()) {
                if scale < least_scale {
                    return None;
                }
                W::encode(k, lane, 1.0 / scale, &mut words);
                scales.push(scale * elements.potential_unit());
            }
        }
        Some(Self { sources, columns, words, scales })
    }

    #[inline(always)]
    fn apply<S: Simd>(&self, simd: S, m: &[W::Real], gathered: &mut Vec<W::Real>, u: &mut [f64]) {
        if self.columns > 0 {
            let m = self.gather(simd, m, gathered);
            let rows = self.words.chunks_exact(self.columns / W::PER_WORD);
            for ((u, row), scale) in u.iter_mut().zip(rows).zip(&self.scales) {
                *u = scale * W::dot(simd, row, m);
            }
        }
    }

    /// Copies whole vectors, past the end of each run. The next run overwrites the excess, and
    /// whatever is left at the end meets the row's zero padding.
    #[inline(always)]
    fn gather<'a, S: Simd, F: Real>(&self, simd: S, m: &[F], into: &'a mut Vec<F>) -> &'a [F] {
        into.resize(into.len().max(self.columns + F::WIDTH), F::default());
        let mut to = 0;
        for run in &self.sources {
            let (from, len) = (3 * run.start as usize, 3 * run.len());
            for at in (0..len).step_by(F::WIDTH) {
                F::Wide::from_slice(simd, &m[from + at..][..F::WIDTH])
                    .store_slice(&mut into[to + at..][..F::WIDTH]);
            }
            to += len;
        }
        &into[..self.columns]
    }
}

/// The largest size in each lane, and never quite zero.
#[inline(always)]
fn largest<S: Simd, F: Real>(simd: S, columns: &[[F; LANES]]) -> [F; LANES] {
    let mut largest = F::Four::splat(simd, F::of(F::TINY));
    for &column in columns {
        let size = F::Four::load_array(simd, column).abs();
        largest = largest.simd_lt(size).select(size, largest);
    }
    *largest
}
