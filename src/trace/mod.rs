//! The trace file: any tree code's points, cells and pairs, to be shown, audited and compared.

mod audit; // what is wrong with a trace
mod compare; // which pairs differ between two traces
mod coverage; // where pairs of points are not covered exactly once
mod finding; // one fault, and how it is told
mod naming; // from faulty blocks of points back to cells
mod read; // JSON to a checked trace
mod write; // a trace to JSON

use std::ops::Range;

use serde::{Deserialize, Serialize};

pub use audit::Audit;
pub use compare::{Change, Comparison, DifferentPoints, Transition};
pub use finding::{Fault, Finding};
pub use read::TraceError;

use crate::fmm::{CellId, Decisions};
use crate::mesh::{Bounds, Groups, Vec3};

pub const FORMAT: &str = "tetrapole-trace";
pub const VERSION: u32 = 1;

/// Every index is in range and no cell is its own ancestor. Nothing else is promised: cells come
/// in any order, under any number of roots, and may be empty or overlap.
#[derive(Clone, Debug, PartialEq)]
pub struct Trace {
    pub theta: f64,
    /// In tree order.
    pub points: Vec<Vec3>,
    pub cells: Vec<Cell>,
    /// Target and source.
    pub far: Vec<[u32; 2]>,
    pub near: Vec<[u32; 2]>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(expecting = "an object with parent, start, count, center and two radii")]
pub struct Cell {
    // Naming the function makes the key required, so that a misspelt one is not a root.
    #[serde(deserialize_with = "Option::deserialize")]
    pub parent: Option<u32>,
    pub start: u32,
    pub count: u32,
    pub center: Vec3,
    pub source_radius: f64,
    pub target_radius: f64,
    /// The box to draw, if not the one around the cell's points.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bounds: Option<Bounds>,
    #[serde(skip)]
    pub level: u32,
}

/// Which list a pair is in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum List {
    #[default]
    Far,
    Near,
}

/// A pair and its place in the file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "ListEntry"))]
pub struct Entry {
    pub list: List,
    pub index: u32,
    pub target: u32,
    pub source: u32,
}

/// What a trace asks of a solver.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Work {
    pub points: usize,
    pub cells: usize,
    pub m2l_pairs: usize,
    /// Pairs of cells.
    pub p2p_pairs: usize,
    /// Pairs of points.
    pub near_pairs: u64,
}

impl Cell {
    pub fn end(&self) -> u32 {
        self.start + self.count
    }

    pub fn range(&self) -> Range<usize> {
        self.start as usize..self.end() as usize
    }

    pub fn holds(&self, points: &Range<u32>) -> bool {
        self.start <= points.start && points.end <= self.end()
    }

    pub fn meets(&self, points: &Range<u32>) -> bool {
        self.start.max(points.start) < self.end().min(points.end)
    }

    pub fn span(&self) -> Range<u32> {
        self.start..self.end()
    }
}

impl Trace {
    /// The solver's own tree and lists, with the same cell numbers.
    pub fn of(Decisions { tree, mac, interactions }: &Decisions) -> Self {
        let cell = |cell: &crate::fmm::Cell| Cell {
            parent: cell.parent.map(|parent| parent.0),
            start: cell.start,
            count: cell.count,
            center: cell.center,
            source_radius: cell.source_radius,
            target_radius: cell.target_radius,
            bounds: Some(cell.bounds),
            level: cell.level,
        };
        let pairs = |lists: &Groups<CellId>| {
            let mut pairs = Vec::with_capacity(lists.items().len());
            for target in 0..tree.cells().len() {
                pairs.extend(lists.of(target).iter().map(|source| [target as u32, source.0]));
            }
            pairs
        };
        Self {
            theta: mac.theta,
            points: tree.points().to_vec(),
            cells: tree.cells().iter().map(cell).collect(),
            far: pairs(&interactions.far),
            near: pairs(&interactions.near),
        }
    }

    pub fn cell(&self, index: u32) -> &Cell {
        &self.cells[index as usize]
    }

    pub fn list(&self, list: List) -> &[[u32; 2]] {
        match list {
            List::Far => &self.far,
            List::Near => &self.near,
        }
    }

    pub fn entries_of(&self, list: List) -> impl Iterator<Item = Entry> + Clone + '_ {
        let numbered = self.list(list).iter().zip(0..);
        numbered.map(move |(&[target, source], index)| Entry { list, index, target, source })
    }

    /// The far pairs, then the near ones.
    pub fn entries(&self) -> impl Iterator<Item = Entry> + Clone + '_ {
        self.entries_of(List::Far).chain(self.entries_of(List::Near))
    }

    /// The entries that cover a pair of points: exactly one, in a sound trace.
    pub fn covering(&self, target: u32, source: u32) -> impl Iterator<Item = Entry> + '_ {
        let holds = |cell, point| self.cell(cell).span().contains(&point);
        self.entries().filter(move |e| holds(e.target, target) && holds(e.source, source))
    }

    /// The two radii's sum, and the distance between the centres.
    pub fn separation(&self, target: u32, source: u32) -> (f64, f64) {
        let (target, source) = (self.cell(target), self.cell(source));
        (target.target_radius + source.source_radius, target.center.distance(source.center))
    }

    /// How many pairs of points a pair of cells stands for.
    pub fn area(&self, target: u32, source: u32) -> u64 {
        u64::from(self.cell(target).count) * u64::from(self.cell(source).count)
    }

    pub fn bounds(&self, cell: &Cell) -> Bounds {
        cell.bounds.unwrap_or_else(|| match &self.points[cell.range()] {
            [] => Bounds::around([cell.center]),
            points => Bounds::around(points.iter().copied()),
        })
    }

    pub fn work(&self) -> Work {
        let areas = self.near.iter().map(|&[target, source]| self.area(target, source));
        Work {
            points: self.points.len(),
            cells: self.cells.len(),
            m2l_pairs: self.far.len(),
            p2p_pairs: self.near.len(),
            near_pairs: areas.fold(0, u64::saturating_add),
        }
    }

    /// The sources of each target in one list.
    fn by_target(&self, list: List) -> Groups<u32> {
        let keyed = self.list(list).iter().map(|&[target, source]| (target as usize, source));
        Groups::collect(self.cells.len(), keyed)
    }
}

impl std::fmt::Display for List {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(if *self == Self::Far { "far" } else { "near" })
    }
}

impl std::fmt::Display for Entry {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{}[{}] = [{}, {}]", self.list, self.index, self.target, self.source)
    }
}
