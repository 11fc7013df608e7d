use std::cmp::Reverse;
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use serde::Serialize;

use super::{Entry, List, Trace, Work};
use crate::mesh::{Bounds, Vec3};

/// Two codes may print the same point this far apart, as a share of the whole.
const SAME_POINT: f64 = 1e-5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "the traces do not have the same points (they have {0} and {1}), so their pairs cannot be \
     compared: trace the same input twice"
)]
pub struct DifferentPoints(usize, usize);

/// Which pairs differ between two traces of the same points. Cells are matched by the points that
/// they hold, so their numbers may differ, and so may the trees.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "TraceComparison"))]
pub struct Comparison {
    pub before: Work,
    pub after: Work,
    pub same_tree: bool,
    pub unchanged: usize,
    /// Those that some pair made.
    pub transitions: Vec<Transition>,
    /// For each of the second trace's far pairs, then its near ones: whether the first lacks it.
    #[serde(skip)]
    pub is_new: Vec<bool>,
}

/// The pairs that went from one list to another. `None` is neither list: the pair is split, or is
/// part of a larger one.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Transition {
    pub from: Option<List>,
    pub to: Option<List>,
    pub count: usize,
    /// Those with the most pairs of points, up to [`Comparison::MOST_LISTED`].
    pub largest: Vec<Change>,
}

/// A pair's cells in each trace that has them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "PairChange"))]
pub struct Change {
    pub before: Option<[u32; 2]>,
    pub after: Option<[u32; 2]>,
    pub point_pairs: u64,
}

impl Comparison {
    pub const MOST_LISTED: usize = 20;

    pub fn of(before: &Trace, after: &Trace) -> Result<Self, DifferentPoints> {
        let [old_keys, new_keys] = cell_keys(before, after)?;
        let (forward, back) = (matches(&old_keys, &new_keys), matches(&new_keys, &old_keys));
        let (became, was) = (fates(before, after, &forward), fates(after, before, &back));
        let pair = |entry: Entry| Some([entry.target, entry.source]);
        let mapped = |map: &[Option<u32>], entry: Entry| {
            Some([map[entry.target as usize]?, map[entry.source as usize]?])
        };

        let (far, near) = (Some(List::Far), Some(List::Near));
        let kinds =
            [(far, near), (near, far), (far, None), (near, None), (None, far), (None, near)];
        let mut transitions =
            kinds.map(|(from, to)| Transition { from, to, count: 0, largest: Vec::new() });
        // Empty cells cannot be told apart, and their pairs mean nothing.
        let mut note = |kind, change: Change| {
            let place = kinds.iter().position(|&other| other == kind);
            if let Some(at) = place.filter(|_| change.point_pairs > 0) {
                transitions[at].add(change);
            }
        };
        for (entry, &to) in before.entries().zip(&became).filter(|(e, to)| **to != Some(e.list)) {
            let point_pairs = before.area(entry.target, entry.source);
            let change =
                Change { before: pair(entry), after: mapped(&forward, entry), point_pairs };
            note((Some(entry.list), to), change);
        }
        for (entry, _) in after.entries().zip(&was).filter(|(_, from)| from.is_none()) {
            let point_pairs = after.area(entry.target, entry.source);
            let change = Change { before: mapped(&back, entry), after: pair(entry), point_pairs };
            note((None, Some(entry.list)), change);
        }
        let is_new: Vec<bool> =
            after.entries().zip(was).map(|(entry, from)| from != Some(entry.list)).collect();
        Ok(Self {
            before: before.work(),
            after: after.work(),
            same_tree: forward.iter().chain(&back).all(Option::is_some),
            unchanged: is_new.iter().filter(|&&is_new| !is_new).count(),
            transitions: transitions.into_iter().filter(|kind| kind.count > 0).collect(),
            is_new,
        })
    }
}

impl Transition {
    fn add(&mut self, change: Change) {
        self.count += 1;
        let key = |change: &Change| Reverse(change.point_pairs);
        let place = self.largest.partition_point(|other| key(other) <= key(&change));
        if place < Comparison::MOST_LISTED {
            self.largest.insert(place, change);
            self.largest.truncate(Comparison::MOST_LISTED);
        }
    }
}

