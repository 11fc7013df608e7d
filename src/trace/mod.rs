//! The trace file: any tree code's points, cells and pairs, to be shown, audited and compared.

mod audit; // what is wrong with a trace
mod cell; // a cell, as runs of points
mod compare; // which pairs differ between two traces
mod coverage; // where pairs of points are not covered exactly once
mod finding; // one fault, and how it is told
mod groups; // faults that are likely to have one cause
mod naming; // from faulty blocks of points back to cells
mod profile; // what is slow
mod read; // JSON to a checked trace
mod rule; // a list's rule, tried on a pair
mod write; // a trace to JSON

use std::ops::Range;

use serde::{Deserialize, Serialize};

pub use audit::Audit;
pub use cell::Cell;
pub use compare::{Change, Comparison, DifferentPoints, Parting, Transition};
pub use finding::{Fault, Finding};
pub use groups::Group;
pub use profile::{ListWork, Profile, Work};
pub use read::TraceError;
pub use rule::RuleTest;

use crate::fmm::{self, CellId, Decision, Decisions, Side};
use crate::magnetization::Inequality;
use crate::mesh::{Bounds, Groups, Vec3};

pub const FORMAT: &str = "tetrapole-trace";

/// Every index is in range and no cell is its own ancestor. Nothing else is promised: cells come
/// in any order, under any number of roots, and may be empty or overlap.
///
/// Where the sources have a tree of their own, their points and cells follow the targets'.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Trace {
    /// In tree order.
    pub points: Vec<Vec3>,
    /// The file's number of each point, unless the file has them in tree order too.
    pub order: Option<Vec<u32>>,
    pub cells: Vec<Cell>,
    /// Both are 0 if one tree serves as both.
    pub first_source: u32,
    pub first_source_cell: u32,
    pub lists: Vec<List>,
    /// The theta of a version 1 trace, which has a near list and a far list whose rule is the MAC.
    pub theta: Option<f64>,
    /// The decisions in order, if the file has them.
    pub steps: Vec<Step>,
    /// By the file's number of each target, its value and the exact one or NaN; or nothing.
    pub values: Vec<[f64; 2]>,
}

/// Pairs of cells that the code treats alike.
#[derive(Clone, Debug, PartialEq)]
pub struct List {
    pub name: String,
    pub kind: Kind,
    pub accept: Vec<Inequality>,
    /// Target and source.
    pub pairs: Vec<[u32; 2]>,
    /// In a mutual list, the last of `pairs` are the reverses of these.
    pub reversed: Vec<u32>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "ListKind"))]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    P2p,
    #[default]
    M2l,
    M2p,
    P2l,
}

/// A pair and its place in the file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "ListEntry"))]
pub struct Entry {
    pub list: u8,
    /// The kind of the entry's list, unless the entry is the reverse of an M2P or a P2L pair.
    pub kind: Kind,
    pub is_reversed: bool,
    pub index: u32,
    pub target: u32,
    pub source: u32,
}

/// What a traversal does with a pair of cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    Far,
    Near,
    SplitTarget,
    SplitSource,
    /// Both sides, or one that the trace does not name.
    Split,
}

/// A pair of cells and what becomes of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Decided"))]
pub struct Step {
    pub target: u32,
    pub source: u32,
    pub verdict: Verdict,
    /// The one that takes the pair, unless it is split.
    pub list: Option<u8>,
}

impl Step {
    /// One of the solver's own.
    pub fn new(pair: fmm::Pair, decision: Decision) -> Self {
        let (verdict, list) = match decision {
            Decision::M2L => (Verdict::Far, Some(0)),
            Decision::P2P => (Verdict::Near, Some(1)),
            Decision::Split(Side::Target) => (Verdict::SplitTarget, None),
            Decision::Split(Side::Source) => (Verdict::SplitSource, None),
        };
        Self { target: pair.target.0, source: pair.source.0, verdict, list }
    }
}

impl Verdict {
    pub fn word(self) -> &'static str {
        ["far", "near", "split-target", "split-source", "split"][self as usize]
    }
}

impl Entry {
    pub fn is_far(&self) -> bool {
        self.kind != Kind::P2p
    }
}

impl Trace {
    /// One tree with a far and a near list, as in version 1.
    pub fn with_theta(
        theta: f64,
        points: Vec<Vec3>,
        cells: Vec<Cell>,
        [far, near]: [Vec<[u32; 2]>; 2],
    ) -> Self {
        let list = |name: &str, kind, accept, pairs| List {
            name: name.into(),
            kind,
            accept,
            pairs,
            reversed: Vec::new(),
        };
        let mac = Inequality::parse(&format!("rt + rs < {theta:?} * d"), &rule::VARIABLES);
        let lists = vec![
            list("far", Kind::M2l, Vec::from_iter(mac), far),
            list("near", Kind::P2p, Vec::new(), near),
        ];
        Self { points, cells, lists, theta: Some(theta), ..Self::default() }
    }

