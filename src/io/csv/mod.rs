//! Tables of probes, per-vertex vectors and atoms, as spreadsheets and scripts save them.

mod atoms; // positions with moments, each atom once
mod layout; // the separator, the header and the columns
mod write; // the one writer of CSV

pub use atoms::{Atoms, read_atoms};
pub use write::{Writer, write};

use self::layout::{Layout, lines};
use super::error::{ReadError, Result, quote};
use super::limits::{self, MAX_NODES};
use super::{number, units};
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

/// What a table's header says about its numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Stated {
    /// The positions' unit, in metres.
    pub length: Option<f64>,
    /// The vectors' unit, in A/m.
    pub magnetization: Option<f64>,
    /// The vectors' unit in A m², if it is that of a moment.
    pub moment: Option<f64>,
    /// Whether the header names the vectors like moments.
    pub has_moments: bool,
}

pub fn stated(text: &str) -> Stated {
    let Some(layout) = Layout::find(text) else { return Stated::default() };
    let unit = |columns: Option<Columns>| layout.units.get(columns?[0]).copied();
    let magnetization = unit(layout.vectors).and_then(units::magnetization);
    Stated {
        length: unit(layout.points).and_then(units::length),
        magnetization,
        moment: unit(layout.vectors).and_then(units::moment),
        has_moments: layout.says_moments && magnetization.is_none(),
    }
}

/// The columns x, y and z, in the unit of the first. The file's `name` is for messages.
pub fn read_points(name: &str, text: &str) -> Result<Vec<Vec3>> {
    read(name, text, ("x, y and z", false), |layout| layout.points)
}

/// The columns x, y and z. If the table states their unit, they are converted to a unit of `metres`.
pub fn read_probes(name: &str, text: &str, metres: f64) -> Result<Vec<Vec3>> {
    let factor = stated(text).length.map_or(1.0, |unit| unit / metres);
    Ok(read_points(name, text)?.into_iter().map(|point| point * factor).collect())
}

/// The columns mx, my and mz, or the only three. A row may be NaN throughout, as it often is in air.
pub fn read_vectors(name: &str, text: &str) -> Result<Vec<Vec3>> {
    let only_three = |layout: &Layout| layout.points.filter(|_| layout.width == 3);
    read(name, text, ("mx, my and mz", true), |layout| layout.vectors.or(only_three(layout)))
}

type Columns = [usize; 3];

fn read(
    name: &str,
    text: &str,
    (wanted, may_be_nan): (&str, bool),
    pick: impl Fn(&Layout) -> Option<Columns>,
) -> Result<Vec<Vec3>> {
    let layout = Layout::find(text);
    match layout.as_ref().and_then(|layout| Some((layout, pick(layout)?))) {
        Some((layout, columns)) => read_rows(text, layout, columns, may_be_nan),
        None => Err(ReadError::new(format!(
            "the columns {wanted} were not found: name them in a header row, with a row of \
             numbers below it for each point"
        ))),
    }
    .map_err(|error| error.in_file(name, text.as_bytes()))
}

fn read_rows(text: &str, layout: &Layout, columns: Columns, may_be_nan: bool) -> Result<Vec<Vec3>> {
    let size = |column: usize| {
        layout.units.get(column).and_then(|u| units::length(u).or(units::magnetization(u)))
    };
    let factors = columns
        .map(|column| size(column).zip(size(columns[0])).map_or(1.0, |(own, first)| own / first));
    // The first number whose mark could separate thousands, until one shows that it does not.
    let (mut doubt, mut is_decimal) = (None, false);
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
        let is_nan =
            |&column: &usize| number::real(cells[column].as_bytes()).is_some_and(f64::is_nan);
        if may_be_nan && columns.iter().all(is_nan) {
            rows.push(Vec3::NAN);
            continue;
        }
        // Spreadsheets that separate by semicolons group thousands with a point.
        let marks: &[char] = if layout.separator == ';' { &[',', '.'] } else { &[','] };
        for cell in cells
            .iter()
            .filter(|cell| cell.contains(marks) && number::real(cell.as_bytes()).is_some())
        {
            is_decimal |= !could_be_thousands(cell);
            doubt.get_or_insert((offset, *cell));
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
        rows.push(row * Vec3::from(factors));
        limits::check(rows.len(), MAX_NODES, "rows")?;
    }
    if let Some((offset, cell)) = doubt.filter(|_| !is_decimal) {
        return Err(ReadError::at(
            offset,
            format!(
                "in {}, the mark could be a decimal one or separate thousands: write numbers without \
             thousands separators, or with other than three decimals",
                quote(cell.as_bytes())
            ),
        ));
    }
    if rows.is_empty() {
        return Err(ReadError::new("the table has a header but no rows: add a row for each point"));
    }
    Ok(rows)
}

/// Whether a number looks like `800,000`.
pub(super) fn could_be_thousands(cell: &str) -> bool {
    let Some((high, low)) = cell.trim_start_matches(['-', '+', '\u{2212}']).split_once([',', '.'])
    else {
        return false;
    };
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    (1..=3).contains(&high.len())
        && !high.starts_with('0')
        && low.len() == 3
        && is_digits(high)
        && is_digits(low)
}
