use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde::Serialize;

use super::coverage::Block;
use super::naming::CellIndex;
use super::{Entry, Fault, Finding, Trace};

/// Missed and doubled pairs of cells are grouped up to this many.
const MOST_PAIRS: usize = 200_000;

/// Faults of one kind, in one list, between the same levels.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "FaultGroup"))]
pub struct Group {
    pub fault: Fault,
    pub list: Option<String>,
    pub target_level: Option<u32>,
    pub source_level: Option<u32>,
    /// Pairs of cells, or for a fault of one cell, cells.
    pub count: usize,
    /// The one that is furthest from its rule, or else the largest.
    pub worst: Finding,
}

type Key = (Fault, Option<u8>, [Option<u32>; 2]);

pub struct Grouping<'a> {
    trace: &'a Trace,
    /// Each group's count, how bad its worst finding is, and that finding.
    groups: BTreeMap<Key, (usize, f64, Finding)>,
}

impl<'a> Grouping<'a> {
    pub fn new(trace: &'a Trace) -> Self {
        Self { trace, groups: BTreeMap::new() }
    }

    /// `finding` is only called for the worst so far.
    pub fn add(
        &mut self,
        fault: Fault,
        list: Option<u8>,
        cells: [Option<u32>; 2],
        badness: f64,
        finding: &dyn Fn() -> Finding,
    ) {
        let levels = cells.map(|cell| cell.map(|cell| self.trace.cell(cell).level));
        let group =
            self.groups.entry((fault, list, levels)).or_insert_with(|| (0, badness, finding()));
        group.0 += 1;
        if badness > group.1 {
            (group.1, group.2) = (badness, finding());
        }
    }

    pub fn add_missed(&mut self, index: &CellIndex, blocks: &[Block]) {
        let trace = self.trace;
        for [target, source] in index.pairs(blocks, MOST_PAIRS) {
            let area = target.points.len() as f64 * source.points.len() as f64;
            self.add(Fault::Missed, None, [target.cell, source.cell], area, &|| {
                Finding::missed(trace, &target, &source)
            });
        }
    }

    /// Of the entries that overlap at a corner of a doubled piece, the smallest and latest is blamed.
    pub fn add_doubled(&mut self, index: &CellIndex, blocks: &[Block]) {
        const MOST_LOOKED_AT: usize = 200_000_000;
        if blocks.is_empty() {
            return;
        }
        let (trace, mut blamed, mut looked_at) = (self.trace, std::collections::HashSet::new(), 0);
        let by_target = crate::mesh::Groups::collect(
            trace.cells.len(),
            trace.entries().map(|entry| (entry.target as usize, entry)),
        );
        for [target, source] in index.pairs(blocks, MOST_PAIRS) {
            let column = source.points.start..source.points.start + 1;
            let row = index
                .around(target.points.start)
                .flat_map(|cell| by_target.of(cell as usize))
                .inspect(|_| looked_at += 1);
            let mut overlapping: Vec<Entry> =
                row.filter(|entry| trace.cell(entry.source).holds(&column)).copied().collect();
            overlapping.sort_by_key(|entry| {
                (Reverse(trace.area(entry.target, entry.source)), entry.list, entry.index)
            });
            if let Some((&entry, others)) = overlapping
                .split_last()
                .filter(|(entry, others)| !others.is_empty() && blamed.insert(**entry))
            {
                let cells = [Some(entry.target), Some(entry.source)];
                let area = trace.area(entry.target, entry.source);
                self.add(Fault::Doubled, Some(entry.list), cells, area as f64, &|| {
                    Finding::doubled(trace, entry, others)
                });
            }
            if looked_at > MOST_LOOKED_AT {
                return;
            }
        }
    }

    /// The largest first.
    pub fn finish(self) -> Vec<Group> {
        let group = |((fault, list, [target_level, source_level]), (count, _, worst)): (Key, _)| {
            let list = list.map(|list| self.trace.lists[usize::from(list)].name.clone());
            Group { fault, list, target_level, source_level, count, worst }
        };
        let mut groups: Vec<Group> = self.groups.into_iter().map(group).collect();
        groups.sort_by_key(|group| Reverse(group.count));
        groups
    }
}
