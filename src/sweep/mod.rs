//! One number of an experiment, varied in steps, and what each step gives.

mod variable; // the numbers that can be varied

use serde::{Deserialize, Serialize};

pub use variable::{Kind, Variable, variables};

use crate::catalog::{number, rounded};
use crate::experiment::Experiment;
use crate::io::csv;
use crate::mesh::Vec3;
use crate::session::{Progress, Session, SessionError};

pub const MAX_STEPS: usize = 1000;

#[derive(Debug, thiserror::Error)]
pub enum SweepError {
    #[error("there is no {key:?} to vary: {}", choices(known))]
    Unknown { key: String, known: Vec<String> },
    #[error("the sweep needs two different ends, and from 2 to {MAX_STEPS} steps")]
    Range,
    #[error("where {key} is {}, {cause}", number(*value))]
    Step { key: String, value: f64, cause: Box<SessionError> },
}

fn choices(known: &[String]) -> String {
    if known.is_empty() {
        "make the file a part, to move or turn it".into()
    } else {
        format!("use {}", known.join(", "))
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Sweep {
    /// The key of the variable.
    pub key: String,
    pub from: f64,
    pub to: f64,
    /// How many values, with both ends.
    pub steps: usize,
    /// Whether to find the demagnetizing factors too.
    pub tensor: bool,
    /// Where to take H, in the body's unit.
    #[cfg_attr(test, ts(type = "Vec3 | null"))]
    pub probe: Option<Vec3>,
}

/// What one step gave.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "SweepRow"))]
pub struct Row {
    /// The value of the variable, in `unit`.
    pub value: f64,
    pub unit: String,
    pub readings: Vec<Reading>,
    pub notices: Vec<String>,
}

/// One number, in SI.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "SweepReading"))]
pub struct Reading {
    /// Such as "Force on top". The readings of one quantity share a plot.
    pub quantity: String,
    /// Such as "z". It is empty if the quantity has only one curve.
    pub curve: String,
    pub unit: String,
    pub value: f64,
}

impl Sweep {
    /// The variable's values. Refuses the sweep if any of them is out of range.
    pub fn values(&self, experiment: &Experiment) -> Result<Vec<f64>, SweepError> {
        let variable = self.variable(experiment)?;
        if !(2..=MAX_STEPS).contains(&self.steps) || !(self.to - self.from).is_normal() {
            return Err(SweepError::Range);
        }
        let value = |step: usize| {
            let value = self.from + (self.to - self.from) * step as f64 / (self.steps - 1) as f64;
            // Twelve digits keep 0.3 from becoming 0.30000000000000004.
            if variable.kind == Kind::Integer {
                value.round()
            } else {
                rounded(value, 12).parse().unwrap_or(value)
            }
        };
        let mut values: Vec<f64> = (0..self.steps).map(value).collect();
        values.dedup();
        for &value in &values {
            let changed = self.step(experiment, &variable, value)?;
            changed.check().map_err(|cause| self.failure(value, cause.into()))?;
        }
        Ok(values)
    }

    pub fn row(
        &self,
        experiment: &Experiment,
        value: f64,
        session: &mut Session,
        progress: Progress,
    ) -> Result<Row, SweepError> {
        // Strokes and states that are not yet tied to their parts would stay behind as those move.
        let experiment = session.anchored_if_possible(experiment.clone());
        let variable = self.variable(&experiment)?;
        let changed = self.step(&experiment, &variable, value)?;
        let mut row = Row { value, unit: String::new(), readings: Vec::new(), notices: Vec::new() };
        self.measure(&changed, &mut row, session, progress)
            .map_err(|cause| self.failure(value, cause))?;
        match variable.kind {
            Kind::Length => {}
            Kind::Angle => row.unit = "degrees".into(),
            Kind::Integer | Kind::Number => row.unit.clear(),
        }
        Ok(row)
    }

    fn measure(
        &self,
        experiment: &Experiment,
        row: &mut Row,
        session: &mut Session,
        progress: Progress,
    ) -> Result<(), SessionError> {
        let solved = session.solve(experiment, progress)?;
        row.unit.clone_from(&solved.problem().unit().symbol);
        row.notices = solved.summary().notices;
        if let Some(integrated) = solved.integrated(&mut |done| progress("Integral", done))? {
            row.add("Energy", "J", [("integrated", integrated.energy), ("lumped", solved.energy)]);
            row.add("Relative error of the energy", "", [("", integrated.error)]);
            for (name, region) in integrated.regions.iter().filter(|_| integrated.regions.len() > 1)
            {
                row.add(&format!("Force on {name}"), "N", by_axis(region.force));
                row.add(&format!("Error of the force on {name}"), "N", [("", region.force_error)]);
                row.add(&format!("Torque on {name}"), "N m", by_axis(region.torque));
            }
        } else {
            row.add("Energy", "J", [("", solved.energy)]);
        }
        if self.tensor {
            let rows = solved.tensor(&mut |done| progress("Tensor", done))?.rows;
            row.add("Tensor", "", [("xx", rows[0].x), ("yy", rows[1].y), ("zz", rows[2].z)]);
        }
        if let Some(point) = self.probe {
            row.add("H at the probe", "A/m", by_axis(solved.probe(&[point])?.h[0]));
        }
        if let Some(miss) = solved.body().volume_error {
            row.add("Relative error of the volume", "", [("", miss)]);
        }
        row.add("Vertices", "", [("", solved.u.len() as f64)]);
        Ok(())
    }

    /// A row for each step, and a column for each reading.
    pub fn csv(&self, rows: &[Row]) -> String {
        let mut columns: Vec<String> = Vec::new();
        for heading in rows.iter().flat_map(|row| &row.readings).map(Reading::heading) {
            if !columns.contains(&heading) {
                columns.push(heading);
            }
        }
        let first = with_unit(&self.key, rows.first().map_or("", |row| &row.unit));
        let mut table = csv::Writer::new([&first].into_iter().chain(&columns), number);
        for row in rows {
            let value_in = |column: &String| {
                Some(row.readings.iter().find(|reading| reading.heading() == *column)?.value)
            };
            table.numbers([row.value]).numbers(columns.iter().map(value_in)).end_row();
        }
        table.take()
    }

    fn variable(&self, experiment: &Experiment) -> Result<Variable, SweepError> {
        let known = variables(experiment);
        let keys = known.iter().map(|variable| variable.key.clone()).collect();
        let found = known.into_iter().find(|variable| variable.key == self.key);
        found.ok_or_else(|| SweepError::Unknown { key: self.key.clone(), known: keys })
    }

    fn step(
        &self,
        experiment: &Experiment,
        variable: &Variable,
        value: f64,
    ) -> Result<Experiment, SweepError> {
        experiment.apply((variable.edit)(value)).map_err(|cause| self.failure(value, cause.into()))
    }

    fn failure(&self, value: f64, cause: SessionError) -> SweepError {
        SweepError::Step { key: self.key.clone(), value, cause: Box::new(cause) }
    }
}

impl Row {
    fn add<const N: usize>(&mut self, quantity: &str, unit: &str, curves: [(&str, f64); N]) {
        for (curve, value) in curves {
            self.readings.push(Reading {
                quantity: quantity.into(),
                curve: curve.into(),
                unit: unit.into(),
                value,
            });
        }
    }
}

impl Reading {
    fn heading(&self) -> String {
        with_unit(format!("{} {}", self.quantity, self.curve).trim_end(), &self.unit)
    }
}

pub fn with_unit(label: &str, unit: &str) -> String {
    if unit.is_empty() { label.into() } else { format!("{label} ({unit})") }
}

fn by_axis(vector: Vec3) -> [(&'static str, f64); 3] {
    [("x", vector.x), ("y", vector.y), ("z", vector.z)]
}
