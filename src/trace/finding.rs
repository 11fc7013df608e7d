use std::ops::Range;

use serde::Serialize;

use super::{Entry, RuleTest, Trace};
use crate::catalog::rounded;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Fault {
    /// Pairs of points that no entry covers.
    Missed,
    /// Pairs of points that several entries cover.
    Doubled,
    /// A pair that breaks its list's rule.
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
    /// The cell at fault, or the pair's, by its index in its own tree. Only missed points may lie in no cell.
    pub target: Option<u32>,
    pub source: Option<u32>,
    /// The ids of the target and the source cell, where they have any.
    pub target_id: Option<String>,
    pub source_id: Option<String>,
    /// The list that has the pair.
    pub list: Option<String>,
    /// The point that is furthest outside.
    pub point: Option<u32>,
    pub message: String,
}

/// Some points, and the smallest cell that holds them.
#[derive(Clone)]
pub struct Piece {
    pub points: Range<u32>,
    pub cell: Option<u32>,
    /// Other cells with the very same points, which a trace cannot tell apart.
    pub twins: Vec<u32>,
}

impl Piece {
    fn describe(&self, trace: &Trace) -> String {
        let points = points(trace, &self.points);
        let twins: String =
            self.twins.iter().map(|&twin| format!(", as in cell {}", trace.name(twin))).collect();
        match self.cell {
            Some(cell) if trace.cell(cell).span() == self.points => {
                format!("cell {} ({points}{twins})", trace.name(cell))
            }
            Some(cell) => format!("{points} of cell {}", trace.name(cell)),
            None => format!("{points}, in no cell,"),
        }
    }
}

/// By their numbers in the file.
fn points(trace: &Trace, range: &Range<u32>) -> String {
    let first = || trace.file_point(range.start);
    match range.len() {
        0 => "no points".into(),
        1 => format!("point {}", first()),
        count if trace.order.is_some() => format!("point {} and {} more", first(), count - 1),
        _ => format!("points {} to {}", first(), trace.file_point(range.end - 1)),
    }
}

impl Finding {
    fn new(trace: &Trace, fault: Fault, cells: [Option<u32>; 2], message: String) -> Self {
        let [target, source] = cells.map(|cell| cell.map(|cell| trace.file_index(cell)));
        let [target_id, source_id] =
            cells.map(|cell| Some(trace.cell(cell?).id.as_deref()?.to_owned()));
        Self { fault, target, source, target_id, source_id, list: None, point: None, message }
    }

    fn of_entry(trace: &Trace, fault: Fault, entry: Entry, message: String) -> Self {
        let list = Some(trace.lists[usize::from(entry.list)].name.clone());
        Self { list, ..Self::new(trace, fault, [Some(entry.target), Some(entry.source)], message) }
    }

    /// A cell of the sources' own tree counts as a source, and any other as a target.
    fn of_cell(trace: &Trace, fault: Fault, cell: u32, message: String) -> Self {
        let is_source = trace.has_two_trees() && cell >= trace.first_source_cell;
        let message = message + if is_source { " This is in the sources' tree." } else { "" };
        let cells = if is_source { [None, Some(cell)] } else { [Some(cell), None] };
        Self::new(trace, fault, cells, message)
    }

    pub(super) fn missed(trace: &Trace, target: &Piece, source: &Piece) -> Self {
        let (to, from) = (target.describe(trace), source.describe(trace));
        let message = format!("Target {to} never meets source {}.", from.trim_end_matches(','));
        Self::new(trace, Fault::Missed, [target.cell, source.cell], message)
    }

    /// `others` are the entries that overlap `entry`.
    pub(super) fn doubled(trace: &Trace, entry: Entry, others: &[Entry]) -> Self {
        const NAMED: usize = 3;
        let named: Vec<String> =
            others.iter().take(NAMED).map(|&other| trace.spell(other)).collect();
        let more = match others.len().saturating_sub(NAMED) {
            0 => String::new(),
            more => format!(" and {more} more"),
        };
        let [target, source] = [entry.target, entry.source].map(|cell| trace.name(cell));
        let message = format!(
            "Target cell {target} meets source cell {source} twice: {} overlaps {}{more}.",
            trace.spell(entry),
            named.join(", ")
        );
        Self::of_entry(trace, Fault::Doubled, entry, message)
    }

    pub(super) fn rule(trace: &Trace, entry: Entry) -> Self {
        let ([target, source], listed) =
            ([entry.target, entry.source].map(|cell| trace.name(cell)), trace.spell(entry));
        let message = if let Some(theta) = trace.theta {
            let (reach, distance) = trace.separation(entry.target, entry.source);
            let [reach, theta, distance] = [reach, theta, distance].map(|value| rounded(value, 7));
            format!(
                "Target cell {target} is too close to source cell {source} for {listed}: the radii add \
                 up to {reach}, which is not below theta {theta} times the distance {distance}."
            )
        } else {
            let broken = trace
                .rule_tests(entry.list, entry.target, entry.source)
                .into_iter()
                .filter(|test| !test.holds);
            let told = broken.map(|RuleTest { text, values, left, right, .. }| {
                let values: Vec<_> = values
                    .iter()
                    .map(|(name, value)| format!("{name} = {}", rounded(*value, 7)))
                    .collect();
                format!(
                    "{text} has the sides {} and {}, with {}",
                    rounded(left, 7),
                    rounded(right, 7),
                    values.join(", ")
                )
            });
            format!(
                "Target cell {target} and source cell {source} break the rule of {listed}: {}.",
                told.collect::<Vec<_>>().join("; ")
            )
        };
        Self::of_entry(trace, Fault::Theta, entry, message)
    }

    pub(super) fn radius(trace: &Trace, index: u32, position: u32, outside: usize) -> Self {
        let (cell, point) = (trace.cell(index), trace.file_point(position));
        let (side, radius) = match cell.source_radius < cell.target_radius {
            true => ("source ", cell.source_radius),
            false => (if trace.theta.is_some() { "target " } else { "" }, cell.target_radius),
        };
        let message = format!(
            "Point {point} is {} from the centre of cell {}, beyond its {side}radius of {}. \
             Points outside: {outside} of {}.",
            rounded(trace.points[position as usize].distance(cell.center), 7),
            trace.name(index),
            rounded(radius, 7),
            cell.size()
        );
        Self { point: Some(point), ..Self::of_cell(trace, Fault::Radius, index, message) }
    }

    pub(super) fn nesting(trace: &Trace, index: u32, parent: u32, position: u32) -> Self {
        let ([cell, parent], point) =
            ([index, parent].map(|cell| trace.name(cell)), trace.file_point(position));
        let message =
            format!("Cell {cell} holds point {point}, but its parent, cell {parent}, does not.");
        Self::of_cell(trace, Fault::Nesting, index, message)
    }
}
