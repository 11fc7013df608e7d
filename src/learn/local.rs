use serde::Serialize;

use super::{LearnError, check_mesh};
use crate::fmm::taylor::{Basis, l2l, l2p, m2l, p2m};
use crate::fmm::{CellId, Pair};
use crate::mesh::Vec3;
use crate::solver::{Field, Magnetization, Plan};

/// One cell's local expansion, after some of its far cells have added to it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct LocalExpansion {
    /// The far cells of this cell and of its ancestors, in the order in which they add: largest first.
    pub far: Vec<CellId>,
    /// At each point: the potential of the far cells that have added, and the polynomial.
    pub exact: Vec<f64>,
    pub polynomial: Vec<f64>,
    /// The polynomial's value at the cell's centre, and its slopes there along x and y.
    pub leading: [f64; 3],
}

impl LocalExpansion {
    pub fn of(
        plan: &Plan,
        m: &[Vec3],
        (target, added): (CellId, usize),
        points: &[Vec3],
    ) -> Result<Self, LearnError> {
        let (body, decisions) = (plan.body(), plan.decisions().ok_or(LearnError::NoTree)?);
        check_mesh(body)?;
        let tree = &decisions.tree;
        let center = tree.cells().get(target.index()).ok_or(LearnError::NoTree)?.center;
        let far_pairs = |target: CellId| {
            let sources = decisions.interactions.far.of(target.index());
            sources.iter().map(move |&source| Pair { target, source })
        };
        let mut pairs: Vec<_> = tree.ancestors(target).flat_map(far_pairs).collect();
        pairs.sort_by_key(|pair| (tree.cell(pair.source).level, pair.source));

        let basis = Basis::new(plan.settings().order);
        let (mut local, mut far_m) = (basis.zeros(), vec![Vec3::ZERO; m.len()]);
        for pair in pairs.iter().take(added) {
            let (receiver, source) = (tree.cell(pair.target), tree.cell(pair.source));
            let (mut multipole, mut received) = (basis.zeros(), basis.zeros());
            for (&corners, &ms) in body.magnetic_tets().iter().zip(body.ms()) {
                for (corner, vertex) in
                    corners.map(|vertex| vertex as usize).into_iter().enumerate()
                {
                    if source.range().contains(&(tree.positions()[vertex] as usize)) {
                        let tet = body.tet(corners);
                        p2m(&mut multipole, &basis, source.center, &tet, corner, ms * m[vertex]);
                        far_m[vertex] = m[vertex];
                    }
                }
            }
            m2l(&mut received, &basis, &multipole, receiver.center - source.center);
            l2l(&mut local, &basis, &received, center - receiver.center);
        }
        let exact = Field::exact(body, &Magnetization::continuous(far_m), false).at(points)?;
        Ok(Self {
            far: pairs.iter().map(|pair| pair.source).collect(),
            exact: exact.iter().map(|probe| probe.u).collect(),
            polynomial: points.iter().map(|x| l2p(&basis, &local, x - center)).collect(),
            leading: [local[0], local[1], local[2]],
        })
    }
}
