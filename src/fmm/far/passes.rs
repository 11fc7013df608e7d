use std::ops::Range;

use super::harmonics::MAX_STRIDE;
use super::m2l::{Batch, Multipoles, m2l};
use super::{Harmonics, scale};
use crate::fmm::simd::{PerThread, Real};
use crate::fmm::{Cell, CellId, Octree};
use crate::mesh::{Groups, Vec3};

/// The two passes over the tree. Each cell sums in a fixed order, whichever thread takes it.
pub struct Passes<F: Real> {
    harmonics: Harmonics,
    stride: usize,
    scratch: PerThread<(Box<Batch<F>>, Vec<f64>)>,
}

/// Writes a leaf's multipole.
pub type P2m<'a, F> = &'a (dyn Fn(CellId, &mut [F]) + Sync);
/// Turns a leaf's local expansion into the results at its targets.
pub type L2p<'a, F, T> = &'a (dyn Fn(CellId, &[F], &mut [T]) + Sync);

impl<F: Real> Passes<F> {
    pub fn new(harmonics: Harmonics) -> Self {
        let stride = harmonics.stride::<F>();
        Self { harmonics, stride, scratch: PerThread::default() }
    }

    pub fn harmonics(&self) -> &Harmonics {
        &self.harmonics
    }

    /// How many numbers the multipoles of a tree take.
    pub fn multipole_len(&self, tree: &Octree) -> usize {
        self.stride * tree.cells().len()
    }

    /// P2M and M2M: every cell's multipole.
    pub fn upward(&self, tree: &Octree, p2m: P2m<F>) -> Vec<F> {
        let mut multipoles = vec![F::default(); self.multipole_len(tree)];
        let (root, below) = multipoles.split_at_mut(self.stride);
        self.ascend(tree, p2m, 0..1, root, below);
        multipoles
    }

    /// M2L, L2L and L2P: fills `results`, which are in the order of `targets`.
    pub fn downward<T: Send>(
        &self,
        (targets, far): (&Octree, &Groups<CellId>),
        (tree, values): (&Octree, &[F]),
        l2p: L2p<F, T>,
        results: &mut [T],
    ) {
        let multipoles = Multipoles { tree, values };
        Descent { passes: self, targets, far, multipoles, l2p }.visit(0..1, &[], results);
    }

    /// `own` holds the multipoles of `siblings`, and `below` those of their descendants.
    fn ascend(
        &self,
        tree: &Octree,
        p2m: P2m<F>,
        siblings: Range<u32>,
        own: &mut [F],
        below: &mut [F],
    ) {
        if let Some((left, right)) = halves(&siblings) {
            let under_left: u32 = left.clone().map(|id| tree.cell(CellId(id)).descendants).sum();
            let own = own.split_at_mut(self.stride * left.len());
            let below = below.split_at_mut(self.stride * under_left as usize);
            rayon::join(
                || self.ascend(tree, p2m, left, own.0, below.0),
                || self.ascend(tree, p2m, right, own.1, below.1),
            );
            return;
        }
        let id = CellId(siblings.start);
        let cell = tree.cell(id);
        if cell.is_leaf() {
            return p2m(id, own);
        }
        let (children, below) = below.split_at_mut(self.stride * cell.children.len());
        self.ascend(tree, p2m, cell.children.clone(), children, below);
        self.with_scratch(|_, work| {
            for (child, multipole) in cell.child_ids().zip(children.chunks(self.stride)) {
                self.harmonics.m2m(own, multipole, step(tree, cell, tree.cell(child)), work);
            }
        });
    }

    fn with_scratch(&self, job: impl FnOnce(&mut Batch<F>, &mut [f64])) {
        self.scratch.with(|(batch, work)| {
            work.resize(self.harmonics.basis().terms().len(), 0.0);
            job(batch, work);
        });
    }
}

struct Descent<'a, F: Real, T> {
    passes: &'a Passes<F>,
    targets: &'a Octree,
    far: &'a Groups<CellId>,
    multipoles: Multipoles<'a, F>,
    l2p: L2p<'a, F, T>,
}

impl<F: Real, T: Send> Descent<'_, F, T> {
    /// `inherited` is the local expansion of the siblings' parent.
    fn visit(&self, siblings: Range<u32>, inherited: &[F], results: &mut [T]) {
        if let Some((left, right)) = halves(&siblings) {
            let start = |cells: &Range<u32>| self.targets.cell(CellId(cells.start)).start;
            let results = results.split_at_mut((start(&right) - start(&left)) as usize);
            rayon::join(
                || self.visit(left, inherited, results.0),
                || self.visit(right, inherited, results.1),
            );
        } else {
            self.descend(CellId(siblings.start), inherited, results);
        }
    }

    fn descend(&self, id: CellId, inherited: &[F], results: &mut [T]) {
        let Self { passes, targets, far, multipoles, l2p } = *self;
        let cell = targets.cell(id);
        let local = &mut [F::default(); MAX_STRIDE][..passes.stride];
        passes.with_scratch(|batch, work| {
            if let Some(parent) = cell.parent {
                let step = step(targets, targets.cell(parent), cell);
                passes.harmonics.l2l(local, inherited, step, work);
            }
            let target = (cell, scale(targets, cell));
            m2l(&passes.harmonics, local, target, (far.of(id.index()), multipoles), batch);
        });
        if cell.is_leaf() {
            l2p(id, local, results);
        } else {
            self.visit(cell.children.clone(), local, results);
        }
    }
}

/// `None` for a single cell.
fn halves(cells: &Range<u32>) -> Option<(Range<u32>, Range<u32>)> {
    let middle = cells.start.midpoint(cells.end);
    (cells.len() > 1).then_some((cells.start..middle, middle..cells.end))
}

/// The child's centre and scale, in units of the parent's scale.
fn step(tree: &Octree, parent: &Cell, child: &Cell) -> (Vec3, f64) {
    let shrink = scale(tree, parent).recip();
    ((child.center - parent.center) * shrink, scale(tree, child) * shrink)
}
