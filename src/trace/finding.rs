use std::ops::Range;

use serde::Serialize;

use super::{Entry, Trace};
use crate::catalog::rounded;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Fault {
    /// Pairs of points that no entry covers.
    Missed,
    /// Pairs of points that several entries cover.
    Doubled,
    /// A far pair that fails the MAC at the trace's theta.
    Theta,
    /// A point beyond one of its cell's radii.
    Radius,
    /// A cell with points that its parent lacks.
    Nesting,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Finding {
    pub fault: Fault,
    /// The cell at fault, or the pair's target. Only missed points may lie in no cell.
    pub target: Option<u32>,
    pub source: Option<u32>,
    /// The point that is furthest outside.
    pub point: Option<u32>,
    pub message: String,
}

/// Some points, and the smallest cell that holds them.
pub(super) struct Piece {
    pub points: Range<u32>,
    pub cell: Option<u32>,
    /// Other cells with the very same points, which a trace cannot tell apart.
    pub twins: Vec<u32>,
}

impl Piece {
    fn describe(&self, trace: &Trace) -> String {
        let points = points(&self.points);
        let twins: String = self.twins.iter().map(|twin| format!(", as in cell {twin}")).collect();
        match self.cell {
            Some(cell) if trace.cell(cell).span() == self.points => {
                format!("cell {cell} ({points}{twins})")
            }
            Some(cell) => format!("{points} of cell {cell}"),
            None => format!("{points}, in no cell,"),
        }
    }
}

fn points(range: &Range<u32>) -> String {
    match range.len() {
        0 => "no points".into(),
        1 => format!("point {}", range.start),
        _ => format!("points {} to {}", range.start, range.end - 1),
    }
}

impl Finding {
    fn of_pair(fault: Fault, entry: Entry, message: String) -> Self {
        let (target, source) = (Some(entry.target), Some(entry.source));
        Self { fault, target, source, point: None, message }
    }

    pub(super) fn missed(trace: &Trace, target: &Piece, source: &Piece) -> Self {
        let (to, from) = (target.describe(trace), source.describe(trace));
        let message = format!("Target {to} never meets source {}.", from.trim_end_matches(','));
        Self {
            fault: Fault::Missed,
            target: target.cell,
            source: source.cell,
            point: None,
            message,
        }
    }

    /// `others` are the entries that overlap `entry`.
    pub(super) fn doubled(entry: Entry, others: &[Entry]) -> Self {
        const NAMED: usize = 3;
        let named: Vec<String> = others.iter().take(NAMED).map(Entry::to_string).collect();
        let more = match others.len().saturating_sub(NAMED) {
            0 => String::new(),
            more => format!(" and {more} more"),
        };
        let Entry { target, source, .. } = entry;
        let message = format!(
            "Target cell {target} meets source cell {source} twice: {entry} overlaps {}{more}.",
            named.join(", ")
        );
        Self::of_pair(Fault::Doubled, entry, message)
    }

    pub(super) fn theta(trace: &Trace, entry: Entry) -> Self {
        let Entry { target, source, .. } = entry;
        let (reach, distance) = trace.separation(target, source);
        let message = format!(
            "Target cell {target} is too close to source cell {source} for {entry}: the radii add \
             up to {}, which is not below theta {} times the distance {}.",
            rounded(reach, 7),
            rounded(trace.theta, 7),
            rounded(distance, 7)
        );
        Self::of_pair(Fault::Theta, entry, message)
    }

    pub(super) fn radius(trace: &Trace, index: u32, point: u32, outside: usize) -> Self {
        let cell = trace.cell(index);
        let (side, radius) = match cell.source_radius < cell.target_radius {
            true => ("source", cell.source_radius),
            false => ("target", cell.target_radius),
        };
        let distance = trace.points[point as usize].distance(cell.center);
        let message = format!(
            "Point {point} is {} from the centre of cell {index}, beyond its {side} radius of {}. \
             Points outside: {outside} of {}.",
            rounded(distance, 7),
            rounded(radius, 7),
            cell.count
        );
        let (target, point) = (Some(index), Some(point));
        Self { fault: Fault::Radius, target, source: None, point, message }
    }

    pub(super) fn nesting(trace: &Trace, index: u32, parent: u32) -> Self {
        let [own, inherited] = [index, parent].map(|cell| points(&trace.cell(cell).span()));
        let message =
            format!("Cell {index} holds {own}, but its parent, cell {parent}, holds {inherited}.");
        Self { fault: Fault::Nesting, target: Some(index), source: None, point: None, message }
    }
}
