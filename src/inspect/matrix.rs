use std::ops::Range;

use serde::Deserialize;

use super::Reach;
use crate::mesh::Groups;
use crate::trace::Trace;

/// A square of the matrix, whose rows are targets and whose columns are sources, in tree order.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "MatrixWindow"))]
pub struct Window {
    /// The square's corner, counted from the first target and the first source.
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
    /// A pair that breaks its rule, or whose series need not converge.
    pub const UNSAFE: u16 = 0x100;
    pub const MOST_PIXELS: usize = 2048;

    /// `is_new` has a flag per entry, or none at all.
    pub fn of(trace: &Trace, window: Window, is_new: &[bool]) -> Self {
        /// An edge would drown a smaller block.
        const LEAST_EDGED: usize = 4;
        let side = window.pixels.clamp(1, Self::MOST_PIXELS);
        let pixels_of = |points: Range<u32>, origin: f64| {
            let pixel = |point: u32| {
                let place = (f64::from(point) - origin) / window.span * side as f64;
                ((place - 0.5).ceil() as usize).min(side)
            };
            pixel(points.start)..pixel(points.end)
        };
        let (top, left) = (window.target, window.source + f64::from(trace.first_source));
        let spans = |origin| {
            Groups::from_fn(trace.cells.len(), |cell, spans| {
                let all = trace.cells[cell].runs().map(|run| pixels_of(run, origin));
                spans.extend(all.filter(|span| !span.is_empty()));
            })
        };
        let (all_rows, all_columns) = (spans(top), spans(left));
        let mut pixels = vec![Reach::APART.into(); side * side];
        for row in pixels_of(trace.targets(), top) {
            pixels_of(trace.sources(), left).for_each(|column| pixels[row * side + column] = 0);
        }
        // A sound trace paints each pixel once. One that paints them all hundreds of times has
        // shown what there is to see.
        let mut paint_left = 200 * pixels.len();
        trace.entries().enumerate().for_each(|(at, entry)| {
            let (rows, columns) =
                (all_rows.of(entry.target as usize), all_columns.of(entry.source as usize));
            if rows.is_empty() || columns.is_empty() || paint_left == 0 {
                return;
            }
            let flag = |is_set: bool, flag: u16| if is_set { flag } else { 0 };
            let value = u16::from(Reach::kind(trace, entry, trace.cell(entry.source).level))
                | flag(is_new.get(at) == Some(&true), Self::NEW)
                | flag(trace.ratio(entry) >= 1.0 || trace.breaks_rule(entry), Self::UNSAFE);
            for (rows, columns) in
                rows.iter().flat_map(|rows| columns.iter().map(move |columns| (rows, columns)))
            {
                paint_left = paint_left.saturating_sub(rows.len() * columns.len());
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
            }
        });
        Self { pixels }
    }
}
