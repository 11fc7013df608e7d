use fearless_simd::{Simd, SimdFloatElement, prelude::*};

use super::rows::{Rows, sort_into_fours};
use super::storage::GROUP;
use super::{Elements, Run, Storage, grow, runs};
use crate::cancel::{self, Cancelled};
use crate::fmm::simd::{LANES, PerThread, Real, Vector, vectorized};
use crate::fmm::{Cell, CellId, Decisions, Octree};
use crate::parallel;

/// Progress is reported this often, from the calling thread, and at least this many pairs apart.
const BATCHES: u64 = 20;
const PAIRS_PER_BATCH: u64 = 5_000_000;

/// K_j(x) for every near pair. The targets of a leaf share their sources, so no index is stored.
pub struct NearMatrix<W: Storage> {
    /// The block of each of the tree's leaves.
    blocks: Vec<Block<W>>,
    gathered: PerThread<Vec<W::Real>>,
}

/// The number of rows that are multiplied at once. They share the loading of m, and as they lie far
/// apart, the processor fetches ahead in several places.
const STREAMS: usize = 4;

/// A row per target, and three columns per source.
struct Block<W: Storage> {
    sources: Vec<Run>,
    /// How many groups a row has.
    width: usize,
    groups: Vec<W::Group>,
    rows: Vec<Row>,
}

#[derive(Clone, Copy, Default)]
struct Row {
    /// The largest entry.
    scale: f64,
    /// The sum of what rounding has lost along each axis, over `scale`. It is put back with the
    /// target's own m, so that a smooth m sees little rounding even where its u nearly cancels.
    lost: [f32; 3],
}

impl<W: Storage> NearMatrix<W> {
    /// An upper bound on [`Self::bytes`].
    pub fn estimate(decisions: &Decisions) -> u64 {
        let targets = decisions.tree.points().len() as u64;
        let entries = 3 * decisions.interactions.near_pairs + GROUP as u64 * targets;
        entries * (size_of::<W::Group>() / GROUP) as u64
            + size_of::<Row>() as u64 * targets
            + (size_of::<Run>() * decisions.interactions.near.items().len()) as u64
            + (size_of::<Block<W>>() * decisions.tree.leaves().len()) as u64
    }

    pub fn new(
        Decisions { tree, interactions, .. }: &Decisions,
        elements: &Elements<W::Integrals>,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Self, Cancelled> {
        let scratch = PerThread::default();
        let block = |&leaf: &CellId| {
            let near = interactions.near.of(leaf.index());
            let sources = runs(tree, near, |at| elements.is_source(at));
            scratch.with(|rows| Block::new(elements, sources, tree.cell(leaf), rows))
        };
        let (total, mut blocks) = (tree.leaves().len(), Vec::new());
        let batches = (interactions.near_pairs / PAIRS_PER_BATCH).clamp(1, BATCHES) as usize;
        for leaves in tree.leaves().chunks(total.div_ceil(batches)) {
            blocks.append(&mut parallel::extend(leaves.len(), 4, |at, blocks| {
                blocks.extend((!cancel::is_requested()).then(|| block(&leaves[at])));
            }));
            cancel::check()?;
            progress(blocks.len() as f64 / total as f64);
        }
        Ok(Self { blocks, gathered: PerThread::default() })
    }

    /// The near part of u for `m`, both in tree order. `m` is flat, and followed by
    /// [`Real::WIDTH`] spare numbers.
    pub fn potential(&self, tree: &Octree, m: &[W::Real]) -> Vec<f64> {
        let mut u = vec![0.0; tree.points().len()];
        parallel::update(&mut tree.by_leaf(&mut u), 16, |leaf, u| {
            let (block, first) =
                (&self.blocks[leaf], tree.cell(tree.leaves()[leaf]).start as usize);
            self.gathered
                .with(|gathered| vectorized!(simd => block.apply(simd, (m, first), gathered, u)));
        });
        u
    }

    pub fn bytes(&self) -> usize {
        let held = |block: &Block<W>| {
            size_of::<Run>() * block.sources.capacity()
                + size_of_val(&block.groups[..])
                + size_of_val(&block.rows[..])
        };
        size_of_val(&self.blocks[..]) + self.blocks.iter().map(held).sum::<usize>()
    }
}

impl<W: Storage> Block<W> {
    fn new(
        elements: &Elements<W::Integrals>,
        sources: Vec<Run>,
        leaf: &Cell,
        scratch: &mut Rows<W::Integrals>,
    ) -> Self {
        let count: usize = sources.iter().map(Run::len).sum();
        let (width, height) = ((3 * count).div_ceil(GROUP), leaf.count as usize);
        let mut groups = vec![W::Group::default(); height * width];
        let mut rows = vec![Row::default(); height];

        let mut targets: Vec<u32> = (leaf.start..leaf.start + leaf.count).collect();
        sort_into_fours(&elements.mesh.points, &mut targets);
        scratch.load(elements, &sources, elements.mesh.points[leaf.start as usize]);
        for targets in targets.chunks(LANES) {
            scratch.fill(elements, targets, width * GROUP);
            for (&target, k) in targets.iter().zip(&mut scratch.rows) {
                let (at, k) = ((target - leaf.start) as usize, &mut k[..width * GROUP]);
                vectorized!(simd => {
                    let scale = largest(simd, k);
                    for (group, columns) in groups[at * width..].iter_mut().zip(k.as_chunks_mut().0) {
                        *group = W::encode(simd, columns, scale.recip());
                    }
                    rows[at].scale = scale * elements.potential_unit();
                    // The m of a vertex in the air means nothing.
                    if elements.is_source(target as usize) {
                        rows[at].lost = sum_by_axis(simd, &k[..3 * count]);
                    }
                });
            }
        }
        Self { sources, width, groups, rows }
    }

