use std::cell::OnceCell;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{
    Breakpoints, Direction, Frame, InspectError, Matrix, Measure, Move, Overhang, PairReport,
    Reach, Timeline, Window, check, recording,
};
use crate::fmm::{CellId, Decisions};
use crate::solver::{Body, Settings, SolveError};
use crate::trace::{Audit, Comparison, DifferentPoints, Entry, ListWork, Trace, Work};

/// A traversal to ask about: the solver's own, or one from a file.
pub struct Inspector {
    trace: Arc<Trace>,
    own: Option<Own>,
    /// For each entry, whether the trace that it was last compared with lacks it.
    is_new: Vec<bool>,
}

struct Own {
    body: Arc<Body>,
    settings: Settings,
    replay: Replay,
}

type LazyTimeline<'a> = OnceCell<Timeline<'a>>;

self_cell::self_cell! {
    struct Replay {
        owner: Decisions,
        #[not_covariant]
        dependent: LazyTimeline,
    }
}

/// A vertex goes by its number in the mesh, and a point of a file by its place there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", content = "index", rename_all = "lowercase")]
pub enum Subject {
    Vertex(u32),
    Cell(u32),
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Overview {
    /// None for a trace with rules of its own.
    pub theta: Option<f64>,
    pub work: Work,
    pub lists: Vec<ListWork>,
    pub has_steps: bool,
    /// The relative L2 error of a trace's values, if it has exact ones beside them.
    pub error: Option<f64>,
    /// How many far pairs have a source at each level.
    pub far_by_level: Vec<u32>,
    /// Far pairs whose spheres touch, so that their series need not converge.
    pub diverging: usize,
    /// The far pairs whose series converge slowest, with the ratio by which they do.
    pub worst: Vec<(Entry, f64)>,
}

impl Inspector {
    pub fn of_trace(trace: Trace) -> Self {
        Self { trace: Arc::new(trace), own: None, is_new: Vec::new() }
    }

    /// What a plan with these settings decides. If only theta differs from `last`, its tree serves.
    pub fn of_body(
        body: Arc<Body>,
        settings: Settings,
        last: Option<&Self>,
    ) -> Result<Self, SolveError> {
        settings.check()?;
        let same_tree = last.and_then(|last| last.own.as_ref()).filter(|own| {
            let Settings { theta, order, .. } = settings;
            Arc::ptr_eq(&own.body, &body) && Settings { theta, order, ..own.settings } == settings
        });
        let decisions = match same_tree {
            Some(own) => Decisions::new(own.replay.borrow_owner().tree.clone(), settings.mac())?,
            None => body.decide(&settings)?,
        };
        let trace = Arc::new(Trace::of(&decisions));
        let replay = Replay::new(decisions, |_| OnceCell::new());
        Ok(Self { trace, own: Some(Own { body, settings, replay }), is_new: Vec::new() })
    }

    pub fn trace(&self) -> &Arc<Trace> {
        &self.trace
    }

    pub fn decisions(&self) -> Option<&Decisions> {
        self.own.as_ref().map(|own| own.replay.borrow_owner())
    }

    /// The vertex at each position in tree order.
    pub fn order(&self) -> Vec<u32> {
        let own = self.decisions().map(|decisions| decisions.tree.order().to_vec());
        own.or_else(|| self.trace.order.clone())
            .unwrap_or_else(|| (0..self.trace.points.len() as u32).collect())
    }

    pub fn overview(&self) -> Overview {
        const LISTED: usize = 20;
        let trace = &self.trace;
        let deepest = trace.cells.iter().map(|cell| cell.level).max().unwrap_or(0);
        let mut far_by_level = vec![0; deepest as usize + 1];
        let (mut worst, mut diverging) = (Vec::<(Entry, f64)>::new(), 0);
        trace.entries().filter(Entry::is_far).for_each(|entry| {
            far_by_level[trace.cell(entry.source).level as usize] += 1;
            let ratio = trace.ratio(entry);
            diverging += usize::from(ratio >= 1.0);
            if ratio > worst.get(LISTED - 1).map_or(0.0, |last| last.1) {
                worst.insert(worst.partition_point(|other| other.1 >= ratio), (entry, ratio));
                worst.truncate(LISTED);
            }
        });
        let has_steps = self.own.is_some() || !trace.steps.is_empty();
        let (work, lists) = (trace.work(), trace.list_work());
        Overview {
            theta: trace.theta,
            work,
            lists,
            has_steps,
            error: trace.error(),
            far_by_level,
            diverging,
            worst,
        }
    }

