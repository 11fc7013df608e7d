/// Returns an error that names the entry at fault.
macro_rules! refuse {
    ($($message:tt)*) => { return Err(TraceError(format!($($message)*))) };
}

mod json; // errors that name their entry
mod version_2; // two trees, lists of indices, and the code's own rules

use serde::Deserialize;
use serde_json::Value;

use super::{Cell, FORMAT, Trace};
use crate::mesh::Vec3;

/// The square of a larger length would overflow.
const LONGEST: f64 = 1e150;
/// The most points in all cells together, since each cell's points are checked one by one.
const MOST_MEMBERS: u64 = 1 << 30;

/// Why a text is no trace. It names the entry, as in `cells[3].parent`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct TraceError(String);

#[derive(Deserialize)]
#[serde(expecting = "an object with format and version")]
struct Header {
    format: Option<Value>,
    version: Option<Value>,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with format, version, theta, points, cells, far and near")]
struct Version1 {
    theta: Value,
    #[serde(deserialize_with = "json::points")]
    points: Vec<[f64; 3]>,
    #[serde(deserialize_with = "json::cells")]
    cells: Vec<Cell>,
    #[serde(deserialize_with = "json::far")]
    far: Vec<[u32; 2]>,
    #[serde(deserialize_with = "json::near")]
    near: Vec<[u32; 2]>,
}

impl Trace {
    /// Keys that the format does not know are ignored.
    pub fn read(text: &str) -> Result<Self, TraceError> {
        let Header { format, version } = json::parse(text).map_err(|plain| {
            // The JSON itself is broken. The reader of its version can say in which entry.
            let read = if text.contains("\"targets\"") { version_2::read } else { version_1 };
            read(text).err().unwrap_or(plain)
        })?;
        let told = |value: &Option<Value>| value.as_ref().map_or("missing".into(), brief);
        if format.as_ref().and_then(Value::as_str) != Some(FORMAT) {
            refuse!("format is {}, but a trace has \"format\": \"{FORMAT}\"", told(&format));
        }
        match version.as_ref().and_then(Value::as_f64) {
            Some(1.0) => version_1(text),
            Some(2.0) => version_2::read(text),
            _ => refuse!(
                "version is {}, but this Tetrapole reads versions 1 and 2: write one of those, or update Tetrapole",
                told(&version)
            ),
        }
    }
}

fn version_1(text: &str) -> Result<Trace, TraceError> {
    let Version1 { theta, points, mut cells, far, near } = json::parse(text)?;
    let Some(theta) = theta.as_f64().filter(|theta| (0.0..LONGEST).contains(theta)) else {
        refuse!("theta is {}, but must be a number, 0 or more", brief(&theta));
    };
    let points: Vec<Vec3> = points.into_iter().map(Vec3::from).collect();
    check_tree("", &points, &mut cells)?;
    let trace = Trace::with_theta(theta, points, cells, [far, near]);
    let last = trace.cells.len() - 1;
    if let Some(entry) =
        trace.entries().find(|entry| entry.target.max(entry.source) as usize > last)
    {
        let cell = entry.target.max(entry.source);
        refuse!("{} names cell {cell}, but cells count from 0 to {last}", trace.spell(entry));
    }
    Ok(trace)
}

/// Checks a tree and finds its cells' levels. In messages, `tree` comes before an entry's name.
fn check_tree(tree: &str, points: &[Vec3], cells: &mut [Cell]) -> Result<(), TraceError> {
    let is_huge = |point: Vec3| point.abs().max_element() > LONGEST;
    if points.is_empty() {
        refuse!("{tree}points is empty: a trace needs at least one point");
    }
    if let Some(at) = points.iter().position(|&point| is_huge(point)) {
        refuse!("{tree}points[{at}] has a coordinate beyond {LONGEST:e}: scale it down");
    }
    let Some(last) = cells.len().checked_sub(1) else {
        refuse!("{tree}cells is empty: a trace needs at least a root");
    };
    let mut members = 0;
    for (at, cell @ &Cell { start, count, .. }) in cells.iter().enumerate() {
        if let Some(parent) = cell.parent.filter(|&parent| parent as usize > last) {
            refuse!("{tree}cells[{at}].parent is {parent}, but cells count from 0 to {last}");
        }
        if u64::from(start) + u64::from(count) > points.len() as u64 {
            refuse!(
                "{tree}cells[{at}] has start {start} and count {count}, but there are only {} points, counted from 0",
                points.len()
            );
        }
        let corners = cell.bounds.iter().flat_map(|bounds| [bounds.min, bounds.max]);
        if corners.chain([cell.center]).any(is_huge) {
            refuse!("{tree}cells[{at}] has a coordinate beyond {LONGEST:e}: scale it down");
        }
        let is_shared = !tree.is_empty() && cell.source_radius == cell.target_radius;
        for (side, radius) in [("source_", cell.source_radius), ("target_", cell.target_radius)] {
            if !(0.0..=LONGEST).contains(&radius) {
                let side = if is_shared { "" } else { side };
                refuse!(
                    "{tree}cells[{at}].{side}radius is {radius:e}, but must be from 0 to {LONGEST:e}"
                );
            }
        }
        members += u64::from(count);
        if members > MOST_MEMBERS {
            refuse!(
                "by {tree}cells[{at}], the counts add up to more than {MOST_MEMBERS}: trace a smaller or shallower tree"
            );
        }
    }
    find_levels(tree, cells)
}

fn find_levels(tree: &str, cells: &mut [Cell]) -> Result<(), TraceError> {
    const UNKNOWN: u32 = u32::MAX;
    const ON_PATH: u32 = u32::MAX - 1;
    cells.iter_mut().for_each(|cell| cell.level = UNKNOWN);
    let mut path = Vec::new();
    for first in 0..cells.len() {
        let mut next = Some(first);
        while let Some(at) = next.filter(|&at| cells[at].level == UNKNOWN) {
            cells[at].level = ON_PATH;
            path.push(at);
            next = cells[at].parent.map(|parent| parent as usize);
        }
        if let Some(at) = next.filter(|&at| cells[at].level == ON_PATH) {
            let parent = cells[at].parent.unwrap_or(at as u32);
            refuse!(
                "{tree}cells[{at}].parent is {parent}, which leads back to cell {at} in a cycle: a root's parent must be null"
            );
        }
        let top = next.map_or(0, |known| cells[known].level + 1);
        for (level, at) in (top..).zip(path.drain(..).rev()) {
            cells[at].level = level;
        }
    }
    Ok(())
}

fn brief(value: &Value) -> String {
    value.to_string().chars().take(40).collect()
}
