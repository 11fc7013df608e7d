use serde::Serialize;

use super::coverage::Coverage;
use super::{Cell, Entry, Finding, List, Trace, naming};

/// Lengths may be off by this share, so that a code in single precision passes.
const ROUNDING: f64 = 1e-6;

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
    /// Far pairs of cells.
    pub theta_pairs: usize,
    /// Cells with a point beyond a radius.
    pub radius_cells: usize,
    /// Cells that reach outside their parent.
    pub nesting_cells: usize,
    /// At most [`Self::MOST_FINDINGS`] of each kind.
    pub findings: Vec<Finding>,
    pub listed_all: bool,
}

impl Audit {
    pub const MOST_FINDINGS: usize = 100;

    /// Takes time in proportion to the pairs of cells, plus the points times the tree's depth.
    pub fn of(trace: &Trace) -> Self {
        // One too many of each kind shows that its list is cut short.
        let most = Self::MOST_FINDINGS + 1;
        let Coverage { missed, doubled, gave_up } = Coverage::of(trace);
        let cells = || trace.cells.iter().zip(0..);
        let too_close = trace.entries_of(List::Far).filter(|&entry| trace.breaks_theta(entry));
        let leaky: Vec<_> =
            cells().filter_map(|(cell, at)| Some((at, outside(trace, cell)?))).collect();
        let stray = cells().filter_map(|(cell, at)| {
            let is_stray =
                |&parent: &u32| cell.count > 0 && !trace.cell(parent).holds(&cell.span());
            Some((at, cell.parent.filter(is_stray)?))
        });

        let radius = |&(cell, (point, count))| Finding::radius(trace, cell, point, count);
        let by_kind: [Vec<Finding>; 5] = [
            naming::missed(trace, &missed.blocks, most),
            naming::doubled(trace, &doubled.blocks, most),
            too_close.clone().take(most).map(|entry| Finding::theta(trace, entry)).collect(),
            leaky.iter().take(most).map(radius).collect(),
            stray.clone().take(most).map(|(at, up)| Finding::nesting(trace, at, up)).collect(),
        ];
        let is_cut = gave_up || missed.has_more || doubled.has_more;
        let listed_all = !is_cut && by_kind.iter().all(|findings| findings.len() < most);
        let findings: Vec<Finding> =
            by_kind.into_iter().flat_map(|kind| kind.into_iter().take(most - 1)).collect();
        Self {
            sound: findings.is_empty(),
            missed_pairs: missed.pairs,
            doubled_pairs: doubled.pairs,
            counted_all: !gave_up,
            theta_pairs: too_close.count(),
            radius_cells: leaky.len(),
            nesting_cells: stray.count(),
            findings,
            listed_all,
        }
    }
}

impl Trace {
    /// Whether an entry is far, has points on both sides, and fails the MAC beyond rounding.
    pub fn breaks_theta(&self, Entry { list, target, source, .. }: Entry) -> bool {
        let (reach, distance) = self.separation(target, source);
        list == List::Far
            && reach >= self.theta * distance * (1.0 + ROUNDING)
            && self.area(target, source) > 0
    }
}

/// The point furthest beyond the cell's smaller radius, and how many are beyond it.
fn outside(trace: &Trace, cell: &Cell) -> Option<(u32, usize)> {
    let last_digits = 4.0 * f64::EPSILON * cell.center.abs().max_element();
    let radius = cell.source_radius.min(cell.target_radius) * (1.0 + ROUNDING) + last_digits;
    let square = |point: u32| trace.points[point as usize].distance_squared(cell.center);
    let beyond = cell.span().filter(|&point| square(point) > radius * radius);
    let furthest = beyond.clone().max_by(|&a, &b| square(a).total_cmp(&square(b)))?;
    Some((furthest, beyond.count()))
}
