use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::hash::{DefaultHasher, Hash, Hasher};

use serde::Serialize;

use super::{Entry, Kind, Step, Trace, Work};
use crate::mesh::{Bounds, Groups};

/// Two codes may print the same point this far apart, as a share of the whole.
const SAME_POINT: f64 = 1e-5;
/// With more lists than this, only near and far are told apart.
const MOST_NAMES: usize = 16;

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
    /// The transitions that at least one pair made.
    pub transitions: Vec<Transition>,
    /// The first decision on which they differ, if both hold their steps.
    pub parting: Option<Parting>,
    /// For each of the second trace's entries: whether the first lacks it.
    #[serde(skip)]
    pub is_new: Vec<bool>,
}

/// The pairs that went from one list to another. `None` is no list: the pair is split, or is
/// part of a larger one. Unless both traces name their lists alike, there are only `far` and `near`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Transition {
    pub from: Option<String>,
    pub to: Option<String>,
    pub count: usize,
    /// The changes with the most pairs of points, up to [`Comparison::MOST_LISTED`].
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

/// A step's number in each trace. One of them lacks it if the other goes on alone.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Parting {
    pub before: Option<u32>,
    pub after: Option<u32>,
    pub message: String,
}

/// The lists that are told apart, and which of them each of a trace's own counts as.
struct Classes {
    names: Vec<String>,
    of_lists: [Vec<usize>; 2],
}

impl Classes {
    fn new(traces: [&Trace; 2]) -> Self {
        let [old, new] = traces
            .map(|trace| BTreeSet::from_iter(trace.lists.iter().map(|list| list.name.clone())));
        let is_by_name = old == new && old.len() <= MOST_NAMES;
        let names =
            if is_by_name { Vec::from_iter(old) } else { vec!["far".into(), "near".into()] };
        let class = |list: &super::List| {
            names
                .iter()
                .position(|name| is_by_name && *name == list.name)
                .unwrap_or(usize::from(list.kind == Kind::P2p))
        };
        Self { of_lists: traces.map(|trace| trace.lists.iter().map(class).collect()), names }
    }
}

impl Comparison {
    pub const MOST_LISTED: usize = 20;

    pub fn of(before: &Trace, after: &Trace) -> Result<Self, DifferentPoints> {
        let [old_keys, new_keys] = cell_keys(before, after)?;
        let (forward, back) = (matches(&old_keys, &new_keys), matches(&new_keys, &old_keys));
        let Classes { names, of_lists: [old, new] } = Classes::new([before, after]);
        let became = fates((before, &old), (after, &new), &forward, names.len());
        let was = fates((after, &new), (before, &old), &back, names.len());
        let pair = |entry: Entry| Some([entry.target, entry.source]);
        let mapped = |map: &[Option<u32>], entry: Entry| {
            Some([map[entry.target as usize]?, map[entry.source as usize]?])
        };

        // Moves come first, then removals, then additions.
        let mut transitions = BTreeMap::new();
        // Empty cells cannot be told apart, and their pairs mean nothing.
        let mut note = |from: Option<usize>, to: Option<usize>, change: Change| {
            let name = |class: Option<usize>| class.map(|class| names[class].clone());
            let empty =
                || Transition { from: name(from), to: name(to), count: 0, largest: Vec::new() };
            if change.point_pairs > 0 {
                transitions
                    .entry((from.is_none(), to.is_none(), from, to))
                    .or_insert_with(empty)
                    .add(change);
            }
        };
        for (entry, to) in before.entries().zip(became) {
            let (from, point_pairs) =
                (Some(old[usize::from(entry.list)]), before.area(entry.target, entry.source));
            if to != from {
                let after = mapped(&forward, entry);
                note(from, to, Change { before: pair(entry), after, point_pairs });
            }
        }
        for (entry, _) in after.entries().zip(&was).filter(|(_, from)| from.is_none()) {
            let point_pairs = after.area(entry.target, entry.source);
            let change = Change { before: mapped(&back, entry), after: pair(entry), point_pairs };
            note(None, Some(new[usize::from(entry.list)]), change);
        }
        let is_new: Vec<bool> = after
            .entries()
            .zip(was)
            .map(|(entry, from)| from != Some(new[usize::from(entry.list)]))
            .collect();
        Ok(Self {
            before: before.work(),
            after: after.work(),
            same_tree: forward.iter().chain(&back).all(Option::is_some),
            unchanged: is_new.iter().filter(|&&is_new| !is_new).count(),
            transitions: transitions.into_values().collect(),
            parting: Parting::find([(before, &old), (after, &new)], &forward),
            is_new,
        })
    }
}

