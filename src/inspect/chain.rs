use serde::Serialize;

use super::{ErrorAnalysis, InspectError, check};
use crate::fmm::taylor::{Basis, degree, l2l, l2p, m2l, m2m, m2p};
use crate::fmm::{CellId, far};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum Operator {
    P2M,
    M2M,
    M2L,
    L2L,
    L2P,
    P2P,
}

/// How one source vertex's m becomes potential at one target vertex.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Chain {
    /// The pair of cells that carries it: target and source.
    pub pair: [u32; 2],
    pub exact: f64,
    /// A single P2P if the pair is near.
    pub links: Vec<Link>,
    /// The powers of x, y and z that each coefficient belongs to, lowest degree first.
    pub terms: Vec<[usize; 3]>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "ChainLink"))]
pub struct Link {
    pub operator: Operator,
    /// The cell that holds the expansion afterwards. For L2P and P2P, the target's leaf.
    pub cell: u32,
    /// The potential at the target, if this expansion were evaluated there.
    pub value: f64,
    /// All as potentials, with r the cell's source radius: M_n / r^(|n| + 1), or L_n r^|n| / n!.
    /// For L2P, each term's share of `value`.
    pub coefficients: Vec<f64>,
}

impl ErrorAnalysis<'_> {
    pub fn chain(&self, target: u32, source: u32) -> Result<Chain, InspectError> {
        let tree = self.tree();
        check("vertex", target.max(source), tree.points().len())?;
        let [to, from] = [target, source].map(|vertex| tree.positions()[vertex as usize] as usize);
        let [target_leaf, source_leaf] = [target, source].map(|v| tree.leaf_of(v as usize));
        let x = tree.points()[to];
        let exact = self.sources(from..from + 1).at(x)[0];
        let mut far = self.decisions.sources_of(target as usize).far.into_iter();
        let Some((receiver, sender)) = far.find(|pair| tree.cell(pair.1).range().contains(&from))
        else {
            let (operator, cell) = (Operator::P2P, target_leaf.0);
            let links = vec![Link { operator, cell, value: exact, coefficients: Vec::new() }];
            return Ok(Chain { pair: [cell, source_leaf.0], exact, links, terms: Vec::new() });
        };

        let basis = Basis::new(self.plan.settings().order);
        let center = |cell: CellId| tree.cell(cell).center;
        // The cells from a leaf up to `top`.
        let path = |leaf, top| -> Vec<CellId> {
            tree.ancestors(leaf).take_while(|&cell| cell != top).chain([top]).collect()
        };
        let mut links = Vec::new();
        let mut note = |operator, cell: CellId, expansion: &[f64]| {
            let (offset, radius) = (x - center(cell), far::scale(tree, tree.cell(cell)));
            let (value, weights) = match operator {
                Operator::P2M | Operator::M2M => {
                    let weights = basis.terms().iter().map(|&n| radius.powi(-1 - degree(n) as i32));
                    (m2p(&basis, expansion, offset), weights.collect())
                }
                Operator::L2P => (l2p(&basis, expansion, offset), basis.powers(offset)),
                _ => (l2p(&basis, expansion, offset), basis.powers([radius; 3].into())),
            };
            let coefficients =
                expansion.iter().zip(weights).map(|(c, weight)| c * weight).collect();
            links.push(Link { operator, cell: cell.0, value, coefficients });
        };

        let mut multipole = self.multipole_of(from, &basis, center(source_leaf));
        note(Operator::P2M, source_leaf, &multipole);
        for &[child, parent] in path(source_leaf, sender).array_windows() {
            let below = std::mem::replace(&mut multipole, basis.zeros());
            m2m(&mut multipole, &basis, &below, center(child) - center(parent));
            note(Operator::M2M, parent, &multipole);
        }
        let mut local = basis.zeros();
        m2l(&mut local, &basis, &multipole, center(receiver) - center(sender));
        note(Operator::M2L, receiver, &local);
        for &[child, parent] in path(target_leaf, receiver).array_windows().rev() {
            let above = std::mem::replace(&mut local, basis.zeros());
            l2l(&mut local, &basis, &above, center(child) - center(parent));
            note(Operator::L2L, child, &local);
        }
        note(Operator::L2P, target_leaf, &local);
        Ok(Chain { pair: [receiver.0, sender.0], exact, links, terms: basis.terms().to_vec() })
    }
}
