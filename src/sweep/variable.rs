use serde::Serialize;

use crate::catalog::{Entry, Quantity};
use crate::experiment::{Body, Experiment, State};

/// A number of an experiment that a sweep can vary.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "SweepVariable"))]
pub struct Variable {
    /// Such as `diameter`, `top.gap` or `top.turn.x`.
    pub key: String,
    pub kind: Kind,
    pub value: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "VariableKind"))]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    /// In the body's unit.
    Length,
    /// In degrees.
    Angle,
    Integer,
    Number,
}

/// Gets a variable's key and kind, and may change its value.
type Visit<'a> = &'a mut dyn FnMut(String, Kind, &mut f64);

pub fn variables(experiment: &Experiment) -> Vec<Variable> {
    let mut found: Vec<Variable> = Vec::new();
    visit_all(&mut experiment.clone(), &mut |key, kind, &mut value| {
        // Each part has a resolution, and they change together.
        if found.iter().all(|known| known.key != key) {
            found.push(Variable { key, kind, value });
        }
    });
    found
}

pub fn with_value(experiment: &Experiment, wanted: &str, new: f64) -> Experiment {
    let mut changed = experiment.clone();
    visit_all(&mut changed, &mut |key, _, value| *value = if key == wanted { new } else { *value });
    changed
}

fn visit_all(experiment: &mut Experiment, visit: Visit) {
    visit_body(&mut experiment.body, "", visit);
    let magnetization = &mut experiment.magnetization;
    visit_state(&mut magnetization.state, "m.", visit);
    for own in &mut magnetization.regions {
        visit_state(&mut own.state, &format!("{}.m.", own.region), visit);
    }
}

fn visit_body(body: &mut Body, prefix: &str, visit: Visit) {
    match body {
        Body::Shape { shape, resolution, .. } | Body::Lattice { shape, resolution, .. } => {
            let mut count = *resolution as f64;
            visit("resolution".into(), Kind::Integer, &mut count);
            *resolution = count as usize;
            visit_parameters(&shape.name.entry(), &mut shape.sizes, prefix, visit);
        }
        Body::Assembly { parts } => {
            for part in parts {
                let name = &part.name;
                part.gap
                    .iter_mut()
                    .for_each(|gap| visit(format!("{name}.gap"), Kind::Length, &mut gap.width));
                visit_body(&mut part.body, &format!("{name}."), visit);
                for (word, kind, vector) in [
                    ("move", Kind::Length, &mut part.offset),
                    ("turn", Kind::Angle, &mut part.turn),
                ] {
                    for (axis, letter) in ['x', 'y', 'z'].into_iter().enumerate() {
                        visit(format!("{name}.{word}.{letter}"), kind, &mut vector[axis]);
                    }
                }
            }
        }
        Body::File { .. } | Body::Atoms { .. } => {}
    }
}

fn visit_state(state: &mut State, prefix: &str, visit: Visit) {
    if let State::Preset(preset) = state {
        visit_parameters(&preset.name.entry(), &mut preset.values, prefix, visit);
    }
}

fn visit_parameters(entry: &Entry, values: &mut Vec<f64>, prefix: &str, visit: Visit) {
    *values = entry.complete(values);
    for (parameter, value) in entry.parameters.iter().zip(values) {
        let kind = match parameter.kind {
            Quantity::Length => Kind::Length,
            Quantity::Integer => Kind::Integer,
            Quantity::Share | Quantity::Number => Kind::Number,
        };
        visit(format!("{prefix}{}", parameter.label.replace(' ', "-")), kind, value);
    }
}
