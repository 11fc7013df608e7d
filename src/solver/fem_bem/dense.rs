//! The first columns of a dense Cholesky factor.

use fearless_simd::{Simd, SimdFloatElement, prelude::*};

use crate::cancel;
use crate::fmm::simd::vectorized;
use crate::parallel;
use crate::solver::SolveError;

/// The number of columns that are factorised before they update the rest of the matrix together.
const PANEL: usize = 48;
/// The size of the tile that the update keeps in registers.
const TILE_ROWS: usize = 8;
const TILE_COLUMNS: usize = 4;

/// Smaller matrices are many, and keep the threads busy by themselves.
const PARALLEL_FROM: usize = 256;

/// The lower triangle of a symmetric matrix, column by column. What lies above it is scratch.
pub struct Lower {
    size: usize,
    /// The length of a column, padded to whole tiles.
    stride: usize,
    entries: Vec<f64>,
}

impl Lower {
    pub fn zeros(size: usize) -> Self {
        let stride = size.max(1).next_multiple_of(TILE_ROWS);
        Self { size, stride, entries: vec![0.0; stride * stride] }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// A column's entries from the diagonal down.
    pub fn column(&self, column: usize) -> &[f64] {
        &self.entries[column * self.stride..][column..self.size]
    }

    /// The whole column, so that it is indexed by row.
    pub fn column_mut(&mut self, column: usize) -> &mut [f64] {
        &mut self.entries[column * self.stride..][..self.size]
    }

    /// Turns the first `count` columns into those of the factor L, and the others into their
    /// Schur complement.
    pub fn eliminate(&mut self, count: usize) -> Result<(), SolveError> {
        let mut packed = Vec::new();
        for first in (0..count).step_by(PANEL) {
            cancel::check()?;
            let end = count.min(first + PANEL);
            vectorized!(_simd => self.factorise_panel(first, end))?;
            self.pack(first, end, &mut packed);
            self.update(end, end - first, &packed);
        }
        Ok(())
    }

    #[inline(always)]
    fn factorise_panel(&mut self, first: usize, end: usize) -> Result<(), SolveError> {
        for at in first..end {
            let (before, own) = self.entries.split_at_mut(at * self.stride);
            let own = &mut own[at..self.size];
            for earlier in before[first * self.stride..].chunks_exact(self.stride) {
                let (earlier, factor) = (&earlier[at..self.size], earlier[at]);
                for (entry, other) in own.iter_mut().zip(earlier) {
                    *entry -= factor * other;
                }
            }
            if own[0].is_nan() || own[0] <= 0.0 {
                return Err(SolveError::Slivers);
            }
            let scale = own[0].sqrt().recip();
            own.iter_mut().for_each(|entry| *entry *= scale);
        }
        Ok(())
    }

    /// Copies the panel's rows from `end` on, a tile's rows at a time, so that the update reads
    /// memory in order. Rows above `end` become zero, which leaves the factor's columns as they are.
    fn pack(&self, first: usize, end: usize, packed: &mut Vec<[f64; TILE_ROWS]>) {
        let (width, first_tile) = (end - first, end / TILE_ROWS);
        packed.clear();
        for tile in first_tile..self.stride / TILE_ROWS {
            let at = |column: usize| self.entries[column * self.stride..].as_chunks().0[tile];
            packed.extend((first..end).map(at));
        }
        packed.iter_mut().take(width).for_each(|rows| rows[..end % TILE_ROWS].fill(0.0));
    }

    /// Subtracts the packed panel times its transpose from the columns from `end` on.
    fn update(&mut self, end: usize, width: usize, packed: &[[f64; TILE_ROWS]]) {
        let (stride, start) = (self.stride, end / TILE_ROWS * TILE_ROWS);
        let groups = self.entries[start * stride..].chunks_mut(TILE_COLUMNS * stride);
        let update = |(group, columns): (usize, &mut [f64])| {
            let (tile, offset) =
                (group * TILE_COLUMNS / TILE_ROWS, group * TILE_COLUMNS % TILE_ROWS);
            let below = &packed[tile * width..];
            vectorized!(simd => {
                for (rows, tile) in below.chunks_exact(width).zip(start / TILE_ROWS + tile..) {
                    let corner = &mut columns[tile * TILE_ROWS..];
                    subtract_tile(simd, rows, (&below[..width], offset), (corner, stride));
                }
            });
        };
        if stride < PARALLEL_FROM {
            groups.enumerate().for_each(update);
        } else {
            parallel::for_each(groups.enumerate(), update);
        }
    }
}

/// Subtracts `rows` times the transpose of [`TILE_COLUMNS`] of `columns`, from `offset` on.
#[inline(always)]
fn subtract_tile<S: Simd>(
    simd: S,
    rows: &[[f64; TILE_ROWS]],
    (columns, offset): (&[[f64; TILE_ROWS]], usize),
    (corner, stride): (&mut [f64], usize),
) {
    type Register<S> = <f64 as SimdFloatElement>::Native<S>;
    let lanes = Register::<S>::LEN;
    // Eight sums at a time fill the arithmetic units, and still fit in the registers.
    for part in (0..TILE_ROWS).step_by(2 * lanes) {
        let mut sums = [[Register::<S>::splat(simd, 0.0); 2]; TILE_COLUMNS];
        for (rows, columns) in rows.iter().zip(columns) {
            let upper = Register::<S>::from_slice(simd, &rows[part..][..lanes]);
            let lower = Register::<S>::from_slice(simd, &rows[part + lanes..][..lanes]);
            for (sums, &factor) in sums.iter_mut().zip(&columns[offset..][..TILE_COLUMNS]) {
                *sums = [upper.mul_add(factor, sums[0]), lower.mul_add(factor, sums[1])];
            }
        }
        for (column, sums) in sums.into_iter().enumerate() {
            let entries = &mut corner[column * stride + part..][..2 * lanes];
            for (entries, sum) in entries.chunks_exact_mut(lanes).zip(sums) {
                (Register::<S>::from_slice(simd, entries) - sum).store_slice(entries);
            }
        }
    }
}
