use serde::Serialize;

use crate::fmm::{CellId, Octree};
use crate::mesh::Vec3;
use crate::solver::Body;

/// Why a cell's source radius is more than its vertices need: their hat functions reach to the far
/// corners of their tetrahedra.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Overhang {
    /// The point that sets the source radius, before any change by the adaptive rule.
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub furthest: Vec3,
    /// How many tetrahedra have corners both in the cell and outside it.
    pub count: usize,
    /// The first `setting` of `tets` reach the source radius.
    pub setting: usize,
    /// Up to [`Self::MOST_TETS`] of them, those that reach furthest first.
    #[cfg_attr(test, ts(type = "Array<Array<Vec3>>"))]
    pub tets: Vec<[Vec3; 4]>,
}

impl Overhang {
    pub const MOST_TETS: usize = 2000;

    /// `tets` are those that the tree was built with.
    pub fn of(body: &Body, tets: &[[u32; 4]], tree: &Octree, cell: CellId) -> Self {
        let cell = tree.cell(cell);
        let is_own = |&v: &u32| cell.range().contains(&(tree.positions()[v as usize] as usize));
        let furthest = |points: &[Vec3]| {
            let reaches = points.iter().map(|&point| (point.distance(cell.center), point));
            reaches.fold((0.0, cell.center), |a, b| if b.0 > a.0 { b } else { a })
        };
        let straddles = |tet: &&[u32; 4]| tet.iter().any(is_own) && !tet.iter().all(is_own);
        let corners = tets.iter().filter(straddles).map(|&tet| body.tet(tet).0);
        let mut found: Vec<(f64, [Vec3; 4])> = corners.map(|tet| (furthest(&tet).0, tet)).collect();
        found.sort_by(|a, b| b.0.total_cmp(&a.0));
        let count = found.len();
        found.truncate(Self::MOST_TETS);

        let own = furthest(&tree.points()[cell.range()]);
        let beyond = found.first().map(|(_, tet)| furthest(tet)).filter(|outer| outer.0 >= own.0);
        Self {
            furthest: beyond.unwrap_or(own).1,
            count,
            setting: found.partition_point(|tet| tet.0 >= cell.reach * (1.0 - 1e-9)),
            tets: found.into_iter().map(|(_, tet)| tet).collect(),
        }
    }
}
