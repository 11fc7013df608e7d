use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::{CellId, Decision, Mac, Octree, Side};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Pair {
    pub target: CellId,
    pub source: CellId,
}

/// One call of the paper's `Interact`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    pub pair: Pair,
    pub decision: Decision,
}

/// The paper's stack-based dual tree traversal, a step at a time.
///
/// The first step decides the pair of roots, which the paper pushes unasked: a root may be a leaf.
/// A clone is a checkpoint.
#[derive(Clone, Debug)]
pub struct Traversal<'a> {
    targets: &'a Octree,
    sources: &'a Octree,
    mac: Mac,
    stack: Vec<(Pair, Side)>,
    /// The pair last popped, and the children of its opened side that are still to interact.
    opened: Option<(Pair, Side)>,
    children: Range<u32>,
}

impl<'a> Traversal<'a> {
    pub fn new(targets: &'a Octree, sources: &'a Octree, mac: Mac) -> Self {
        Self { targets, sources, mac, stack: Vec::new(), opened: None, children: 0..1 }
    }

    /// The pairs that wait to be split, and which side of each will open. The top is last.
    pub fn stack(&self) -> &[(Pair, Side)] {
        &self.stack
    }

    /// The pair whose split gave the latest step. `None` for the roots.
    pub fn opened(&self) -> Option<(Pair, Side)> {
        self.opened
    }

    #[inline]
    fn pop(&mut self) -> Option<()> {
        let (pair, side) = self.stack.pop()?;
        self.opened = Some((pair, side));
        self.children = match side {
            Side::Target => self.targets.cell(pair.target).children.clone(),
            Side::Source => self.sources.cell(pair.source).children.clone(),
        };
        Some(())
    }

    #[inline]
    fn interact(&mut self, pair: Pair) -> Step {
        let decision =
            self.mac.decide(self.targets.cell(pair.target), self.sources.cell(pair.source));
        if let Decision::Split(side) = decision {
            self.stack.push((pair, side));
        }
        Step { pair, decision }
    }
}

impl Iterator for Traversal<'_> {
    type Item = Step;

    #[inline]
    fn next(&mut self) -> Option<Step> {
        if self.children.is_empty() {
            self.pop()?;
        }
        let child = CellId(self.children.next()?);
        Some(self.interact(match self.opened {
            None => Pair { target: child, source: child },
            Some((pair, Side::Target)) => Pair { target: child, ..pair },
            Some((pair, Side::Source)) => Pair { source: child, ..pair },
        }))
    }
}
