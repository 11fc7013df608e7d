//! Sparse Cholesky factors by the multifrontal method.
//!
//! Each layer of the dissection has a dense matrix, its front, over its own unknowns and the later
//! ones that they touch. Eliminating its own leaves an update for the layer above.

use std::ops::Range;

use fearless_simd::{Simd, f64x8, prelude::*};

use super::dense::Lower;
use super::dissection::{Dissection, dissect};
use super::stiffness::Stiffness;
use crate::fmm::simd::vectorized;
use crate::mesh::Vec3;
use crate::parallel;
use crate::solver::SolveError;

/// The factor L of the stiffness matrix of some of the vertices.
pub struct Factor {
    /// In the order of elimination.
    unknowns: Vec<u32>,
    root: Front,
}

/// Where the factor's entries are, before they are computed.
pub struct Analysis<'a> {
    matrix: Reordered<'a>,
    root: Front,
}

struct Reordered<'a> {
    stiffness: &'a Stiffness,
    unknowns: Vec<u32>,
    /// The position of each vertex in `unknowns`, if it is an unknown.
    positions: Vec<Option<u32>>,
}

struct Front {
    halves: Vec<Front>,
    /// How many of `rows` it eliminates.
    own: usize,
    /// Ascending positions in the order of elimination.
    rows: Vec<u32>,
    /// The factor's `own` columns, each from its diagonal down.
    columns: Vec<f64>,
}

impl<'a> Analysis<'a> {
    pub fn new(stiffness: &'a Stiffness, points: &[Vec3], mut unknowns: Vec<u32>) -> Self {
        let dissection = dissect(stiffness, points, &mut unknowns);
        let mut positions = vec![None; points.len()];
        (0_u32..).zip(&unknowns).for_each(|(at, &vertex)| positions[vertex as usize] = Some(at));
        let matrix = Reordered { stiffness, unknowns, positions };
        Self { root: Front::new(dissection, &matrix), matrix }
    }

    /// The bytes of the factor, and of the fronts that are held at once while it is computed.
    pub fn estimate(&self) -> u64 {
        let (mut entries, mut widest) = (0, 0);
        self.root.visit_upwards(&mut |front| {
            entries += front.entries();
            widest = widest.max(front.rows.len() as u64);
        });
        (entries + 4 * widest * widest) * size_of::<f64>() as u64
    }

    pub fn factorise(mut self) -> Result<Factor, SolveError> {
        self.root.factorise(&self.matrix)?;
        Ok(Factor { unknowns: self.matrix.unknowns, root: self.root })
    }
}

impl Reordered<'_> {
    /// The rows and values of a column, from its diagonal down.
    fn column(&self, column: u32) -> impl Iterator<Item = (u32, f64)> {
        let entries = self.stiffness.row(self.unknowns[column as usize]).iter();
        let placed = entries.filter_map(|e| Some((self.positions[e.column as usize]?, e.value)));
        placed.filter(move |&(row, _)| row >= column)
    }
}

impl Front {
    fn new(Dissection { halves, layer }: Dissection, matrix: &Reordered) -> Self {
        let halves: Vec<Self> = halves.into_iter().map(|half| Self::new(half, matrix)).collect();
        let own: Range<u32> = layer.start as u32..layer.end as u32;
        let mut rows: Vec<u32> = own.clone().collect();
        rows.extend(own.flat_map(|column| matrix.column(column)).map(|(row, _)| row));
        rows.extend(halves.iter().flat_map(|half| &half.rows[half.own..]));
        rows.sort_unstable();
        rows.dedup();
        rows.shrink_to_fit();
        Self { halves, own: layer.len(), rows, columns: Vec::new() }
    }

    fn entries(&self) -> u64 {
        let (own, rows) = (self.own as u64, self.rows.len() as u64);
        own * (2 * rows + 1 - own) / 2
    }

