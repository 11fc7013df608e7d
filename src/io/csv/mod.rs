//! Tables of probes, per-vertex vectors and atoms, as spreadsheets and scripts save them.

mod layout; // the separator, the header and the columns
mod write; // results as CSV

pub use write::{field, write};

use self::layout::{Layout, lines};
use super::error::{ReadError, Result, quote};
use super::limits::{self, MAX_NODES};
use super::number;
use crate::mesh::Vec3;

/// What a table's columns hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TableKind {
    /// x, y and z, or three columns without names.
    Points,
    /// mx, my and mz.
    Vectors,
    /// Both, as in a list of atoms or an exported result.
    Atoms,
}

pub fn kind(text: &str) -> TableKind {
    match Layout::find(text) {
        Some(Layout { named: false, width: ..6, .. }) | None => TableKind::Points,
        Some(Layout { points: Some(_), vectors: Some(_), .. }) => TableKind::Atoms,
        Some(Layout { points: None, .. }) => TableKind::Vectors,
        Some(_) => TableKind::Points,
    }
}

/// Whether a table names its columns, or `None` if the text is no table.
pub(super) fn has_header(text: &str) -> Option<bool> {
    let layout = Layout::find(text)?;
    let (mut cells, mut balance) = (Vec::new(), 0);
    for (_, line) in lines(text).filter(|&(offset, _)| offset >= layout.start) {
        layout::split(line, layout.separator, &mut cells);
        if !cells.is_empty() && !layout::is_comment(line) {
            balance += if cells.len() == layout.width { 1 } else { -1 };
        }
    }
    // A mesh that has lost its first line still has a few rows of three numbers.
    (layout.named || balance >= 0).then_some(layout.named)
}

/// The columns x, y and z. The file's `name` is for messages.
pub fn read_points(name: &str, text: &str) -> Result<Vec<Vec3>> {
    read(name, text, "x, y and z", |layout| layout.points)
}

/// The columns mx, my and mz (or the only three), with one row for each vertex.
pub fn read_vectors(name: &str, text: &str, vertex_count: usize) -> Result<Vec<Vec3>> {
    let only_three = |layout: &Layout| layout.points.filter(|_| layout.width == 3);
    let vectors =
        read(name, text, "mx, my and mz", |layout| layout.vectors.or(only_three(layout)))?;
    if vectors.len() != vertex_count {
        let message = format!(
            "the table has {} rows, but the mesh has {vertex_count} vertices: give one row for \
             each vertex, in the order of an exported CSV",
            vectors.len()
        );
        return Err(ReadError::new(message).in_file(name, &[]));
    }
    Ok(vectors)
}

/// Positions and moments, from the columns x, y, z, mx, my and mz.
pub fn read_atoms(name: &str, text: &str) -> Result<(Vec<Vec3>, Vec<Vec3>)> {
    let wanted = "x, y, z, mx, my and mz";
    let moments = read(name, text, wanted, |layout| layout.points.and(layout.vectors))?;
    Ok((read(name, text, wanted, |layout| layout.points)?, moments))
}

type Columns = [usize; 3];

fn read(
    name: &str,
    text: &str,
    wanted: &str,
    pick: impl Fn(&Layout) -> Option<Columns>,
) -> Result<Vec<Vec3>> {
    let layout = Layout::find(text);
    match layout.as_ref().and_then(|layout| Some((layout, pick(layout)?))) {
        Some((layout, columns)) => read_rows(text, layout, columns),
        None => Err(ReadError::new(format!(
            "the columns {wanted} were not found: name them in a header row, with a row of \
             numbers below it for each point"
        ))),
    }
    .map_err(|error| error.in_file(name, text.as_bytes()))
}

fn read_rows(text: &str, layout: &Layout, columns: Columns) -> Result<Vec<Vec3>> {
    let mut rows = Vec::new();
    let mut cells = Vec::new();
    let mut decimal_mark = None;
    for (offset, line) in lines(text).skip_while(|&(offset, _)| offset < layout.start) {
        layout::split(line, layout.separator, &mut cells);
        if cells.is_empty() || layout::is_comment(line) || line.trim() == layout.header {
            continue;
        }
        let fault = |cause: String, remedy| ReadError::at(offset, format!("{cause}: {remedy}"));
        // Under spaces or a mere comment, a short row may have its columns shifted.
        let may_be_short =
            layout.named && layout.separator != ' ' && !layout::is_comment(layout.header);
        let fits = cells.len() < layout.width && may_be_short || cells.len() == layout.width;
        if !fits || columns.iter().any(|&column| column >= cells.len()) {
            let cause = format!("expected {} values, but found {}", layout.width, cells.len());
            return Err(fault(
                cause,
                "fill every column, and separate by semicolons if numbers have decimal commas",
            ));
        }
        let mut row = Vec3::ZERO;
        for (axis, column) in columns.into_iter().enumerate() {
            let cell = cells[column];
            let found = || format!("column {} holds {}", column + 1, quote(cell.as_bytes()));
            row[axis] = match number::real(cell.as_bytes()) {
                Some(value) if value.is_finite() => value,
                Some(_) => {
                    return Err(fault(
                        found() + ", which is NaN or infinite",
                        "correct or remove the row",
                    ));
                }
                None => {
                    return Err(fault(
                        found() + ", which is not a number",
                        "write a plain number, without a unit or thousands separators",
                    ));
                }
            };
            // Where both marks occur, one of them may separate thousands.
            let mark = cell.bytes().find(|byte| b".,".contains(byte));
            if mark.is_some() && *decimal_mark.get_or_insert(mark) != mark {
                let cause = found() + ", but earlier numbers have the other decimal mark";
                return Err(fault(
                    cause,
                    "use points or commas throughout, without thousands separators",
                ));
            }
        }
        rows.push(row);
        limits::check(rows.len(), MAX_NODES, "rows")?;
    }
    if rows.is_empty() {
        return Err(ReadError::new("the table has a header but no rows: add a row for each point"));
    }
    Ok(rows)
}