impl Parting {
    /// The first pair that both decide, and differently. Two codes may visit their pairs in another
    /// order, so only if there is none does the order count.
    fn find(
        sides @ [(before, _), (after, _)]: [(&Trace, &[usize]); 2],
        forward: &[Option<u32>],
    ) -> Option<Self> {
        if before.steps.is_empty() || after.steps.is_empty() {
            return None;
        }
        let mapped =
            |step: &Step| Some([forward[step.target as usize]?, forward[step.source as usize]?]);
        let outcome = |side: usize, step: &Step| {
            step.list.map(|list| sides[side].1[usize::from(list)]).ok_or(step.verdict)
        };
        let places: HashMap<[u32; 2], usize> = after
            .steps
            .iter()
            .enumerate()
            .rev()
            .map(|(at, step)| ([step.target, step.source], at))
            .collect();
        let differs = |(at, step): (usize, &Step)| {
            let other = *places.get(&mapped(step)?)?;
            (outcome(0, step) != outcome(1, &after.steps[other])).then_some([at, other])
        };
        let is_same = |&at: &usize| {
            before.steps.get(at).and_then(mapped)
                == after.steps.get(at).map(|step| [step.target, step.source])
        };
        let out_of_order = || {
            (0..before.steps.len().max(after.steps.len()))
                .find(|at| !is_same(at))
                .map(|at| [at, at])
        };
        let numbers = before.steps.iter().enumerate().find_map(differs).or_else(out_of_order)?;

        let told = [0, 1].map(|side| {
            let (trace, at) = (sides[side].0, numbers[side]);
            trace.steps.get(at).map_or("has ended".into(), |step| {
                let word = step
                    .list
                    .map_or(step.verdict.word(), |list| &trace.lists[usize::from(list)].name);
                format!(
                    "decides {word} for target {} and source {}, at steps[{at}]",
                    trace.name(step.target),
                    trace.name(step.source)
                )
            })
        });
        let number = |side: usize| {
            (numbers[side] < sides[side].0.steps.len()).then_some(numbers[side] as u32)
        };
        Some(Self {
            before: number(0),
            after: number(1),
            message: format!("The first {}. The second {}.", told[0], told[1]),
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
    let in_file_order = |trace: &Trace| {
        let mut points = trace.points.clone();
        for (&at, &point) in trace.order.iter().flatten().zip(&trace.points) {
            points[at as usize] = point;
        }
        points
    };
    let same_order =
        in_file_order(a).into_iter().zip(in_file_order(b)).all(|(a, b)| a.distance(b) <= tolerance);
    let sums = [a, b].map(|trace| {
        let mut sums = vec![0_u64];
        for (point, position) in trace.points.iter().zip(0..) {
            let mut hasher = DefaultHasher::new();
            (trace.targets().contains(&position), trace.sources().contains(&position))
                .hash(&mut hasher);
            match same_order {
                true => trace.file_point(position).hash(&mut hasher),
                false => point.to_array().map(f64::to_bits).hash(&mut hasher),
            }
            sums.push(sums[position as usize].wrapping_add(hasher.finish()));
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
            let runs = trace.cells[cell]
                .runs()
                .map(|run| sums[run.end as usize].wrapping_sub(sums[run.start as usize]));
            let set = runs.fold(0, u64::wrapping_add);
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

/// For each entry of `own`, the class of the list that has it in `other`. An entry there stands for
/// only one here, so that a pair that is listed twice counts as a difference.
fn fates(
    (own, own_classes): (&Trace, &[usize]),
    (other, other_classes): (&Trace, &[usize]),
    map: &[Option<u32>],
    classes: usize,
) -> Vec<Option<usize>> {
    let numbered = own
        .entries()
        .zip(0..)
        .map(|(entry, at)| (entry.target as usize, (entry.source, entry.list, at)));
    let (ours, theirs) =
        (Groups::<(u32, u8, u32)>::collect(own.cells.len(), numbered), other.by_target());
    let mut fates = vec![None; ours.items().len()];
    // How often the current target has each source, by class.
    let mut spare = vec![0_u32; other.cells.len() * classes];
    let slot =
        |&(source, list): &(u32, u8)| source as usize * classes + other_classes[usize::from(list)];
    for (target, mapped) in map.iter().enumerate() {
        let Some(theirs) = mapped.map(|cell| theirs.of(cell as usize)) else { continue };
        theirs.iter().for_each(|entry| spare[slot(entry)] += 1);
        // Entries that stayed in their list are matched first.
        for shift in 0..classes {
            for &(source, list, at) in ours.of(target) {
                let (None, Some(source)) = (fates[at as usize], map[source as usize]) else {
                    continue;
                };
                let class = (own_classes[usize::from(list)] + shift) % classes;
                let left = &mut spare[source as usize * classes + class];
                if *left > 0 {
                    (*left, fates[at as usize]) = (*left - 1, Some(class));
                }
            }
        }
        theirs.iter().for_each(|entry| spare[slot(entry)] = 0);
    }
    fates
}
