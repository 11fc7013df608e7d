use serde::Deserialize;

use crate::trace::Trace;

/// Something to count at each target.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Measure {
    /// Source points that act on it directly.
    Near,
    /// Far pairs of all the cells that hold it.
    M2l,
    /// The vertex's far pairs whose series need not converge.
    Diverging,
    /// Source points that reach it through a pair which the pinned trace lacks.
    Changed,
    /// The vertex's value in the trace less the exact one, or 0 if there is none.
    Error,
}

impl Measure {
    /// A count per point, in tree order. `is_new` has a flag per entry, or none at all.
    pub fn per_point(self, trace: &Trace, is_new: &[bool]) -> Vec<f64> {
        if self == Self::Error {
            let error = |position| {
                let values = trace
                    .values
                    .get(trace.file_point(position) as usize)
                    .filter(|_| trace.targets().contains(&position));
                values
                    .map(|[value, exact]| value - exact)
                    .filter(|error| !error.is_nan())
                    .unwrap_or(0.0)
            };
            return (0..trace.points.len() as u32).map(error).collect();
        }
        let mut steps = vec![0.0; trace.points.len() + 1];
        trace.entries().enumerate().for_each(|(at, entry)| {
            let amount = match self {
                Self::Near if !entry.is_far() => trace.cell(entry.source).size(),
                Self::M2l if entry.is_far() => 1,
                Self::Diverging if trace.ratio(entry) >= 1.0 => 1,
                Self::Changed if is_new.get(at) == Some(&true) => trace.cell(entry.source).size(),
                _ => return,
            };
            for run in trace.cell(entry.target).runs() {
                steps[run.start as usize] += f64::from(amount);
                steps[run.end as usize] -= f64::from(amount);
            }
        });
        steps.pop();
        for at in 1..steps.len() {
            steps[at] += steps[at - 1];
        }
        steps
    }
}
