//! A vector as three expressions in x, y and z, such as `-y, x, 0.1 * exp(-r^2)`.

mod names; // variables, constants and functions
mod parser; // text to steps, by precedence
mod tokens; // characters to numbers, names and signs

use serde::Serialize;

use crate::mesh::Vec3;

/// The most characters in a formula.
pub const MAX_LENGTH: usize = 2000;

/// What is wrong with a formula, and where.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, thiserror::Error)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[error("the formula, at character {}: {message}", start + 1)]
pub struct FormulaError {
    pub message: String,
    /// The characters at fault, counted from 0 in UTF-16 as JavaScript does. `end` is excluded.
    pub start: usize,
    pub end: usize,
}

/// One instruction of a stack machine.
#[derive(Clone, Copy, Debug)]
enum Step {
    Number(f64),
    Variable(fn(Vec3) -> f64),
    Unary(fn(f64) -> f64),
    Binary(fn(f64, f64) -> f64),
    /// A condition, then the values if it holds and if it does not.
    Choose,
}

#[derive(Clone, Debug)]
pub struct Formula {
    /// In postfix order. They leave the three components on the stack.
    steps: Vec<Step>,
}

impl Formula {
    pub fn parse(text: &str) -> Result<Self, FormulaError> {
        let length = text.encode_utf16().count();
        if length > MAX_LENGTH {
            let message = format!("a formula may have {MAX_LENGTH} characters: shorten it");
            return Err(FormulaError { message, start: MAX_LENGTH, end: length });
        }
        Ok(Self { steps: parser::parse(&tokens::split(text)?)? })
    }

    /// The value at each point, which may be NaN or infinite.
    pub fn at(&self, points: impl Iterator<Item = Vec3>) -> Vec<Vec3> {
        let mut stack = vec![0.0; self.steps.len()];
        points.map(|point| self.evaluate(point, &mut stack)).collect()
    }

    fn evaluate(&self, point: Vec3, stack: &mut [f64]) -> Vec3 {
        let mut height = 0;
        for step in &self.steps {
            let (taken, value) = match (*step, &stack[..height]) {
                (Step::Number(value), _) => (0, value),
                (Step::Variable(of), _) => (0, of(point)),
                (Step::Unary(apply), &[.., a]) => (1, apply(a)),
                (Step::Binary(apply), &[.., a, b]) => (2, apply(a, b)),
                (Step::Choose, &[.., test, _, _]) if test.is_nan() => (3, test),
                (Step::Choose, &[.., test, yes, no]) => (3, if test != 0.0 { yes } else { no }),
                _ => unreachable!("the parser puts operands before their operator"),
            };
            height -= taken;
            stack[height] = value;
            height += 1;
        }
        Vec3::from_slice(stack)
    }
}
