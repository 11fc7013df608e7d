//! The Lab's studies and comparisons.

use serde::{Deserialize, Serialize};

use super::{Array, Context, Result, Step};
use crate::solver::Settings;
use crate::study::{Comparison, Outcome, Results, Study};

/// All that a study's state is. It travels with each request, so a study can change workers.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct StudySoFar {
    pub study: Study,
    pub rows: Vec<Outcome>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Differences {
    #[serde(flatten)]
    pub figures: Comparison,
    /// At each vertex.
    pub u: Array<f64>,
    /// The length of the difference at each vertex.
    pub h: Array<f64>,
}

/// The results before the first run.
pub fn outline_study(context: &mut Context, study: Study) -> Result<Results> {
    Ok(study.results(context.experiment()?, Vec::new()))
}

/// The results after each further run.
pub fn advance_study(
    context: &mut Context,
    so_far: StudySoFar,
) -> Result<Step<Results, StudySoFar>> {
    let (StudySoFar { study, rows }, own) = (so_far, context.experiment()?);
    let results = study.advance(own, rows, &mut context.state.session, context.progress)?;
    let next = results.next.is_some().then(|| StudySoFar { study, rows: results.outcomes() });
    Ok(Step { value: results, next })
}

pub fn study_csv(context: &mut Context, StudySoFar { study, rows }: StudySoFar) -> Result<String> {
    Ok(study.results(context.experiment()?, rows).csv())
}

pub fn compare(context: &mut Context, sides: [Settings; 2]) -> Result<Differences> {
    let own = context.experiment()?;
    let mut figures = Comparison::new(&mut context.state.session, own, sides, context.progress)?;
    let [u, h] = [&mut figures.u, &mut figures.h].map(|values| Array(std::mem::take(values)));
    Ok(Differences { figures, u, h })
}
