use super::tokens::{Kind, Token};
use super::{FormulaError, Step, names};

/// How deeply brackets, signs and powers may nest.
const MAX_DEPTH: usize = 100;

/// How tightly an operator binds. A leading minus sits below a power, so -x^2 is -(x^2).
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Any,
    Comparison,
    Sum,
    Product,
    Negation,
    Power,
}

fn operator(kind: Kind) -> Option<(Binding, Step)> {
    let Kind::Sign(sign) = kind else { return None };
    Some(match sign {
        "<" | ">" | "<=" | ">=" => (Binding::Comparison, Step::Compare(sign)),
        "+" => (Binding::Sum, Step::Binary(|a, b| a + b)),
        "-" => (Binding::Sum, Step::Binary(|a, b| a - b)),
        "*" => (Binding::Product, Step::Binary(|a, b| a * b)),
        "/" => (Binding::Product, Step::Binary(|a, b| a / b)),
        "^" => (Binding::Power, Step::Binary(f64::powf)),
        _ => return None,
    })
}

/// `count` expressions with commas between them.
pub fn parse(
    tokens: &[Token],
    variables: &[&str],
    count: usize,
    usage: &str,
) -> Result<Vec<Step>, FormulaError> {
    let mut parser = Parser { tokens, variables, steps: Vec::new(), depth: 0 };
    parser.list(count, usage)?;
    let last = parser.take();
    match last.kind {
        Kind::End => Ok(parser.steps),
        Kind::Sign(")") => Err(last.error("this bracket closes nothing: remove it")),
        _ => Err(last.error(usage)),
    }
}

struct Parser<'a> {
    /// What is left, which always includes the end.
    tokens: &'a [Token<'a>],
    variables: &'a [&'a str],
    steps: Vec<Step>,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Token<'a> {
        self.tokens[0]
    }

    fn take(&mut self) -> Token<'a> {
        let token = self.peek();
        if token.kind != Kind::End {
            self.tokens = &self.tokens[1..];
        }
        token
    }

    /// `count` expressions with commas between them.
    fn list(&mut self, count: usize, usage: &str) -> Result<(), FormulaError> {
        self.expression(Binding::Any)?;
        for _ in 1..count {
            let comma = self.take();
            if comma.kind != Kind::Sign(",") {
                return Err(comma.error(usage));
            }
            self.expression(Binding::Any)?;
        }
        Ok(())
    }

    /// An operand, and every following operator that binds more tightly than `outer`.
    fn expression(&mut self, outer: Binding) -> Result<(), FormulaError> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(self.peek().error(format!("it nests more than {MAX_DEPTH} levels deep")));
        }
        self.operand()?;
        let mut compared = false;
        while let Some((binding, step)) = operator(self.peek().kind).filter(|op| op.0 > outer) {
            let sign = self.take();
            if binding == Binding::Comparison && std::mem::replace(&mut compared, true) {
                return Err(sign.error("comparisons do not chain: write (a < x) * (x < b)"));
            }
            // Powers group from the right.
            self.expression(if binding == Binding::Power { Binding::Negation } else { binding })?;
            self.steps.push(step);
        }
        if let Kind::Number(_) | Kind::Name(_) | Kind::Sign("(") = self.peek().kind {
            return Err(self
                .peek()
                .error("an operator such as *, or a comma, is missing before this"));
        }
        self.depth -= 1;
        Ok(())
    }

    fn operand(&mut self) -> Result<(), FormulaError> {
        let token = self.take();
        match token.kind {
            Kind::Number(value) => self.steps.push(Step::Number(value)),
            Kind::Name(name) => self.named(token, name)?,
            Kind::Sign("+") => self.expression(Binding::Negation)?,
            Kind::Sign("-") => {
                self.expression(Binding::Negation)?;
                self.steps.push(Step::Unary(|a| -a));
            }
            Kind::Sign("(") => {
                self.bracket(token, 1, "a bracket holds one value: write m without one around it")?;
            }
            Kind::Sign(_) => return Err(token.error("a number, a name or a bracket belongs here")),
            Kind::End => return Err(token.error("it ends where a value should follow")),
        }
        Ok(())
    }

    fn named(&mut self, token: Token, name: &str) -> Result<(), FormulaError> {
        let unknown = || {
            token.error(format!("{name} is unknown: the names are {}", names::all(self.variables)))
        };
        let step = names::find(name, self.variables).ok_or_else(unknown)?;
        if step.operands() > 0 {
            let example = ["a", "b", "c"][..step.operands()].join(", ");
            let usage = format!("this function is written {name}({example})");
            let open = self.take();
            if open.kind != Kind::Sign("(") {
                return Err(token.error(usage));
            }
            self.bracket(open, step.operands(), &usage)?;
        }
        self.steps.push(step);
        Ok(())
    }

    /// What follows `open`, up to and with its closing bracket.
    fn bracket(&mut self, open: Token, count: usize, usage: &str) -> Result<(), FormulaError> {
        let unclosed = self.tokens.iter().try_fold(1_usize, |depth, token| match token.kind {
            Kind::Sign("(") => Some(depth + 1),
            Kind::Sign(")") => Some(depth - 1).filter(|&depth| depth > 0),
            _ => Some(depth),
        });
        if unclosed.is_some() {
            return Err(open.error("this bracket is never closed"));
        }
        self.list(count, usage)?;
        let close = self.take();
        if close.kind == Kind::Sign(")") { Ok(()) } else { Err(close.error(usage)) }
    }
}