/// A hash of a cell's set of points, and its rank among the cells with that set.
type Key = (u64, u32);

fn cell_keys(a: &Trace, b: &Trace) -> Result<[Vec<Key>; 2], DifferentPoints> {
    let tolerance = SAME_POINT * Bounds::around(a.points.iter().copied()).longest_side();
    let same_order = a.points.iter().zip(&b.points).all(|(a, &b)| a.distance(b) <= tolerance);
    let hash = |(position, point): (usize, &Vec3)| {
        let mut hasher = DefaultHasher::new();
        match same_order {
            true => position.hash(&mut hasher),
            false => point.to_array().map(f64::to_bits).hash(&mut hasher),
        }
        hasher.finish()
    };
    let sums = [a, b].map(|trace| {
        let mut sums = vec![0_u64];
        for (at, hash) in trace.points.iter().enumerate().map(hash).enumerate() {
            sums.push(sums[at].wrapping_add(hash));
        }
        sums
    });
    if sums[0].last() != sums[1].last() {
        return Err(DifferentPoints(a.points.len(), b.points.len()));
    }
    Ok([(a, &sums[0]), (b, &sums[1])].map(|(trace, sums)| {
        let mut by_level: Vec<usize> = (0..trace.cells.len()).collect();
        by_level.sort_by_key(|&cell| trace.cells[cell].level);
        let (mut keys, mut ranks) = (vec![(0, 0); by_level.len()], HashMap::new());
        for cell in by_level {
            let points = trace.cells[cell].range();
            let set = sums[points.end].wrapping_sub(sums[points.start]);
            keys[cell] = (set, *ranks.entry(set).and_modify(|rank| *rank += 1).or_insert(0));
        }
        keys
    }))
}

/// For each of `own`, its place among `others`.
fn matches(own: &[Key], others: &[Key]) -> Vec<Option<u32>> {
    let places: HashMap<Key, u32> = others.iter().copied().zip(0..).collect();
    own.iter().map(|key| places.get(key).copied()).collect()
}

/// For each entry of `own`, the list that has it in `other`. An entry there stands for only one
/// here, so that a pair that is listed twice counts as a difference.
fn fates(own: &Trace, other: &Trace, map: &[Option<u32>]) -> Vec<Option<List>> {
    const LISTS: [List; 2] = [List::Far, List::Near];
    let theirs = LISTS.map(|list| other.by_target(list));
    let numbered = own.entries().zip(0..).map(|(entry, at)| (entry.target as usize, at));
    let ours = crate::mesh::Groups::<u32>::collect(own.cells.len(), numbered);
    let mut fates = vec![None; own.far.len() + own.near.len()];
    // How often the current target has each source, by list.
    let mut spare = vec![[0_u32; 2]; other.cells.len()];
    for (target, mapped) in map.iter().enumerate() {
        let Some(mapped) = mapped.map(|cell| cell as usize) else { continue };
        for (list, sources) in theirs.iter().enumerate() {
            sources.of(mapped).iter().for_each(|&source| spare[source as usize][list] += 1);
        }
        // Entries that stayed in their list are matched first.
        for crossed in [0, 1] {
            for at in ours.of(target).iter().map(|&at| at as usize) {
                let (list, [_, source]) = match at.checked_sub(own.far.len()) {
                    None => (crossed, own.far[at]),
                    Some(near) => (1 - crossed, own.near[near]),
                };
                let (None, Some(source)) = (fates[at], map[source as usize]) else { continue };
                if let Some(left) = spare[source as usize][list].checked_sub(1) {
                    spare[source as usize][list] = left;
                    fates[at] = Some(LISTS[list]);
                }
            }
        }
        let sources = theirs.iter().flat_map(|sources| sources.of(mapped));
        sources.for_each(|&source| spare[source as usize] = [0; 2]);
    }
    fates
}
