//! Varying one number of the experiment.

use super::{Context, Result, Step};
use crate::sweep::{self, Row, Sweep, Variable};

pub fn sweep_variables(context: &mut Context, (): ()) -> Result<Vec<Variable>> {
    Ok(sweep::variables(context.experiment()?))
}

/// The row of each step, from the one with the given index on.
pub fn advance_sweep(
    context: &mut Context,
    (sweep, at): (Sweep, usize),
) -> Result<Step<Row, (Sweep, usize)>> {
    let experiment = context.experiment()?;
    let values = sweep.values(experiment)?;
    let value = *values.get(at).ok_or("the sweep has ended")?;
    let row = sweep.row(experiment, value, &mut context.state.session, context.progress)?;
    Ok(Step { value: row, next: (at + 1 < values.len()).then_some((sweep, at + 1)) })
}

pub fn sweep_csv(_: &mut Context, (sweep, rows): (Sweep, Vec<Row>)) -> Result<String> {
    Ok(sweep.csv(&rows))
}
