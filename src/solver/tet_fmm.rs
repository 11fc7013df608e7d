use super::far_field::FarField;
use super::report::{Monitor, Stopwatch};
use super::{Body, Engine, Holding, Precision, Settings, SolveError, Stage, memory};
use crate::fmm::near::{Elements, Half, NearMatrix, Storage};
use crate::fmm::{Decisions, Rule};
use crate::mesh::Vec3;
use crate::parallel;

/// Linear magnetization in tetrahedra: stored integrals near by, expansions further off.
struct TetFmm<W: Storage> {
    far: FarField<W::Real>,
    near: NearMatrix<W>,
    precision: Precision,
}

pub fn plan(
    body: &Body,
    decisions: Decisions,
    settings: &Settings,
    monitor: &mut Monitor,
) -> Result<Box<dyn Engine>, SolveError> {
    let precision = Precision::choose(settings, &decisions.interactions);
    let plan = match precision {
        Precision::Half => TetFmm::<Half>::plan,
        Precision::Single => TetFmm::<f32>::plan,
        Precision::Double => TetFmm::<f64>::plan,
    };
    plan(body, decisions, settings, precision, monitor)
}

impl<W: Storage> TetFmm<W> {
    fn plan(
        body: &Body,
        decisions: Decisions,
        settings: &Settings,
        precision: Precision,
        monitor: &mut Monitor,
    ) -> Result<Box<dyn Engine>, SolveError> {
        // The elements are freed before the far field is allocated.
        let elements = Elements::estimate(body.magnetic_tets().len(), rayon::current_num_threads());
        let far = FarField::<W::Real>::estimate(&decisions, settings.order);
        let remedy = match settings.rule {
            Rule::Fast => "use a larger theta, a smaller leaf or a coarser mesh",
            Rule::Paper => "use the fast rule, a larger theta, a smaller leaf or a coarser mesh",
        };
        memory::ensure(NearMatrix::<W>::estimate(&decisions) + elements.max(far), remedy)?;

        let near = monitor.stage(Stage::Integrals, |progress| {
            NearMatrix::new(&decisions, (body.magnetic_tets(), body.ms()), progress)
        })??;
        let far = monitor.stage(Stage::Moments, |_| FarField::new(body, decisions, settings))?;
        Ok(Box::new(Self { far, near, precision }))
    }
}

impl<W: Storage> Engine for TetFmm<W> {
    fn potential(&self, m: &[Vec3], watch: &mut Stopwatch) -> Vec<f64> {
        let tree = &self.far.decisions.tree;
        let m = self.far.flatten(m);
        let near = || self.near.potential(tree, &m);
        // The near field waits for memory and the far field for arithmetic, so they are quicker
        // side by side. But then neither can be timed.
        let (mut u, near) = if watch.is_read {
            (self.far.potential(&m, watch), near())
        } else {
            parallel::join(|| self.far.potential(&m, watch), near)
        };
        u.iter_mut().zip(near).for_each(|(u, near)| *u += near);
        watch.lap(Stage::Near);
        tree.unsorted(&u)
    }

    fn storage(&self) -> Vec<Holding> {
        [vec![Holding { name: "Near field", bytes: self.near.bytes() }], self.far.storage()]
            .concat()
    }

    fn decisions(&self) -> Option<&Decisions> {
        Some(&self.far.decisions)
    }

    fn precision(&self) -> Precision {
        self.precision
    }
}
