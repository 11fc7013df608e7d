use crate::fmm::{Cell, CellId, Decision, Decisions, Mac, Octree};
use crate::mesh::Vec3;
use crate::parallel;

/// Barnes and Hut's tree code, on the FMM's tree and with its MAC. Each target is a single point,
/// which walks the tree by itself and sums each far cell's series there (M2P).
pub struct BarnesHut<'a> {
    tree: &'a Octree,
    mac: Mac,
}

impl<'a> BarnesHut<'a> {
    pub fn new(Decisions { tree, mac, .. }: &'a Decisions) -> Self {
        Self { tree, mac: *mac }
    }

    pub fn far_cells(&self, x: Vec3) -> Vec<CellId> {
        let mut far = Vec::new();
        self.walk(x, CellId::ROOT, &mut |id, _, decision| {
            far.extend((decision == Decision::M2L).then_some(id));
        });
        far
    }

    /// Over all targets: the near pairs of points, and the M2P.
    pub fn count(&self) -> [u64; 2] {
        let of_target = |&x: &Vec3| {
            let [mut near, mut far] = [0, 0];
            self.walk(x, CellId::ROOT, &mut |_, cell, decision| match decision {
                Decision::P2P => near += u64::from(cell.count),
                _ => far += 1,
            });
            [near, far]
        };
        let counts: Vec<[u64; 2]> = parallel::map_each(self.tree.points(), 256, of_target);
        [0, 1].map(|kind| counts.iter().map(|own| own[kind]).sum())
    }

    fn walk(&self, x: Vec3, id: CellId, visit: &mut dyn FnMut(CellId, &Cell, Decision)) {
        let cell = self.tree.cell(id);
        if cell.source_radius < self.mac.theta * x.distance(cell.center) {
            visit(id, cell, Decision::M2L);
        } else if cell.is_leaf() {
            visit(id, cell, Decision::P2P);
        } else {
            cell.child_ids().for_each(|child| self.walk(x, child, visit));
        }
    }
}
