use super::report::Stopwatch;
use super::{Body, Holding, Stage};
use crate::fmm::Decisions;
use crate::fmm::far::{FarLists, Harmonics, LeafMatrices, LeafSources, Passes, SourceKind};
use crate::fmm::simd::Real;
use crate::mesh::Vec3;

/// P2M, M2M, M2L, L2L and L2P, planned for one tree.
pub struct FarField<F: Real> {
    pub decisions: Decisions,
    passes: Passes<F>,
    leaves: LeafMatrices<F>,
    lists: FarLists<F>,
}

impl<F: Real> FarField<F> {
    /// The bytes that [`Self::new`] and a solve will allocate.
    pub fn estimate(decisions: &Decisions, order: usize) -> u64 {
        let (harmonics, tree) = (Harmonics::new(order), &decisions.tree);
        let multipoles = (harmonics.stride() * size_of::<F>()) as u64 * tree.cells().len() as u64;
        LeafMatrices::<F>::estimate(order, tree.points().len())
            + multipoles
            + FarLists::<F>::estimate(tree.cells().len(), decisions.interactions.m2l_pairs())
    }

    pub fn new(body: &Body, sources: LeafSources, decisions: Decisions, order: usize) -> Self {
        let harmonics = Harmonics::new(order);
        let unit = body.weights().iter().sum::<f64>() / body.size().powi(2);
        let leaves = LeafMatrices::new(order, &decisions.tree, sources, unit);
        let lists = FarLists::new(&decisions.tree, &decisions.tree, &decisions.interactions.far);
        Self { decisions, passes: Passes::new(harmonics, SourceKind::Dipoles), leaves, lists }
    }

    /// `m` flat and in tree order, with a vector's worth of zeros to spare.
    pub fn flatten(&self, m: &[Vec3]) -> Vec<F> {
        let mut flat = vec![F::default(); 3 * m.len() + F::WIDTH];
        for (flat, &vertex) in flat.as_chunks_mut().0.iter_mut().zip(self.decisions.tree.order()) {
            *flat = m[vertex as usize].to_array().map(F::of);
        }
        flat
    }

    /// The far part of u, in tree order, from [`Self::flatten`]'s result.
    pub fn potential(&self, m: &[F], watch: &mut Stopwatch) -> Vec<f64> {
        let tree = &self.decisions.tree;
        let multipoles = self
            .passes
            .upward(tree, &|leaf, multipole| self.leaves.p2m(tree.cell(leaf), m, multipole));
        watch.lap(Stage::Upward);

        let mut u = vec![0.0; tree.points().len()];
        let l2p = |leaf, local: &[F], u: &mut [f64]| self.leaves.l2p(tree.cell(leaf), local, u);
        self.passes.downward((tree, &self.lists), &multipoles, &l2p, &mut u);
        watch.lap(Stage::Downward);
        u
    }

    pub fn storage(&self) -> Vec<Holding> {
        let Decisions { tree, interactions, .. } = &self.decisions;
        vec![
            Holding { name: "P2M and L2P matrices", bytes: self.leaves.bytes() },
            Holding { name: "Multipoles", bytes: self.passes.multipole_len(tree) * size_of::<F>() },
            Holding {
                name: "Octree and lists",
                bytes: tree.bytes() + interactions.bytes() + self.lists.bytes(),
            },
        ]
    }
}
