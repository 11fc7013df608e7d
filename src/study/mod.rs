//! The paper's experiments and the standard problems, as plain data.
//!
//! A study is a list of runs. Its only state is the outcomes so far, which the caller keeps. So the
//! page can plot after each run, stop after any, and hand the next to another worker.

mod chart; // curves, their slopes and their best trade-offs
mod compare; // two solvers on one experiment
mod csv; // the rows as a table
mod cube; // the paper's test body, and its exact potential
mod measure; // one run
mod solvers; // the settings that the curves stand for

mod energy;
mod standard;
mod storage;
mod threads;
mod time;
mod tradeoff;

use serde::{Deserialize, Serialize};

pub use chart::{Axis, Chart, Curve, Line, Point};
pub use compare::Comparison;
pub use cube::cube_potential;
pub use measure::{Measured, Outcome};
pub use standard::Check;

use crate::experiment::Experiment;
use crate::session::{Progress, Session, SessionError};
use measure::Task;
use solvers::Solver;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "StudyName"))]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Time,
    Energy,
    Threads,
    Storage,
    Tradeoff,
    Problem3,
    Problem4,
    Macrospin,
    Dmi,
}

/// Which study, and how far it goes.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Study {
    pub name: Kind,
    /// The most vertices that a cube may have. The smallest cube has [`Study::MIN_VERTICES`].
    pub max_vertices: usize,
    pub max_threads: usize,
    /// Where the trade-off study stops.
    pub min_theta: f64,
}

/// One experiment of a study, and what is measured on it.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Run {
    #[serde(rename = "series", serialize_with = "Solver::serialize_label")]
    #[cfg_attr(test, ts(type = "string", rename = "series"))]
    solver: Solver,
    /// If it names a number of threads, the caller runs it on a pool of that size.
    pub experiment: Experiment,
    #[serde(skip)]
    task: Task,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "StudyRow"))]
pub struct Row {
    #[serde(flatten)]
    pub run: Run,
    #[serde(flatten)]
    pub outcome: Outcome,
}

/// A study as far as it has come.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "StudyResults"))]
pub struct Results {
    pub study: Kind,
    /// How many rows there will be.
    pub total: usize,
    pub rows: Vec<Row>,
    pub charts: Vec<Chart>,
    pub checks: Vec<Check>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub next: Option<Run>,
}

/// A row that was not refused, with its place among all the rows.
#[derive(Clone, Copy)]
struct Sample<'a> {
    row: usize,
    run: &'a Run,
    measured: &'a Measured,
}

impl Study {
    pub const MIN_VERTICES: usize = cube::vertices(cube::RESOLUTIONS[0]);

    /// `own` is the user's experiment, which only the trade-off study looks at. `outcomes` are
    /// those of the first runs, in order.
    pub fn results(&self, own: &Experiment, outcomes: Vec<Outcome>) -> Results {
        let runs = match self.name {
            Kind::Time => time::runs(self),
            Kind::Energy => energy::runs(self),
            Kind::Threads => threads::runs(self),
            Kind::Storage => storage::runs(self),
            Kind::Tradeoff => tradeoff::runs(self, own),
            Kind::Problem3 | Kind::Problem4 | Kind::Macrospin | Kind::Dmi => standard::runs(self),
        };
        let (total, next) = (runs.len(), runs.get(outcomes.len()).cloned());
        let rows = runs.into_iter().zip(outcomes).map(|(run, outcome)| Row { run, outcome });
        let rows: Vec<Row> = rows.collect();
        let samples = rows.iter().enumerate().filter_map(|(row, Row { run, outcome })| {
            Some(Sample { row, run, measured: outcome.measured.as_ref()? })
        });
        let samples: Vec<Sample> = samples.collect();
        let charts = match self.name {
            Kind::Time => time::charts(&samples),
            Kind::Energy => energy::charts(&samples),
            Kind::Threads => threads::charts(&samples),
            Kind::Storage => storage::charts(&samples),
            Kind::Tradeoff => tradeoff::charts(&samples),
            Kind::Problem3 | Kind::Problem4 | Kind::Macrospin | Kind::Dmi => {
                standard::charts(self.name, &samples)
            }
        };
        let checks = standard::checks(&samples);
        Results { study: self.name, total, rows, charts, checks, next }
    }

    /// Makes the next run, if there is one. `session` holds the files of `own`. A run that is too
    /// large is no error: its row says so, and the larger ones of its series are not tried.
    pub fn advance(
        &self,
        own: &Experiment,
        mut outcomes: Vec<Outcome>,
        session: &mut Session,
        progress: Progress,
    ) -> Result<Results, SessionError> {
        let Results { rows, next, .. } = self.results(own, outcomes.clone());
        if let Some(run) = next {
            let same = |row: &&Row| row.run.series() == run.series() && row.run.task == run.task;
            let ended = rows.iter().filter(same).any(|row| row.outcome.refused.is_some());
            outcomes.push(if ended {
                Outcome::refusal("not tried, since a smaller run did not fit".into())
            } else {
                measure::run(&run, session, progress)?
            });
        }
        Ok(self.results(own, outcomes))
    }
}

impl Run {
    /// The name of its curve.
    pub fn series(&self) -> &str {
        &self.solver.label
    }
}

impl Results {
    pub fn outcomes(&self) -> Vec<Outcome> {
        self.rows.iter().map(|row| row.outcome.clone()).collect()
    }
}