    /// `first` is the position of the leaf's first target.
    #[inline(always)]
    fn apply<S: Simd>(
        &self,
        simd: S,
        (m, first): (&[W::Real], usize),
        gathered: &mut Vec<W::Real>,
        u: &mut [f64],
    ) {
        let (own, m) = (&m.as_chunks::<3>().0[first..], self.gather(simd, m, gathered));
        let (row, stride) =
            (|at: usize| &self.groups[at * m.len()..][..m.len()], u.len() / STREAMS);
        for at in 0..stride {
            let ats: [usize; STREAMS] = std::array::from_fn(|stream| at + stream * stride);
            for (at, product) in ats.into_iter().zip(multiply::<S, W, _>(simd, ats.map(row), m)) {
                u[at] = product;
            }
        }
        for (at, u) in u.iter_mut().enumerate().skip(STREAMS * stride) {
            [*u] = multiply::<S, W, _>(simd, [row(at)], m);
        }
        for (u, (Row { scale, lost }, own)) in u.iter_mut().zip(self.rows.iter().zip(own)) {
            let put_back = |axis: usize| f64::from(lost[axis]) * own[axis].into();
            *u = scale * (*u * W::UNIT + put_back(0) + put_back(1) + put_back(2));
        }
    }

    /// Copies whole vectors, past the end of each run. The next run overwrites the excess, and
    /// whatever is left at the end meets the row's zero padding.
    #[inline(always)]
    fn gather<'a, S: Simd, F: Real>(
        &self,
        simd: S,
        m: &[F],
        into: &'a mut Vec<F>,
    ) -> &'a [[F; GROUP]] {
        grow(into, self.width * GROUP + F::WIDTH);
        let mut to = 0;
        for run in &self.sources {
            let (from, len) = (3 * run.start as usize, 3 * run.len());
            for at in (0..len).step_by(F::WIDTH) {
                F::Wide::from_slice(simd, &m[from + at..][..F::WIDTH])
                    .store_slice(&mut into[to + at..][..F::WIDTH]);
            }
            to += len;
        }
        &into.as_chunks().0[..self.width]
    }
}

#[inline(always)]
fn multiply<S: Simd, W: Storage, const ROWS: usize>(
    simd: S,
    rows: [&[W::Group]; ROWS],
    m: &[[W::Real; GROUP]],
) -> [f64; ROWS] {
    let zero = <W::Real as SimdFloatElement>::Native::of(simd, 0.0);
    let (mut sums, lanes) = ([[zero; 2]; ROWS], zero.as_slice().len());
    assert!(rows.iter().all(|row| row.len() == m.len()));
    for (group, m) in m.iter().enumerate() {
        for first in (0..GROUP / 2 / lanes).map(|part| part * lanes) {
            let m = <W::Real as Storage>::decode(simd, m, first);
            for row in 0..ROWS {
                let k = W::decode(simd, &rows[row][group], first);
                sums[row] = [k[0].mul_add(m[0], sums[row][0]), k[1].mul_add(m[1], sums[row][1])];
            }
        }
    }
    let mut u = [0.0; ROWS];
    for row in 0..ROWS {
        u[row] = (sums[row][0] + sums[row][1]).reduce_sum().into();
    }
    u
}

/// The largest size, and never quite zero.
#[inline(always)]
fn largest<S: Simd, F: Real>(simd: S, row: &[F]) -> f64 {
    let mut largest = F::Wide::of(simd, F::TINY);
    for values in row.chunks_exact(F::WIDTH) {
        let size = F::Wide::from_slice(simd, values).abs();
        largest = largest.simd_lt(size).select(size, largest);
    }
    largest.reduce_max().into()
}

#[inline(always)]
fn sum_by_axis<S: Simd, F: Real>(simd: S, row: &[F]) -> [f32; 3] {
    let (fours, rest) = row.as_chunks::<{ 3 * LANES }>();
    let mut lanes = [F::Four::of(simd, 0.0); 3];
    for four in fours {
        for part in 0..3 {
            lanes[part] += F::Four::from_slice(simd, &four[part * LANES..][..LANES]);
        }
    }
    let mut sums = [0.0; 3];
    for (at, &value) in
        [*lanes[0], *lanes[1], *lanes[2]].as_flattened().iter().chain(rest).enumerate()
    {
        sums[at % 3] += value.into() as f32;
    }
    sums
}
