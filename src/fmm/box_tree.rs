use super::{CellId, Octree, Rule};
use crate::mesh::{Bounds, Vec3};

const BOXES_PER_LEAF: usize = 16;

/// Finds which of many boxes meet a given one.
pub struct BoxTree {
    /// The octree of the boxes' centres.
    tree: Octree,
    /// For each cell, a box around all the boxes whose centres it holds.
    reach: Vec<Bounds>,
}

impl BoxTree {
    /// `boxes` must not be empty.
    pub fn new(boxes: &[Bounds]) -> Self {
        let centers: Vec<Vec3> = boxes.iter().map(Bounds::center).collect();
        let tree = Octree::new(&centers, &[], Rule::Fast, BOXES_PER_LEAF);
        let mut reach = vec![boxes[0]; tree.cells().len()];
        for (id, cell) in tree.cells().iter().enumerate().rev() {
            reach[id] = if cell.is_leaf() {
                union(tree.order()[cell.range()].iter().map(|&index| boxes[index as usize]))
            } else {
                union(cell.child_ids().map(|child| reach[child.index()]))
            };
        }
        Self { tree, reach }
    }

    /// Visits the index of every box that meets `wanted`, and of some of their neighbours.
    pub fn visit(&self, wanted: Bounds, each: &mut dyn FnMut(usize)) {
        self.descend(CellId::ROOT, wanted, each);
    }

    fn descend(&self, id: CellId, wanted: Bounds, each: &mut dyn FnMut(usize)) {
        let cell = self.tree.cell(id);
        if !self.reach[id.index()].meets(wanted) {
            return;
        }
        if cell.is_leaf() {
            self.tree.order()[cell.range()].iter().for_each(|&index| each(index as usize));
        }
        cell.child_ids().for_each(|child| self.descend(child, wanted, each));
    }
}

fn union(boxes: impl Iterator<Item = Bounds>) -> Bounds {
    let both = |a: Bounds, b: Bounds| Bounds { min: a.min.min(b.min), max: a.max.max(b.max) };
    boxes.reduce(both).expect("no cell is empty")
}