    /// Returns the front, whose columns after the own ones are the update for the layer above.
    fn factorise(&mut self, matrix: &Reordered) -> Result<Lower, SolveError> {
        let updates = match &mut self.halves[..] {
            [lower, upper] => {
                let both = parallel::join(|| lower.factorise(matrix), || upper.factorise(matrix));
                vec![both.0?, both.1?]
            }
            _ => Vec::new(),
        };
        let place = |row: u32| self.rows.partition_point(|&other| other < row);
        let mut front = Lower::zeros(self.rows.len());
        for (at, &column) in self.rows[..self.own].iter().enumerate() {
            let entries = front.column_mut(at);
            matrix.column(column).for_each(|(row, value)| entries[place(row)] = value);
        }
        for (half, update) in self.halves.iter().zip(updates) {
            let places: Vec<usize> = half.rows.iter().map(|&row| place(row)).collect();
            for column in half.own..update.size() {
                let entries = front.column_mut(places[column]);
                for (&row, value) in places[column..].iter().zip(update.column(column)) {
                    entries[row] += value;
                }
            }
        }
        front.eliminate(self.own)?;
        self.columns.reserve_exact(self.entries() as usize);
        (0..self.own).for_each(|column| self.columns.extend_from_slice(front.column(column)));
        Ok(front)
    }

    /// Each front after its halves.
    fn visit_upwards<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        self.halves.iter().for_each(|half| half.visit_upwards(visit));
        visit(self);
    }

    /// This front's part of solving L y = x. `x` has a value for each of its rows.
    #[inline(always)]
    fn substitute_forwards(&self, x: &mut [f64]) {
        let mut columns = &self.columns[..];
        for at in 0..self.own {
            let column = columns.split_off(..x.len() - at).expect("a column per own row");
            let value = x[at] / column[0];
            x[at] = value;
            for (x, entry) in x[at + 1..].iter_mut().zip(&column[1..]) {
                *x -= value * entry;
            }
        }
    }

    /// Substitutes backwards through the transpose of L.
    #[inline(always)]
    fn substitute_backwards<S: Simd>(&self, simd: S, x: &mut [f64]) {
        let mut columns = &self.columns[..];
        for at in (0..self.own).rev() {
            let start = columns.len() - (x.len() - at);
            let column = columns.split_off(start..).expect("a column per own row");
            let (entries, known) = (column[1..].as_chunks(), x[at + 1..].as_chunks());
            let mut sums = f64x8::splat(simd, 0.0);
            for (&entry, &x) in entries.0.iter().zip(known.0) {
                sums = f64x8::load_array(simd, entry).mul_add(f64x8::load_array(simd, x), sums);
            }
            let rest: f64 = entries.1.iter().zip(known.1).map(|(entry, x)| entry * x).sum();
            x[at] = (x[at] - sums.reduce_sum() - rest) / column[0];
        }
    }
}

impl Factor {
    /// Sets `u` at the unknowns, and leaves it as it is elsewhere. Both slices are per vertex.
    pub fn solve(&self, load: &[f64], u: &mut [f64]) {
        let mut x: Vec<f64> = self.unknowns.iter().map(|&vertex| load[vertex as usize]).collect();
        let (mut fronts, mut local) = (Vec::new(), Vec::new());
        self.root.visit_upwards(&mut |front| fronts.push(front));
        let mut at_rows = |front: &Front, substitute: &dyn Fn(&mut [f64])| {
            local.clear();
            local.extend(front.rows.iter().map(|&row| x[row as usize]));
            substitute(&mut local);
            front.rows.iter().zip(&local).for_each(|(&row, &value)| x[row as usize] = value);
        };
        for front in &fronts {
            at_rows(front, &|x| vectorized!(_simd => front.substitute_forwards(x)));
        }
        for front in fronts.iter().rev() {
            at_rows(front, &|x| vectorized!(simd => front.substitute_backwards(simd, x)));
        }
        self.unknowns.iter().zip(x).for_each(|(&vertex, value)| u[vertex as usize] = value);
    }

    pub fn bytes(&self) -> usize {
        let mut bytes = size_of_val(&self.unknowns[..]);
        self.root.visit_upwards(&mut |front| {
            bytes += size_of::<Front>() + size_of_val(&front.rows[..]);
            bytes += size_of_val(&front.columns[..]);
        });
        bytes
    }
}
