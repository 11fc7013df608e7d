use fearless_simd::{Simd, prelude::*};
use rayon::prelude::*;

use super::{Elements, Integrator, Run, Storage, runs};
use crate::fmm::simd::{LANES, PerThread, Real, vectorized};
use crate::fmm::{CellId, Decisions, Octree};

/// Progress is reported this often, from the calling thread, and at least this many pairs apart.
const BATCHES: u64 = 40;
const PAIRS_PER_BATCH: u64 = 1_000_000;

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

    pub fn new(elements: &Elements, decisions: &Decisions, progress: &mut dyn FnMut(f64)) -> Self {
        let leaves = decisions.tree.leaves();
        let threads = rayon::current_num_threads();
        let batches = (decisions.interactions.near_pairs / PAIRS_PER_BATCH).clamp(1, BATCHES);
        let batch = leaves.len().div_ceil(batches as usize).max(16 * threads);
        let scratch = PerThread::default();
        let mut blocks = Vec::with_capacity(leaves.len());
        for batch in leaves.chunks(batch) {
            blocks.par_extend(batch.par_iter().with_max_len(1).map(|&leaf| {
                scratch.with(|scratch| Block::new(elements, decisions, leaf, scratch))
            }));
            progress(blocks.len() as f64 / leaves.len() as f64);
        }
        Self { blocks, gathered: PerThread::default() }
    }

    /// Adds the near field of `m` to `u`, both in tree order. `m` is flat, and followed by
    /// [`Real::WIDTH`] spare numbers.
    pub fn add_potential(&self, tree: &Octree, m: &[W::Real], u: &mut [f64]) {
        self.blocks.par_iter().zip(tree.by_leaf(u)).with_max_len(16).for_each(|(block, u)| {
            self.gathered.with(|gathered| vectorized!(simd => block.apply(simd, m, gathered, u)));
        });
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
    fn new(
        elements: &Elements,
        Decisions { tree, interactions, .. }: &Decisions,
        leaf: CellId,
        (integrator, row): &mut (Integrator, Vec<f64>),
    ) -> Self {
        let sources = runs(tree, interactions.near.of(leaf.index()), |at| elements.is_source(at));
        let count: usize = sources.iter().map(Run::len).sum();
        let columns = (3 * count).next_multiple_of(W::GROUP);
        let targets = &tree.points()[tree.cell(leaf).range()];
        let mut words = Vec::with_capacity(targets.len() * (columns / W::PER_WORD));
        let mut scales = Vec::with_capacity(targets.len());

        integrator.load(elements, &sources);
        row.clear();
        row.resize(columns, 0.0);
        for targets in targets.chunks(LANES) {
            let k = integrator.coefficients(elements, targets);
            let mut largest = [f64::MIN_POSITIVE; LANES];
            for entries in k.iter().flat_map(|k| &k.0) {
                for (largest, entry) in largest.iter_mut().zip(entries) {
                    *largest = if entry.abs() > *largest { entry.abs() } else { *largest };
                }
            }
            for (lane, &scale) in largest.iter().enumerate().take(targets.len()) {
                let shrink = scale.recip();
                for (entries, k) in row.as_chunks_mut::<3>().0.iter_mut().zip(k) {
                    *entries = [0, 1, 2].map(|axis| k.0[axis][lane] * shrink);
                }
                W::encode(row, &mut words);
                scales.push(scale);
            }
        }
        Self { sources, columns, words, scales }
    }

    #[inline(always)]
    fn apply<S: Simd>(&self, simd: S, m: &[W::Real], gathered: &mut Vec<W::Real>, u: &mut [f64]) {
        if self.columns > 0 {
            let m = self.gather(simd, m, gathered);
            let rows = self.words.chunks_exact(self.columns / W::PER_WORD);
            for ((u, row), scale) in u.iter_mut().zip(rows).zip(&self.scales) {
                *u += scale * W::dot(simd, row, m);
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
