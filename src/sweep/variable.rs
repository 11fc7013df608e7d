use std::collections::HashSet;

use serde::Serialize;

use crate::catalog::{Entry, Parameter, Quantity};
use crate::experiment::{Body, Edit, Experiment, Part, StateSpec};
use crate::magnetization::Preset;
use crate::mesh::Vec3;
use crate::mesh::shapes::Shape;
use crate::problem::{Gap, Placement};

/// A number of an experiment that a sweep can vary.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "SweepVariable"))]
pub struct Variable {
    /// Such as `diameter`, `top.gap` or `top.turn.x`.
    pub key: String,
    pub kind: Kind,
    pub value: f64,
    /// The edit that gives the variable another value.
    #[serde(skip)]
    pub(super) edit: Box<dyn Fn(f64) -> Edit>,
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

pub fn variables(experiment: &Experiment) -> Vec<Variable> {
    let mut found = of_shape(&experiment.body, None);
    for Part { name, body, placement: Placement { turn, gap, offset, .. } } in
        experiment.body.parts()
    {
        if let Some(Gap { axis, width }) = *gap {
            let part = name.clone();
            let edit = Box::new(move |width| Edit::Gap {
                part: part.clone(),
                gap: Some(Gap { axis, width }),
            });
            found.push(Variable {
                key: format!("{name}.gap"),
                kind: Kind::Length,
                value: width,
                edit,
            });
        }
        found.extend(of_shape(body, Some(name)));
        let moved = |part, offset| Edit::Move { part, offset };
        found.extend(of_vector((name, "move"), Kind::Length, *offset, moved));
        let turned = |part, turn| Edit::Turn { part, turn };
        found.extend(of_vector((name, "turn"), Kind::Angle, *turn, turned));
    }
    let magnetization = &experiment.magnetization;
    let regions = magnetization.regions.iter().map(|own| (Some(own.region.clone()), &own.state));
    for (region, state) in [(None, &magnetization.state)].into_iter().chain(regions) {
        if let &StateSpec::Preset(Preset { name, ref values }) = state {
            let prefix = region.as_ref().map_or("m.".into(), |region| format!("{region}.m."));
            found.extend(of_parameters(&prefix, &name.entry(), values, move |values| {
                Edit::State {
                    region: region.clone(),
                    state: Some(StateSpec::Preset(Preset { name, values })),
                }
            }));
        }
    }
    // Each part has a resolution, and they change together.
    let mut keys = HashSet::new();
    found.retain(|variable| keys.insert(variable.key.clone()));
    found
}

fn of_shape(body: &Body, part: Option<&String>) -> Vec<Variable> {
    let (Body::Shape { shape, resolution, .. } | Body::Lattice { shape, resolution, .. }) = body
    else {
        return Vec::new();
    };
    let edit = Box::new(|value| Edit::Resolution { resolution: value as usize });
    let resolution =
        Variable { key: "resolution".into(), kind: Kind::Integer, value: *resolution as f64, edit };
    let (prefix, part, name) =
        (part.map_or(String::new(), |part| format!("{part}.")), part.cloned(), shape.name);
    let resize = move |sizes| Edit::Shape { part: part.clone(), shape: Shape { name, sizes } };
    [resolution]
        .into_iter()
        .chain(of_parameters(&prefix, &name.entry(), &shape.sizes, resize))
        .collect()
}

fn of_vector(
    (part, word): (&str, &str),
    kind: Kind,
    vector: Vec3,
    edit: fn(String, Vec3) -> Edit,
) -> [Variable; 3] {
    [(0, 'x'), (1, 'y'), (2, 'z')].map(|(axis, letter)| {
        let (key, part) = (format!("{part}.{word}.{letter}"), part.to_owned());
        let edit = Box::new(move |value| {
            let mut changed = vector;
            changed[axis] = value;
            edit(part.clone(), changed)
        });
        Variable { key, kind, value: vector[axis], edit }
    })
}

fn of_parameters(
    prefix: &str,
    entry: &Entry,
    given: &[f64],
    edit: impl Fn(Vec<f64>) -> Edit + Clone + 'static,
) -> Vec<Variable> {
    let values = entry.complete(given);
    let variable = |(index, parameter): (usize, &Parameter)| {
        let kind = match parameter.kind {
            Quantity::Length => Kind::Length,
            Quantity::Integer => Kind::Integer,
            Quantity::Share | Quantity::Number => Kind::Number,
        };
        let (key, value) =
            (format!("{prefix}{}", parameter.label.replace(' ', "-")), values[index]);
        let (values, edit) = (values.clone(), edit.clone());
        let edit = Box::new(move |value| {
            let mut changed = values.clone();
            changed[index] = value;
            edit(changed)
        });
        Variable { key, kind, value, edit }
    };
    entry.parameters.iter().enumerate().map(variable).collect()
}
