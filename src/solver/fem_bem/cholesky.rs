//! Only faer's supernodal LLT is called: each further entry point adds to the page's download.

use faer::dyn_stack::{MemBuffer, MemStack, StackReq};
use faer::sparse::linalg::cholesky::simplicial::{
    EliminationTreeRef, prefactorize_symbolic_cholesky, prefactorize_symbolic_cholesky_scratch,
};
use faer::sparse::linalg::cholesky::supernodal::{
    SupernodalLltRef, SymbolicSupernodalCholesky, factorize_supernodal_numeric_llt,
    factorize_supernodal_numeric_llt_scratch, factorize_supernodal_symbolic_cholesky,
    factorize_supernodal_symbolic_cholesky_scratch,
};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::{Conj, MatMut, Par};

use super::REMEDY;
use super::dissection::dissect;
use super::stiffness::Stiffness;
use crate::mesh::Vec3;
use crate::solver::SolveError;

/// The stiffness matrix of some of the vertices, and the size of its factor.
pub struct Analysis {
    /// In the order of elimination.
    unknowns: Vec<u32>,
    starts: Vec<u32>,
    rows: Vec<u32>,
    values: Vec<f64>,
    /// Entries in the factor.
    entries: u64,
}

pub struct Factor {
    unknowns: Vec<u32>,
    symbolic: SymbolicSupernodalCholesky<u32>,
    values: Vec<f64>,
}

impl Analysis {
    pub fn new(stiffness: &Stiffness, points: &[Vec3], mut unknowns: Vec<u32>) -> Self {
        dissect(stiffness, points, &mut unknowns);
        let mut positions = vec![None; points.len()];
        (0_u32..).zip(&unknowns).for_each(|(at, &vertex)| positions[vertex as usize] = Some(at));

        let (mut starts, mut rows, mut values) = (vec![0], Vec::new(), Vec::new());
        for &vertex in &unknowns {
            for entry in stiffness.row(vertex) {
                if let Some(row) = positions[entry.column as usize] {
                    rows.push(row);
                    values.push(entry.value);
                }
            }
            starts.push(rows.len() as u32);
        }
        let analysis = Self { unknowns, starts, rows, values, entries: 0 };
        let entries = analysis.with_tree(|_, counts| counts.iter().map(|&c| u64::from(c)).sum());
        Self { entries, ..analysis }
    }

    /// Supernodes store their dense blocks whole, which adds about half to the entries.
    pub fn estimate(&self) -> u64 {
        self.entries * size_of::<f64>() as u64 * 3 / 2
    }

    pub fn factorise(self) -> Result<Factor, SolveError> {
        // gemm, faer's matrix product, leaves wasm's vectors unused unless it is told of them.
        #[cfg(target_arch = "wasm32")]
        gemm::set_wasm_simd128(true);

        // faer's indices, and a single allocation in wasm, both end at 2^31.
        let most = (i32::MAX as u64 * size_of::<f64>() as u64).min(isize::MAX as u64);
        let too_large =
            || SolveError::TooLarge { needed: self.estimate(), available: most, remedy: REMEDY };
        if self.estimate() > most {
            return Err(too_large());
        }
        let symbolic = self.with_tree(|tree, counts| {
            let need = factorize_supernodal_symbolic_cholesky_scratch::<u32>(counts.len());
            with_scratch(need, |stack| {
                let (pattern, defaults) = (self.pattern(), Default::default());
                factorize_supernodal_symbolic_cholesky(pattern, tree, counts, stack, defaults)
            })
        });
        let symbolic = symbolic.map_err(|_| too_large())?;
        let mut values = Vec::new();
        values.try_reserve_exact(symbolic.len_val()).map_err(|_| too_large())?;
        values.resize(symbolic.len_val(), 0.0);

        let matrix = SparseColMatRef::new(self.pattern(), &self.values);
        let (exact, par, params) = (Default::default(), Par::Seq, Default::default());
        let need = factorize_supernodal_numeric_llt_scratch::<u32, f64>(&symbolic, par, params);
        let outcome = with_scratch(need, |stack| {
            factorize_supernodal_numeric_llt(
                &mut values,
                matrix,
                exact,
                &symbolic,
                par,
                stack,
                params,
            )
        });
        outcome.map_err(|_| SolveError::Slivers)?;
        Ok(Factor { unknowns: self.unknowns, symbolic, values })
    }

    fn pattern(&self) -> SymbolicSparseColMatRef<'_, u32> {
        let size = self.unknowns.len();
        SymbolicSparseColMatRef::new_unsorted_checked(size, size, &self.starts, None, &self.rows)
    }

    /// `work` gets the elimination tree, and the number of entries in each column of the factor.
    fn with_tree<T>(&self, work: impl FnOnce(EliminationTreeRef<u32>, &[u32]) -> T) -> T {
        let size = self.unknowns.len();
        let (mut parents, mut counts) = (vec![0; size], vec![0; size]);
        let need = prefactorize_symbolic_cholesky_scratch::<u32>(size, self.rows.len());
        let tree = with_scratch(need, |stack| {
            prefactorize_symbolic_cholesky(&mut parents, &mut counts, self.pattern(), stack)
        });
        work(tree, &counts)
    }
}

impl Factor {
    /// Sets `u` at the unknowns, and leaves it as it is elsewhere. Both slices are per vertex.
    pub fn solve(&self, load: &[f64], u: &mut [f64]) {
        let mut x: Vec<f64> = self.unknowns.iter().map(|&vertex| load[vertex as usize]).collect();
        let column = MatMut::from_column_major_slice_mut(&mut x, self.unknowns.len(), 1);
        with_scratch(self.symbolic.solve_in_place_scratch::<f64>(1, Par::Seq), |stack| {
            let factor = SupernodalLltRef::new(&self.symbolic, &self.values);
            factor.solve_in_place_with_conj(Conj::No, column, Par::Seq, stack);
        });
        self.unknowns.iter().zip(x).for_each(|(&vertex, value)| u[vertex as usize] = value);
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.values[..])
            + size_of_val(self.symbolic.row_idx())
            + size_of_val(&self.unknowns[..])
    }
}

fn with_scratch<T>(need: StackReq, work: impl FnOnce(&mut MemStack) -> T) -> T {
    work(MemStack::new(&mut MemBuffer::new(need)))
}