    /// The solver's own tree and lists, with the same cell numbers.
    pub fn of(Decisions { tree, mac, interactions }: &Decisions) -> Self {
        let cell = |cell: &fmm::Cell| Cell {
            parent: cell.parent.map(|parent| parent.0),
            start: cell.start,
            count: cell.count,
            center: cell.center,
            source_radius: cell.source_radius,
            target_radius: cell.target_radius,
            bounds: Some(cell.bounds),
            level: cell.level,
            ..Cell::default()
        };
        let pairs = |lists: &Groups<CellId>| {
            let mut pairs = Vec::with_capacity(lists.items().len());
            for target in 0..tree.cells().len() {
                pairs.extend(lists.of(target).iter().map(|source| [target as u32, source.0]));
            }
            pairs
        };
        let lists = [&interactions.far, &interactions.near].map(pairs);
        let cells = tree.cells().iter().map(cell).collect();
        Self::with_theta(mac.theta, tree.points().to_vec(), cells, lists)
    }

    pub fn cell(&self, index: u32) -> &Cell {
        &self.cells[index as usize]
    }

    pub fn has_two_trees(&self) -> bool {
        self.first_source > 0
    }

    pub fn targets(&self) -> Range<u32> {
        0..if self.has_two_trees() { self.first_source } else { self.points.len() as u32 }
    }

    pub fn sources(&self) -> Range<u32> {
        self.first_source..self.points.len() as u32
    }

    /// A cell's index in its own tree.
    pub fn file_index(&self, cell: u32) -> u32 {
        cell.checked_sub(self.first_source_cell).unwrap_or(cell)
    }

    /// The index in its own tree of the point at a position in tree order.
    pub fn file_point(&self, position: u32) -> u32 {
        let point = self.order.as_ref().map_or(position, |order| order[position as usize]);
        point.checked_sub(self.first_source).unwrap_or(point)
    }

    /// What the code's author calls a cell.
    pub fn name(&self, cell: u32) -> String {
        self.cell(cell).id.as_deref().map_or_else(|| self.file_index(cell).to_string(), Into::into)
    }

    /// An entry as the file has it, such as `far[3] = [12, 30]`.
    pub fn spell(&self, Entry { list, index, target, source, is_reversed, .. }: Entry) -> String {
        let (pair, how) =
            if is_reversed { ([source, target], " reversed") } else { ([target, source], "") };
        format!(
            "{}[{index}] = {:?}{how}",
            self.lists[usize::from(list)].name,
            pair.map(|cell| self.file_index(cell))
        )
    }

    /// List after list.
    pub fn entries(&self) -> impl Iterator<Item = Entry> + Clone + '_ {
        self.lists.iter().zip(0..=u8::MAX).flat_map(|(own, list)| {
            let listed = own.pairs.len() - own.reversed.len();
            own.pairs.iter().enumerate().map(move |(at, &[target, source])| {
                let origin = at.checked_sub(listed).map(|later| own.reversed[later]);
                let kind = match (own.kind, origin) {
                    (Kind::M2p, Some(_)) => Kind::P2l,
                    (Kind::P2l, Some(_)) => Kind::M2p,
                    (kind, _) => kind,
                };
                Entry {
                    list,
                    kind,
                    is_reversed: origin.is_some(),
                    index: origin.unwrap_or(at as u32),
                    target,
                    source,
                }
            })
        })
    }

    /// The entries that cover a pair of points: exactly one, in a sound trace.
    pub fn covering(&self, target: u32, source: u32) -> impl Iterator<Item = Entry> + '_ {
        let holds = |cell, point: u32| self.cell(cell).holds(&(point..point + 1));
        self.entries().filter(move |e| holds(e.target, target) && holds(e.source, source))
    }

    /// The two radii's sum, and the distance between the centres.
    pub fn separation(&self, target: u32, source: u32) -> (f64, f64) {
        let (target, source) = (self.cell(target), self.cell(source));
        (target.target_radius + source.source_radius, target.center.distance(source.center))
    }

    /// By about this factor the error of a far pair's series falls with each order. It is 0 for a
    /// near pair, or one with an empty cell.
    pub fn ratio(&self, Entry { kind, target, source, .. }: Entry) -> f64 {
        let (to, from) = (self.cell(target), self.cell(source));
        let to_box = |point: Vec3, cell| {
            let Bounds { min, max } = self.bounds(cell);
            point.distance(point.max(min).min(max))
        };
        let (reach, distance) = match kind {
            _ if to.count == 0 || from.count == 0 => return 0.0,
            Kind::P2p => return 0.0,
            Kind::M2l => self.separation(target, source),
            Kind::M2p => (from.source_radius, to_box(from.center, to)),
            Kind::P2l => (to.target_radius, to_box(to.center, from)),
        };
        if distance > 0.0 { reach / distance } else { f64::INFINITY }
    }

    /// How many pairs of points a pair of cells stands for.
    pub fn area(&self, target: u32, source: u32) -> u64 {
        u64::from(self.cell(target).size()) * u64::from(self.cell(source).size())
    }

    pub fn bounds(&self, cell: &Cell) -> Bounds {
        cell.bounds.unwrap_or_else(|| match cell.count {
            0 => Bounds::around([cell.center]),
            _ => Bounds::around(cell.runs().flatten().map(|point| self.points[point as usize])),
        })
    }

    /// Each target's sources, with their lists.
    fn by_target(&self) -> Groups<(u32, u8)> {
        let keyed = self.entries().map(|entry| (entry.target as usize, (entry.source, entry.list)));
        Groups::collect(self.cells.len(), keyed)
    }
}
