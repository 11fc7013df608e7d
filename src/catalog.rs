//! How shapes, presets and numbers are described in forms, help texts and error messages.

use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "ParameterKind"))]
#[serde(rename_all = "lowercase")]
pub enum Quantity {
    /// In the body's unit.
    Length,
    /// Of the body's longest side.
    Share,
    Number,
    Integer,
}

#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Parameter {
    pub label: &'static str,
    pub default: f64,
    pub kind: Quantity,
}

impl Quantity {
    pub const fn of(self, label: &'static str, default: f64) -> Parameter {
        Parameter { label, default, kind: self }
    }
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Entry {
    pub name: &'static str,
    pub label: &'static str,
    pub about: &'static str,
    pub parameters: Vec<Parameter>,
}

impl Entry {
    /// `given`, followed by the defaults of the parameters that it leaves out.
    pub fn complete(&self, given: &[f64]) -> Vec<f64> {
        let defaults = self.parameters.iter().skip(given.len()).map(|p| p.default);
        given.iter().copied().chain(defaults).collect()
    }

    /// The word that spells out the defaults, such as `disk:100,20`.
    pub fn example(&self) -> String {
        word(self.name, &self.complete(&[]))
    }

    /// What a message says after "NAME takes".
    pub fn usage(&self) -> String {
        let labels: Vec<_> = self.parameters.iter().map(|p| p.label).collect();
        if labels.is_empty() {
            return "no numbers".into();
        }
        format!("{}, as in {}", labels.join(", "), self.example())
    }
}

/// `name`, or `name:1,2,3`.
pub fn word(name: &str, values: &[f64]) -> String {
    let values: Vec<_> = values.iter().map(|&value| number(value)).collect();
    if values.is_empty() { name.into() } else { format!("{name}:{}", values.join(",")) }
}

/// The shortest text that reads back as the same number.
pub fn number(value: f64) -> String {
    if value == 0.0 || (1e-3..1e5).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

/// A number for people, to `digits` significant digits.
pub fn rounded(value: f64, digits: usize) -> String {
    number(format!("{value:.*e}", digits - 1).parse().unwrap_or(value))
}

/// The three components of a vector for people, such as "1, 0, -0.5" with the separator ", ".
pub fn listed(vector: glam::DVec3, digits: usize, separator: &str) -> String {
    vector.to_array().map(|component| rounded(component, digits)).join(separator)
}

/// A number that is refused, by its name.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{name} is {}: it must be {wanted}", number(*.value))]
pub struct OutOfRange {
    pub name: &'static str,
    pub value: f64,
    pub wanted: &'static str,
}

/// Refuses a value outside `least` to `most`. `wanted` says that range in words.
pub fn require(
    name: &'static str,
    value: f64,
    [least, most]: [f64; 2],
    wanted: &'static str,
) -> Result<(), OutOfRange> {
    if (least..=most).contains(&value) { Ok(()) } else { Err(OutOfRange { name, value, wanted }) }
}
