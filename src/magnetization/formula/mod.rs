//! A vector as three expressions in x, y and z, such as `-y, x, 0.1 * exp(-r^2)`; and an
//! inequality in any variables.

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
    /// By its place among the variables.
    Variable(usize),
    Unary(fn(f64) -> f64),
    Binary(fn(f64, f64) -> f64),
    Compare(&'static str),
    /// A condition, then the values if it holds and if it does not.
    Choose,
}

#[derive(Clone, Debug)]
pub struct Formula {
    /// In postfix order. They leave the three components on the stack.
    steps: Vec<Step>,
}

/// Two expressions with one of `<`, `<=`, `>` and `>=` between them.
#[derive(Clone, Debug)]
pub struct Inequality {
    pub text: String,
    pub sign: &'static str,
    /// They leave the two sides on the stack.
    steps: Vec<Step>,
}

const PLACE: [&str; 6] = ["x", "y", "z", "r", "rho", "phi"];

fn parse(
    text: &str,
    variables: &[&str],
    (count, usage): (usize, &str),
) -> Result<Vec<Step>, FormulaError> {
    let length = text.encode_utf16().count();
    if length > MAX_LENGTH {
        let message = format!("a formula may have {MAX_LENGTH} characters: shorten it");
        return Err(FormulaError { message, start: MAX_LENGTH, end: length });
    }
    parser::parse(&tokens::split(text)?, variables, count, usage)
}

impl Formula {
    pub fn parse(text: &str) -> Result<Self, FormulaError> {
        let usage = "m has three components, with commas between them, as in -y, x, 0.1";
        Ok(Self { steps: parse(text, &PLACE, (3, usage))? })
    }

    /// The value at each point, which may be NaN or infinite.
    pub fn at(&self, points: impl Iterator<Item = Vec3>) -> Vec<Vec3> {
        let mut stack = vec![0.0; self.steps.len()];
        let value = |point @ Vec3 { x, y, z }| {
            evaluate(&self.steps, &[x, y, z, point.length(), x.hypot(y), y.atan2(x)], &mut stack);
            Vec3::from_slice(&stack)
        };
        points.map(value).collect()
    }
}

impl Inequality {
    pub fn parse(text: &str, variables: &[&str]) -> Result<Self, FormulaError> {
        const USAGE: &str = "write one inequality, as in rt + rs < 0.7 * d; several go in a list";
        let mut steps = parse(text, variables, (1, USAGE))?;
        match steps.pop() {
            Some(Step::Compare(sign)) => Ok(Self { text: text.into(), sign, steps }),
            _ => Err(FormulaError { message: USAGE.into(), start: 0, end: text.len() }),
        }
    }

    pub fn uses(&self, variable: usize) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::Variable(own) if *own == variable))
    }

    /// The left and the right side, for a value of each variable.
    pub fn sides(&self, values: &[f64]) -> [f64; 2] {
        let (mut short, mut long) = ([0.0; 24], Vec::new());
        let stack = if self.steps.len() <= short.len() {
            &mut short[..]
        } else {
            long.resize(self.steps.len(), 0.0);
            &mut long[..]
        };
        evaluate(&self.steps, values, stack);
        [stack[0], stack[1]]
    }

    pub fn holds(&self, [left, right]: [f64; 2]) -> bool {
        holds(self.sign, left, right)
    }
}

impl PartialEq for Inequality {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

fn holds(sign: &str, a: f64, b: f64) -> bool {
    match sign {
        "<" => a < b,
        "<=" => a <= b,
        ">" => a > b,
        _ => a >= b,
    }
}

fn evaluate(steps: &[Step], variables: &[f64], stack: &mut [f64]) {
    let mut height = 0;
    for step in steps {
        let (taken, value) = match (*step, &stack[..height]) {
            (Step::Number(value), _) => (0, value),
            (Step::Variable(at), _) => (0, variables[at]),
            (Step::Unary(apply), &[.., a]) => (1, apply(a)),
            (Step::Binary(apply), &[.., a, b]) => (2, apply(a, b)),
            (Step::Compare(_), &[.., a, b]) if a.is_nan() || b.is_nan() => (2, f64::NAN),
            (Step::Compare(sign), &[.., a, b]) => (2, f64::from(holds(sign, a, b))),
            (Step::Choose, &[.., test, _, _]) if test.is_nan() => (3, test),
            (Step::Choose, &[.., test, yes, no]) => (3, if test != 0.0 { yes } else { no }),
            _ => unreachable!("the parser puts operands before their operator"),
        };
        height -= taken;
        stack[height] = value;
        height += 1;
    }
}
