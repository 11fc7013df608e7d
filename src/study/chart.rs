use serde::Serialize;

use super::{Sample, Solver};

/// The number of a curve's last points that its slope is fitted to. Small runs are mostly overhead.
const FITTED: usize = 4;

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Chart {
    /// A word or two, for a tab.
    pub name: &'static str,
    pub title: &'static str,
    /// How to read it.
    pub note: &'static str,
    pub x: Axis,
    pub y: Axis,
    pub curves: Vec<Curve>,
}

#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Axis {
    pub label: &'static str,
    /// Empty for a pure number.
    pub unit: &'static str,
    pub log: bool,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Curve {
    pub label: String,
    /// Tells curves apart. The page has the colours.
    pub colour: usize,
    pub line: Line,
    pub points: Vec<Point>,
    /// The slope of log y against log x.
    pub slope: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "LineStyle"))]
#[serde(rename_all = "lowercase")]
pub enum Line {
    Solid,
    /// A line without markers, for many points.
    Plain,
    /// Under the paper's rule.
    Dashed,
    /// What no solver can beat.
    Bound,
    /// The best trade-offs among the other curves' points.
    Front,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Point {
    pub x: f64,
    pub y: f64,
    /// The row that has its experiment.
    pub row: usize,
}

impl Axis {
    pub(super) const VERTICES: Self = Self::log("Vertices", "");

    pub(super) const fn log(label: &'static str, unit: &'static str) -> Self {
        Self { label, unit, log: true }
    }

    pub(super) const fn linear(label: &'static str) -> Self {
        Self { label, unit: "", log: false }
    }
}

impl Curve {
    pub(super) fn new(label: &str, colour: usize, line: Line, points: Vec<Point>) -> Self {
        Self { label: label.into(), colour, line, points, slope: None }
    }

    /// A curve for each solver, through the samples that `place` gives an x and a y.
    pub(super) fn per_solver(
        samples: &[Sample],
        place: &dyn Fn(&Sample) -> Option<(f64, f64)>,
    ) -> Vec<Self> {
        let mut curves = Vec::new();
        for sample in samples {
            if let Some((x, y)) = place(sample) {
                let Solver { label, colour, line, .. } = &sample.run.solver;
                let point = Point { x, y, row: sample.row };
                Self::new(label, *colour, *line, vec![point]).add_to(&mut curves);
            }
        }
        curves
    }

    /// Continues the curve that has the same label, if there is one.
    pub(super) fn add_to(mut self, curves: &mut Vec<Self>) {
        match curves.iter_mut().find(|curve| curve.label == self.label) {
            Some(curve) => curve.points.append(&mut self.points),
            None => curves.push(self),
        }
    }
}

impl Chart {
    /// Fits each curve's last points, as far back as neighbours are `alike`.
    pub(super) fn with_slopes(mut self, alike: &dyn Fn(&Point, &Point) -> bool) -> Self {
        for Curve { points, slope: fitted, .. } in &mut self.curves {
            let last = points.chunk_by(alike).next_back().unwrap_or_default();
            *fitted = slope(&last[last.len().saturating_sub(FITTED)..]);
        }
        self
    }
}

/// By least squares on the logarithms. None for fewer than three points.
pub(super) fn slope(points: &[Point]) -> Option<f64> {
    let logs: Vec<(f64, f64)> = points.iter().map(|point| (point.x.ln(), point.y.ln())).collect();
    let mean = logs.iter().map(|(x, _)| x).sum::<f64>() / logs.len() as f64;
    let rise: f64 = logs.iter().map(|(x, y)| (x - mean) * y).sum();
    let run: f64 = logs.iter().map(|(x, _)| (x - mean).powi(2)).sum();
    Some(rise / run).filter(|slope| logs.len() >= 3 && slope.is_finite())
}

/// The points that no other beats in both x and y, from left to right.
pub(super) fn pareto_front(mut points: Vec<Point>) -> Vec<Point> {
    points.sort_unstable_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    let mut least = f64::INFINITY;
    points.retain(|point| {
        let is_best = point.y < least;
        least = least.min(point.y);
        is_best
    });
    points
}

#[cfg(test)]
mod tests {
    use super::*;

    fn points(places: &[(f64, f64)]) -> Vec<Point> {
        places.iter().enumerate().map(|(row, &(x, y))| Point { x, y, row }).collect()
    }

    #[test]
    fn a_power_law_has_its_exponent_as_slope() {
        let law = points(&[2.0, 30.0, 70.0_f64].map(|x| (x, 5.0 * x.powf(1.5))));
        assert!((slope(&law).unwrap() - 1.5).abs() < 1e-12);
        assert_eq!(slope(&law[..2]), None);
        assert_eq!(slope(&points(&[(1.0, 1.0), (2.0, 0.0), (3.0, 1.0)])), None);
    }

    #[test]
    fn the_front_keeps_only_what_nothing_beats() {
        let all = points(&[(3.0, 1.0), (1.0, 6.0), (2.0, 5.0), (1.0, 4.0), (4.0, 1.0), (5.0, 0.0)]);
        assert_eq!(pareto_front(all).iter().map(|point| point.row).collect::<Vec<_>>(), [3, 0, 5]);
    }
}
