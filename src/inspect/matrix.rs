use std::ops::Range;

use serde::Deserialize;

use super::Reach;
use super::tally::may_diverge;
use crate::trace::{Cell, Trace};

/// A square of the matrix, whose rows are targets and whose columns are sources, in tree order.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "MatrixWindow"))]
pub struct Window {
    pub target: f64,
    pub source: f64,
    /// In points.
    pub span: f64,
    /// Along each side.
    pub pixels: usize,
}

/// What covers the pair of points under each pixel's centre.
pub struct Matrix {
    /// Row after row: a kind of [`Reach`] by the source's level, plus the flags below.
    pub pixels: Vec<u16>,
}

impl Matrix {
    pub const KIND: u16 = 0x3f;
    /// On a block's last row or column.
    pub const EDGE: u16 = 0x40;
    /// The pinned trace lacks this pair.
    pub const NEW: u16 = 0x80;
    /// A far pair that breaks theta, or whose series need not converge.
    pub const UNSAFE: u16 = 0x100;
    pub const MOST_PIXELS: usize = 2048;

    /// `is_new` has a flag per entry, or none at all.
    pub fn of(trace: &Trace, window: Window, is_new: &[bool]) -> Self {
        /// An edge would drown a smaller block.
        const LEAST_EDGED: usize = 4;
        let side = window.pixels.clamp(1, Self::MOST_PIXELS);
        let spans = |origin: f64| -> Vec<Range<usize>> {
            let pixel = |point: u32| {
                let place = (f64::from(point) - origin) / window.span * side as f64;
                ((place - 0.5).ceil() as usize).min(side)
            };
            trace.cells.iter().map(|cell: &Cell| pixel(cell.start)..pixel(cell.end())).collect()
        };
        let (all_rows, all_columns) = (spans(window.target), spans(window.source));
        let mut pixels = vec![0; side * side];
        // A sound trace paints each pixel once. One that paints them all hundreds of times has
        // shown what there is to see.
        let mut paint_left = 200 * pixels.len();
        trace.entries().enumerate().for_each(|(at, entry)| {
            let rows = &all_rows[entry.target as usize];
            let columns = &all_columns[entry.source as usize];
            if rows.is_empty() || columns.is_empty() || paint_left == 0 {
                return;
            }
            paint_left = paint_left.saturating_sub(rows.len() * columns.len());
            let flag = |is_set: bool, flag: u16| if is_set { flag } else { 0 };
            let value = u16::from(Reach::kind(entry.list, trace.cell(entry.source).level))
                | flag(is_new.get(at) == Some(&true), Self::NEW)
                | flag(may_diverge(trace, entry) || trace.breaks_theta(entry), Self::UNSAFE);
            let has_edge = rows.len().min(columns.len()) >= LEAST_EDGED;
            for row in rows.clone() {
                for column in columns.clone() {
                    let is_last = row + 1 == rows.end || column + 1 == columns.end;
                    let pixel = &mut pixels[row * side + column];
                    *pixel = match *pixel {
                        0 => value | flag(has_edge && is_last, Self::EDGE),
                        _ => Reach::DOUBLED.into(),
                    };
                }
            }
        });
        Self { pixels }
    }
}
