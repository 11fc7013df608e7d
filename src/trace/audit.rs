use serde::Serialize;

use super::coverage::Coverage;
use super::groups::Grouping;
use super::naming::{self, CellIndex};
use super::rule::ROUNDING;
use super::{Cell, Entry, Fault, Finding, Group, Profile, Trace};

/// Everything that is wrong with a trace.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Audit {
    pub sound: bool,
    /// Pairs of points.
    pub missed_pairs: u64,
    pub doubled_pairs: u64,
    /// False if the trace was so faulty that counting those two stopped early.
    pub counted_all: bool,
    /// Pairs of cells that break their list's rule.
    pub theta_pairs: usize,
    /// Cells with a point beyond a radius.
    pub radius_cells: usize,
    /// Cells that reach outside their parent.
    pub nesting_cells: usize,
    /// At most [`Self::MOST_FINDINGS`] of each kind.
    pub findings: Vec<Finding>,
    pub listed_all: bool,
    /// All the faults, with the largest group first.
    pub groups: Vec<Group>,
    pub profile: Profile,
}

impl Audit {
    pub const MOST_FINDINGS: usize = 100;

    /// Takes time in proportion to the pairs of cells, plus the points times the tree's depth.
    pub fn of(trace: &Trace) -> Self {
        // One too many of each kind shows that its list is cut short.
        let most = Self::MOST_FINDINGS + 1;
        let Coverage { missed, doubled, gave_up } = Coverage::of(trace);
        let is_tiled = missed.pairs == 0 && doubled.pairs == 0;
        let mut grouping = Grouping::new(trace);
        let [mut gaps, mut broken, mut leaky, mut stray] = [(); 4].map(|()| Vec::new());
        if !is_tiled {
            let index = CellIndex::new(trace);
            let gap = |[target, source]: [_; 2]| Finding::missed(trace, &target, &source);
            gaps = index.pairs(&missed.blocks, most).map(gap).collect();
            grouping.add_missed(&index, &missed.blocks);
            grouping.add_doubled(&index, &doubled.blocks);
        }

        let (mut theta_pairs, mut radius_cells, mut nesting_cells) = (0, 0, 0);
        // A mutual pair counts once, whichever way it breaks the rule.
        let is_counted = |entry: &Entry| {
            let listed = Entry { target: entry.source, source: entry.target, ..*entry };
            trace.breaks_rule(*entry) && !(entry.is_reversed && trace.breaks_rule(listed))
        };
        for entry @ Entry { list, target, source, .. } in trace.entries().filter(is_counted) {
            let tests = trace.rule_tests(list, target, source);
            let margin = tests
                .iter()
                .filter(|test| !test.holds)
                .map(|test| test.margin())
                .fold(0.0, f64::max);
            grouping.add(Fault::Theta, Some(list), [Some(target), Some(source)], margin, &|| {
                Finding::rule(trace, entry)
            });
            broken.extend((theta_pairs < most).then(|| Finding::rule(trace, entry)));
            theta_pairs += 1;
        }
        for (cell, at) in trace.cells.iter().zip(0..) {
            if let Some((point, count)) = outside(trace, cell) {
                let finding = || Finding::radius(trace, at, point, count);
                grouping.add(Fault::Radius, None, [Some(at), None], count as f64, &finding);
                leaky.extend((radius_cells < most).then(finding));
                radius_cells += 1;
            }
            if let Some((parent, point)) =
                cell.parent.and_then(|parent| Some((parent, lacking(trace.cell(parent), cell)?)))
            {
                let finding = || Finding::nesting(trace, at, parent, point);
                grouping.add(Fault::Nesting, None, [Some(at), None], cell.size().into(), &finding);
                stray.extend((nesting_cells < most).then(finding));
                nesting_cells += 1;
            }
        }

        let by_kind = [gaps, naming::doubled(trace, &doubled.blocks, most), broken, leaky, stray];
        let is_cut = gave_up || missed.has_more || doubled.blocks.len() > naming::SEARCHED_BLOCKS;
        let listed_all = !is_cut && by_kind.iter().all(|findings| findings.len() < most);
        let findings: Vec<Finding> =
            by_kind.into_iter().flat_map(|kind| kind.into_iter().take(most - 1)).collect();
        Self {
            sound: findings.is_empty(),
            missed_pairs: missed.pairs,
            doubled_pairs: doubled.pairs,
            counted_all: !gave_up,
            theta_pairs,
            radius_cells,
            nesting_cells,
            findings,
            listed_all,
            groups: grouping.finish(),
            profile: trace.profile(),
        }
    }
}

/// A point of the child that the parent does not hold.
fn lacking(parent: &Cell, child: &Cell) -> Option<u32> {
    child
        .runs()
        .filter(|run| !parent.holds(run))
        .flatten()
        .find(|&point| !parent.holds(&(point..point + 1)))
}

/// The point furthest beyond the cell's smaller radius, and how many are beyond it.
fn outside(trace: &Trace, cell: &Cell) -> Option<(u32, usize)> {
    let last_digits = trace.rounding(cell.center.abs().max_element());
    let radius = cell.source_radius.min(cell.target_radius) * (1.0 + ROUNDING) + last_digits;
    let square = |point: u32| trace.points[point as usize].distance_squared(cell.center);
    let beyond = cell.runs().flatten().filter(|&point| square(point) > radius * radius);
    let furthest = beyond.clone().max_by(|&a, &b| square(a).total_cmp(&square(b)))?;
    Some((furthest, beyond.count()))
}
