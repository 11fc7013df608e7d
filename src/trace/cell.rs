use std::cmp::Reverse;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::mesh::{Bounds, Groups, Vec3};

/// It reads and writes as a cell of version 1.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(expecting = "an object with parent, start, count, center and two radii")]
pub struct Cell {
    // Naming the function makes the key required, so that a misspelt one is not a root.
    #[serde(deserialize_with = "Option::deserialize")]
    pub parent: Option<u32>,
    /// The start of the cell's longest run of points in tree order. In a sound tree a cell has one run.
    pub start: u32,
    pub count: u32,
    #[serde(skip)]
    pub further_runs: Box<[Range<u32>]>,
    pub center: Vec3,
    pub source_radius: f64,
    pub target_radius: f64,
    /// If it is not the box around the cell's points.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bounds: Option<Bounds>,
    #[serde(skip)]
    pub id: Option<Box<str>>,
    #[serde(skip)]
    pub level: u32,
}

impl Cell {
    pub fn end(&self) -> u32 {
        self.start + self.count
    }

    pub fn span(&self) -> Range<u32> {
        self.start..self.end()
    }

    pub fn range(&self) -> Range<usize> {
        self.start as usize..self.end() as usize
    }

    pub fn runs(&self) -> impl Iterator<Item = Range<u32>> + Clone + '_ {
        [self.span()].into_iter().chain(self.further_runs.iter().cloned())
    }

    /// How many points it has.
    pub fn size(&self) -> u32 {
        self.runs().map(|run| run.end - run.start).sum()
    }

    pub fn holds(&self, points: &Range<u32>) -> bool {
        let holds = |run: &Range<u32>| run.start <= points.start && points.end <= run.end;
        let last_before = self.further_runs
            [..self.further_runs.partition_point(|run| run.start <= points.start)]
            .last();
        holds(&self.span()) || last_before.is_some_and(holds)
    }

    pub fn meets(&self, points: &Range<u32>) -> bool {
        self.runs().any(|run| run.start.max(points.start) < run.end.min(points.end))
    }

    /// Takes its points' positions in tree order, ascending.
    pub(super) fn set_points(&mut self, positions: &[u32]) {
        let runs =
            positions.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..run[0] + run.len() as u32);
        let mut runs: Vec<Range<u32>> = runs.collect();
        if let Some(longest) = (0..runs.len()).max_by_key(|&at| runs[at].len()) {
            let run = runs.remove(longest);
            (self.start, self.count, self.further_runs) =
                (run.start, run.end - run.start, runs.into());
        }
    }
}

/// An order of the points in which each of the sets is one run, if the sets nest. The parents that a
/// file states may be wrong, so the nesting is found from the sets themselves.
pub(super) fn tree_order(points: usize, sets: &[Vec<u32>]) -> Vec<u32> {
    let whole = sets.len() as u32;
    let mut by_size: Vec<u32> = (0..whole).collect();
    by_size.sort_by_key(|&set| Reverse(sets[set as usize].len()));
    // The smallest set so far that holds each point, and the one around each set.
    let (mut owners, mut around) = (vec![whole; points], Vec::with_capacity(sets.len()));
    for &set in &by_size {
        // Boyer and Moore's majority vote, so that a stray point does not move its whole set.
        let (mut winner, mut lead) = (whole, 0);
        for &point in &sets[set as usize] {
            let owner = std::mem::replace(&mut owners[point as usize], set);
            winner = if lead == 0 { owner } else { winner };
            lead += if owner == winner { 1 } else { -1 };
        }
        around.push((winner as usize, set));
    }
    let inner_sets = Groups::collect(sets.len() + 1, around.iter().copied());
    let own_points = Groups::collect(
        sets.len() + 1,
        owners.iter().zip(0..).map(|(&owner, point)| (owner as usize, point)),
    );
    let (mut order, mut stack) = (Vec::with_capacity(points), vec![whole]);
    while let Some(set) = stack.pop() {
        order.extend_from_slice(own_points.of(set as usize));
        // In the file's order, the first on top.
        let top = stack.len();
        stack.extend_from_slice(inner_sets.of(set as usize));
        stack[top..].sort_by_key(|&set| Reverse(set));
    }
    order
}
