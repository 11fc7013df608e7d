use std::f64::consts::{E, PI};

use super::Step;

const NAMES: &[(&str, Step)] = &[
    ("pi", Step::Number(PI)),
    ("e", Step::Number(E)),
    ("sin", Step::Unary(f64::sin)),
    ("cos", Step::Unary(f64::cos)),
    ("tan", Step::Unary(f64::tan)),
    ("asin", Step::Unary(f64::asin)),
    ("acos", Step::Unary(f64::acos)),
    ("atan", Step::Unary(f64::atan)),
    ("sinh", Step::Unary(f64::sinh)),
    ("cosh", Step::Unary(f64::cosh)),
    ("tanh", Step::Unary(f64::tanh)),
    ("sech", Step::Unary(|a| a.cosh().recip())),
    ("exp", Step::Unary(f64::exp)),
    ("ln", Step::Unary(f64::ln)),
    ("log", Step::Unary(f64::ln)),
    ("log10", Step::Unary(f64::log10)),
    ("sqrt", Step::Unary(f64::sqrt)),
    ("cbrt", Step::Unary(f64::cbrt)),
    ("abs", Step::Unary(f64::abs)),
    ("sign", Step::Unary(|a| if a == 0.0 { 0.0 } else { a.signum() })),
    ("floor", Step::Unary(f64::floor)),
    ("ceil", Step::Unary(f64::ceil)),
    ("round", Step::Unary(f64::round)),
    ("atan2", Step::Binary(f64::atan2)),
    ("hypot", Step::Binary(f64::hypot)),
    ("pow", Step::Binary(f64::powf)),
    ("mod", Step::Binary(f64::rem_euclid)),
    // Unlike `f64::min` and `max`, these pass a NaN on, so that it is reported.
    ("min", Step::Binary(|a, b| if a < b || a.is_nan() { a } else { b })),
    ("max", Step::Binary(|a, b| if a > b || a.is_nan() { a } else { b })),
    ("if", Step::Choose),
];

pub fn find(name: &str, variables: &[&str]) -> Option<Step> {
    let variable = variables.iter().position(|known| known.eq_ignore_ascii_case(name));
    let other = || NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
    variable.map(Step::Variable).or_else(|| other().map(|&(_, step)| step))
}

pub fn all(variables: &[&str]) -> String {
    variables
        .iter()
        .copied()
        .chain(NAMES.iter().map(|&(name, _)| name))
        .collect::<Vec<_>>()
        .join(", ")
}

impl Step {
    pub fn operands(self) -> usize {
        match self {
            Self::Number(_) | Self::Variable(_) => 0,
            Self::Unary(_) => 1,
            Self::Binary(_) | Self::Compare(_) => 2,
            Self::Choose => 3,
        }
    }
}
