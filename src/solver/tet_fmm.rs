use super::far_field::FarField;
use super::report::{Monitor, Stopwatch};
use super::{
    Body, Engine, Field, Holding, Magnetization, Precision, Settings, SolveError, Stage, memory,
};
use crate::fmm::far::LeafSources;
use crate::fmm::near::{Elements, Half, NearMatrix, Storage};
use crate::fmm::{Decisions, Rule, SortedMesh, strictness};
use crate::parallel;

/// Linear magnetization in tetrahedra: stored integrals near by, expansions further off.
struct TetFmm<W: Storage> {
    far: FarField<W::Real>,
    near: NearMatrix<W>,
    precision: Precision,
    settings: Settings,
}

pub fn plan(
    body: &Body,
    decisions: Decisions,
    settings: &Settings,
    precision: Option<Precision>,
    monitor: &mut Monitor,
) -> Result<Box<dyn Engine>, SolveError> {
    let precision = match precision.unwrap_or(Precision::choose(settings, &decisions.interactions))
    {
        Precision::Half if is_very_flat(body) => Precision::Single,
        precision => precision,
    };
    let plan = match precision {
        Precision::Half => TetFmm::<Half>::plan,
        Precision::Single => TetFmm::<f32>::plan,
        Precision::Double => TetFmm::<f64>::plan,
    };
    plan(body, decisions, settings, precision, monitor)
}

/// Whether many elements are so flat that f32 would lose their K even in adding it up.
fn is_very_flat(body: &Body) -> bool {
    const SAMPLES: usize = 101;
    let tets = body.magnetic_tets();
    let sample =
        tets.iter().step_by(tets.len().div_ceil(SAMPLES)).map(|&corners| body.tet(corners));
    sample.filter(|tet| tet.volume() < 2e-4 * tet.longest_edge().powi(3)).count() > SAMPLES / 10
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
        let threads = rayon::current_num_threads();
        let elements = Elements::<W::Integrals>::estimate(body.magnetic_tets().len(), threads);
        let far = FarField::<W::Real>::estimate(&decisions, settings.order);
        let remedy = match settings.rule {
            Rule::Paper => "use the fast rule, a larger theta, a smaller leaf or a coarser mesh",
            _ => "use a larger theta, a smaller leaf or a coarser mesh",
        };
        memory::ensure(NearMatrix::<W>::estimate(&decisions) + elements.max(far), remedy)?;

        let (tree, usual) =
            (&decisions.tree, precision.tolerance(settings, &decisions.interactions));
        let tolerance = |leaf| usual / strictness(tree.cell(leaf));
        let mesh = SortedMesh::new(tree, body.magnetic_tets(), body.ms());
        let elements =
            monitor.stage(Stage::Elements, |_| Elements::new(tree, &mesh, &tolerance))??;
        let near = monitor.stage(Stage::Integrals, |progress| {
            NearMatrix::new(&decisions, &elements, progress)
        })??;
        drop(elements);
        let far = monitor.stage(Stage::Moments, |_| {
            FarField::new(body, LeafSources::Hats(&mesh), decisions, settings.order)
        })?;
        Ok(Box::new(Self { far, near, precision, settings: *settings }))
    }
}

impl<W: Storage> Engine for TetFmm<W> {
    fn potential(
        &self,
        body: &Body,
        m: &Magnetization,
        watch: &mut Stopwatch,
    ) -> Result<Vec<f64>, SolveError> {
        let tree = &self.far.decisions.tree;
        let jumps = m.jumps(body);
        let m = self.far.flatten(m.vertex_means());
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
        let mut u = tree.unsorted(&u);
        // Hats are continuous. What m has beyond them is summed from its charges, with nothing stored.
        if let Some(jumps) = jumps {
            let field = Field::new(body, &self.settings, &jumps).map_err(SolveError::from);
            let probes = field.and_then(|field| field.at(body.points()))?;
            u.iter_mut().zip(probes).for_each(|(u, probe)| *u += probe.u);
            watch.lap(Stage::Jumps);
        }
        Ok(u)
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