    /// The result's `kinds` are indexed by vertex.
    pub fn reach(&self, subject: Subject, direction: Direction) -> Result<Reach, InspectError> {
        let points = match subject {
            Subject::Vertex(vertex) => self.position(vertex).map(|at| at..at + 1)?,
            Subject::Cell(cell) => self.trace.cell(self.cell(cell)?).span(),
        };
        let reach = Reach::of(&self.trace, points, direction);
        Ok(Reach { kinds: self.by_vertex(reach.kinds), ..reach })
    }

    pub fn pair(&self, target: u32, source: u32) -> Result<PairReport, InspectError> {
        Ok(PairReport::of(&self.trace, self.decisions(), self.cell(target)?, self.cell(source)?))
    }

    /// The entry through which one vertex acts on another, unless the trace misses them.
    pub fn between(&self, target: u32, source: u32) -> Result<Option<Entry>, InspectError> {
        Ok(self.trace.covering(self.position(target)?, self.position(source)?).next())
    }

    /// `None` for a trace from a file.
    pub fn overhang(&self, cell: u32) -> Result<Option<Overhang>, InspectError> {
        let cell = CellId(self.cell(cell)?);
        Ok(self.own.as_ref().map(|Own { body, settings, replay }| {
            let tets = body.source_tets(settings.method);
            Overhang::of(body, tets, &replay.borrow_owner().tree, cell)
        }))
    }

    pub fn per_vertex(&self, measure: Measure) -> Vec<f64> {
        self.by_vertex(measure.per_point(&self.trace, &self.is_new))
    }

    pub fn matrix(&self, window: Window) -> Matrix {
        Matrix::of(&self.trace, window, &self.is_new)
    }

    pub fn audit(&self) -> Audit {
        Audit::of(&self.trace)
    }

    /// From now on, the matrix and [`Measure::Changed`] show what differs from `pinned`.
    pub fn compare(&mut self, pinned: &Trace) -> Result<Comparison, DifferentPoints> {
        self.is_new.clear();
        let comparison = Comparison::of(pinned, &self.trace)?;
        self.is_new.clone_from(&comparison.is_new);
        Ok(comparison)
    }

    /// The far, near and split steps in each of at most `most` stretches of the traversal.
    pub fn profile(&self, most: usize) -> Result<Vec<[u32; 3]>, InspectError> {
        match self.trace.steps.is_empty() {
            true => self.with_timeline(|timeline| timeline.profile(most)),
            false => Ok(recording::profile(&self.trace, most)),
        }
    }

    pub fn go(&self, from: u32, how: Move, stops: &Breakpoints) -> Result<Frame, InspectError> {
        match self.trace.steps.is_empty() {
            true => self.with_timeline(|timeline| timeline.go(from, how, stops)),
            false => Ok(recording::go(&self.trace, from, how, stops)),
        }
    }

    /// The first call runs the whole traversal once, to lay down checkpoints.
    pub fn with_timeline<T>(&self, ask: impl FnOnce(&Timeline) -> T) -> Result<T, InspectError> {
        let replay = &self.own.as_ref().ok_or(InspectError::NoTraversal)?.replay;
        Ok(replay
            .with_dependent(|decisions, lazy| ask(lazy.get_or_init(|| Timeline::new(decisions)))))
    }

    fn cell(&self, cell: u32) -> Result<u32, InspectError> {
        check("cell", cell, self.trace.cells.len()).map(|()| cell)
    }

    fn position(&self, vertex: u32) -> Result<u32, InspectError> {
        check("vertex", vertex, self.trace.points.len())?;
        let in_file = || self.trace.order.iter().flatten().position(|&other| other == vertex);
        let own = self.decisions().map(|own| own.tree.positions()[vertex as usize]);
        Ok(own.or_else(|| in_file().map(|position| position as u32)).unwrap_or(vertex))
    }

    /// Takes values in tree order.
    pub fn by_vertex<T: Copy>(&self, values: Vec<T>) -> Vec<T> {
        let mut sorted = values.clone();
        for (vertex, value) in self.order().into_iter().zip(values) {
            sorted[vertex as usize] = value;
        }
        sorted
    }
}
