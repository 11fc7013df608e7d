use super::far_field::FarField;
use super::report::{Monitor, Stopwatch};
use super::{Body, Engine, Holding, Magnetization, Precision, Settings, SolveError, Stage, memory};
use crate::cancel;
use crate::fmm::far::LeafSources;
use crate::fmm::near::{DipoleSum, Run, runs};
use crate::fmm::simd::{PerThread, Real};
use crate::fmm::{CellId, Decisions};
use crate::parallel;

/// A point dipole at each vertex or atom. The near field is cheaper to compute than to store.
struct DipoleFmm<F: Real> {
    far: FarField<F>,
    /// The near sources of each leaf.
    near: Vec<Vec<Run>>,
    /// In tree order, as a share of `largest_weight`.
    weights: Vec<f64>,
    largest_weight: f64,
    size: f64,
    sums: PerThread<DipoleSum<F>>,
    precision: Precision,
}

pub fn plan(
    body: &Body,
    decisions: Decisions,
    settings: &Settings,
    monitor: &mut Monitor,
) -> Result<Box<dyn Engine>, SolveError> {
    monitor.stage(Stage::Moments, |_| {
        match Precision::choose(settings, &decisions.interactions) {
            Precision::Double => {
                DipoleFmm::<f64>::plan(body, decisions, settings, Precision::Double)
            }
            _ => DipoleFmm::<f32>::plan(body, decisions, settings, Precision::Single),
        }
    })?
}

impl<F: Real> DipoleFmm<F> {
    fn plan(
        body: &Body,
        decisions: Decisions,
        settings: &Settings,
        precision: Precision,
    ) -> Result<Box<dyn Engine>, SolveError> {
        let needed = FarField::<F>::estimate(&decisions, settings.order);
        memory::ensure(needed, "use a lower order or fewer dipoles")?;

        let Decisions { tree, interactions, .. } = &decisions;
        let largest_weight = body.weights().iter().fold(0.0, |most, &weight| weight.max(most));
        let mut weights = tree.sorted(body.weights());
        weights.iter_mut().for_each(|weight| *weight /= largest_weight);
        let sources =
            |leaf: &CellId| runs(tree, interactions.near.of(leaf.index()), |at| weights[at] > 0.0);
        let near = parallel::map_each(tree.leaves(), 64, sources);
        let far =
            FarField::new(body, LeafSources::Dipoles(body.weights()), decisions, settings.order);
        let (size, sums) = (body.size(), PerThread::default());
        Ok(Box::new(Self { far, near, weights, largest_weight, size, sums, precision }))
    }
}

impl<F: Real> Engine for DipoleFmm<F> {
    fn potential(
        &self,
        _: &Body,
        m: &Magnetization,
        watch: &mut Stopwatch,
    ) -> Result<Vec<f64>, SolveError> {
        // A vertex's moment is the sum of those of its corners, so only the means matter.
        let (tree, m) = (&self.far.decisions.tree, m.vertex_means());
        let mut u = self.far.potential(&self.far.flatten(m), watch);

        let mut moments = tree.sorted(m);
        moments.iter_mut().zip(&self.weights).for_each(|(m, weight)| *m *= *weight);
        let mut near = vec![0.0; u.len()];
        parallel::update(&mut tree.by_leaf(&mut near), 8, |at, u| {
            let (leaf, sources) = (tree.leaves()[at], &self.near[at]);
            if cancel::is_requested() {
                return;
            }
            let targets = &tree.points()[tree.cell(leaf).range()];
            let (dipoles, lengths) =
                ((tree.points(), &moments[..]), (tree.resolution(), self.size));
            self.sums.with(|sum| sum.add_potential(dipoles, lengths, sources, targets, u));
        });
        u.iter_mut().zip(near).for_each(|(u, near)| *u += self.largest_weight * near);
        watch.lap(Stage::Near);
        Ok(tree.unsorted(&u))
    }

    fn storage(&self) -> Vec<Holding> {
        let runs: usize = self.near.iter().map(|runs| size_of::<Run>() * runs.capacity()).sum();
        let bytes = runs + size_of_val(&self.near[..]) + size_of_val(&self.weights[..]);
        [vec![Holding { name: "Near field", bytes }], self.far.storage()].concat()
    }

    fn decisions(&self) -> Option<&Decisions> {
        Some(&self.far.decisions)
    }

    fn precision(&self) -> Precision {
        self.precision
    }
}
