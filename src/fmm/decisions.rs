use super::{CellId, Decision, Mac, Octree, Pair, Traversal};
use crate::cancel::{self, Cancelled};
use crate::mesh::Groups;

/// Why a traversal did not come to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unfinished {
    /// The lists of cell pairs would outgrow the memory.
    TooManyPairs {
        limit: usize,
    },
    Cancelled,
}

impl From<Cancelled> for Unfinished {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

/// The source cells of each target cell, in the order in which the traversal met them.
#[derive(Clone, Debug, PartialEq)]
pub struct Interactions {
    pub far: Groups<CellId>,
    /// Between leaves only.
    pub near: Groups<CellId>,
    /// How many pairs of vertices the near lists hold.
    pub near_pairs: u64,
}

impl Interactions {
    pub const MAX_PAIRS: usize = if usize::BITS == 32 { 1 << 25 } else { 1 << 29 };

    pub fn new(targets: &Octree, sources: &Octree, mac: Mac) -> Result<Self, Unfinished> {
        let (mut far, mut near) = (Vec::new(), Vec::new());
        for step in Traversal::new(targets, sources, mac) {
            match step.decision {
                Decision::M2L => far.push(step.pair),
                Decision::P2P => near.push(step.pair),
                Decision::Split(_) if far.len() + near.len() > Self::MAX_PAIRS => {
                    return Err(Unfinished::TooManyPairs { limit: Self::MAX_PAIRS });
                }
                Decision::Split(_) => cancel::check()?,
            }
        }
        let vertex_pairs = |pair: &Pair| {
            u64::from(targets.cell(pair.target).count) * u64::from(sources.cell(pair.source).count)
        };
        let near_pairs = near.iter().map(vertex_pairs).sum();
        let by_target = |pairs: Vec<Pair>| {
            let keyed = pairs.iter().map(|pair| (pair.target.index(), pair.source));
            Groups::collect(targets.cells().len(), keyed)
        };
        Ok(Self { far: by_target(far), near: by_target(near), near_pairs })
    }

    pub fn m2l_pairs(&self) -> u64 {
        self.far.items().len() as u64
    }

    pub fn bytes(&self) -> usize {
        self.far.bytes() + self.near.bytes()
    }
}

/// Everything that the method decides before it computes an integral.
#[derive(Clone, Debug, PartialEq)]
pub struct Decisions {
    pub tree: Octree,
    pub mac: Mac,
    pub interactions: Interactions,
}

/// All that acts on one vertex.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sources {
    pub near: Vec<CellId>,
    /// The vertex's leaf or one of its ancestors, and the source cell that acts on it.
    pub far: Vec<(CellId, CellId)>,
}

impl Decisions {
    /// Walks the tree against itself.
    pub fn new(tree: Octree, mac: Mac) -> Result<Self, Unfinished> {
        let interactions = Interactions::new(&tree, &tree, mac)?;
        Ok(Self { tree, mac, interactions })
    }

    /// The very traversal that gave the lists, from its start.
    pub fn traversal(&self) -> Traversal<'_> {
        Traversal::new(&self.tree, &self.tree, self.mac)
    }

    pub fn sources_of(&self, vertex: usize) -> Sources {
        let leaf = self.tree.leaf_of(vertex);
        let far = self.tree.ancestors(leaf).flat_map(|target| {
            self.interactions.far.of(target.index()).iter().map(move |&source| (target, source))
        });
        Sources { near: self.interactions.near.of(leaf.index()).to_vec(), far: far.collect() }
    }
}
