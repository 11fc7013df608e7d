use serde::Deserialize;

use crate::trace::{Entry, List, Trace};

/// Something to count at each target.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Measure {
    /// Source points that act on it directly.
    Near,
    /// Far pairs of all the cells that hold it.
    M2l,
    /// Those of them whose series need not converge.
    Diverging,
    /// Source points that reach it through a pair which the pinned trace lacks.
    Changed,
}

impl Measure {
    /// A count per point, in tree order. `is_new` has a flag per entry, or none at all.
    pub fn per_point(self, trace: &Trace, is_new: &[bool]) -> Vec<f64> {
        let mut steps = vec![0.0; trace.points.len() + 1];
        trace.entries().enumerate().for_each(|(at, entry)| {
            let amount = match self {
                Self::Near if entry.list == List::Near => trace.cell(entry.source).count,
                Self::M2l if entry.list == List::Far => 1,
                Self::Diverging if may_diverge(trace, entry) => 1,
                Self::Changed if is_new.get(at) == Some(&true) => trace.cell(entry.source).count,
                _ => return,
            };
            let target = trace.cell(entry.target);
            steps[target.start as usize] += f64::from(amount);
            steps[target.end() as usize] -= f64::from(amount);
        });
        steps.pop();
        for at in 1..steps.len() {
            steps[at] += steps[at - 1];
        }
        steps
    }
}

/// A far pair's series is sure to converge only if its two spheres are apart.
pub(super) fn may_diverge(trace: &Trace, Entry { list, target, source, .. }: Entry) -> bool {
    list == List::Far && trace.area(target, source) > 0 && {
        let (reach, distance) = trace.separation(target, source);
        reach >= distance
    }
}
