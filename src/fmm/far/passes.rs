use std::ops::Range;

use super::harmonics::MAX_STRIDE;
use super::m2l::Batch;
use super::shifts::Shifter;
use super::{FarLists, Harmonics, SourceKind};
use crate::cancel;
use crate::fmm::simd::{PerThread, Real};
use crate::fmm::{CellId, Octree};
use crate::parallel;

/// The two passes over the tree. Each cell sums in a fixed order, whichever thread takes it.
/// Both stop short when they are cancelled.
pub struct Passes<F: Real> {
    harmonics: Harmonics,
    sources: SourceKind,
    stride: usize,
    scratch: PerThread<Scratch<F>>,
}

type Scratch<F> = (Box<Batch<F>>, Box<Shifter<F>>);

/// Writes a leaf's multipole.
pub type P2m<'a, F> = &'a (dyn Fn(CellId, &mut [F]) + Sync);
/// Turns a leaf's local expansion into the results at its targets.
pub type L2p<'a, F, T> = &'a (dyn Fn(CellId, &[F], &mut [T]) + Sync);

impl<F: Real> Passes<F> {
    pub fn new(harmonics: Harmonics, sources: SourceKind) -> Self {
        let stride = harmonics.stride();
        Self { harmonics, sources, stride, scratch: PerThread::default() }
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
        (targets, far): (&Octree, &FarLists<F>),
        multipoles: &[F],
        l2p: L2p<F, T>,
        results: &mut [T],
    ) {
        let root = &mut [F::default(); MAX_STRIDE][..self.stride];
        Descent { passes: self, targets, far, multipoles, l2p }.visit(0..1, root, results);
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
            parallel::join(
                || self.ascend(tree, p2m, left, own.0, below.0),
                || self.ascend(tree, p2m, right, own.1, below.1),
            );
            return;
        }
        if cancel::is_requested() {
            return;
        }
        let id = CellId(siblings.start);
        let cell = tree.cell(id);
        if cell.is_leaf() {
            return p2m(id, own);
        }
        let (children, below) = below.split_at_mut(self.stride * cell.children.len());
        self.ascend(tree, p2m, cell.children.clone(), children, below);
        self.scratch.with(|(_, shifter)| shifter.m2m(&self.harmonics, (tree, cell), own, children));
    }
}

struct Descent<'a, F: Real, T> {
    passes: &'a Passes<F>,
    targets: &'a Octree,
    far: &'a FarLists<F>,
    multipoles: &'a [F],
    l2p: L2p<'a, F, T>,
}

impl<F: Real, T: Send> Descent<'_, F, T> {
    /// `locals` holds what each of the siblings has inherited.
    fn visit(&self, siblings: Range<u32>, locals: &mut [F], results: &mut [T]) {
        let Self { passes, targets, far, multipoles, l2p } = *self;
        if let Some((left, right)) = halves(&siblings) {
            let start = |cells: &Range<u32>| targets.cell(CellId(cells.start)).start;
            let results = results.split_at_mut((start(&right) - start(&left)) as usize);
            let locals = locals.split_at_mut(passes.stride * left.len());
            parallel::join(
                || self.visit(left, locals.0, results.0),
                || self.visit(right, locals.1, results.1),
            );
            return;
        }
        if cancel::is_requested() {
            return;
        }
        let (id, order) = (CellId(siblings.start), passes.harmonics.basis().order());
        passes
            .scratch
            .with(|(batch, _)| batch.m2l((order, passes.sources), locals, far.of(id), multipoles));
        if targets.cell(id).is_leaf() {
            l2p(id, locals, results);
        } else {
            self.hand_down(id, locals, results);
        }
    }

    /// Apart from `visit`, so that only this frame carries the children's expansions.
    #[inline(never)]
    fn hand_down(&self, id: CellId, local: &[F], results: &mut [T]) {
        let (passes, cell) = (self.passes, self.targets.cell(id));
        let children = &mut [F::default(); 8 * MAX_STRIDE][..cell.children.len() * passes.stride];
        passes.scratch.with(|(_, shifter)| {
            shifter.l2l(&passes.harmonics, (self.targets, cell), local, children);
        });
        self.visit(cell.children.clone(), children, results);
    }
}

/// `None` for a single cell.
fn halves(cells: &Range<u32>) -> Option<(Range<u32>, Range<u32>)> {
    let middle = cells.start.midpoint(cells.end);
    (cells.len() > 1).then_some((cells.start..middle, middle..cells.end))
}
