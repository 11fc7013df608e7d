use super::FormulaError;

/// Longer signs come before those that they start with. Some are as pasted from a paper.
const SIGNS: [(&str, &str); 18] = [
    ("**", "^"),
    ("<=", "<="),
    (">=", ">="),
    ("≤", "<="),
    ("≥", ">="),
    ("+", "+"),
    ("-", "-"),
    ("−", "-"),
    ("*", "*"),
    ("·", "*"),
    ("×", "*"),
    ("/", "/"),
    ("^", "^"),
    ("<", "<"),
    (">", ">"),
    ("(", "("),
    (")", ")"),
    (",", ","),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind<'a> {
    Number(f64),
    Name(&'a str),
    Sign(&'static str),
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind<'a>,
    start: usize,
    end: usize,
}

impl Token<'_> {
    pub fn error(&self, message: impl Into<String>) -> FormulaError {
        FormulaError { message: message.into(), start: self.start, end: self.end }
    }
}

/// The last token is always [`Kind::End`].
pub fn split(text: &str) -> Result<Vec<Token<'_>>, FormulaError> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    loop {
        let start = text[..text.len() - rest.len()].encode_utf16().count();
        let Some(first) = rest.chars().next() else {
            tokens.push(Token { kind: Kind::End, start, end: start });
            return Ok(tokens);
        };
        let (word, kind) = next(rest, first);
        let end = start + word.encode_utf16().count();
        let kind = kind.map_err(|message| FormulaError { message, start, end })?;
        tokens.push(Token { kind, start, end });
        rest = rest[word.len()..].trim_start();
    }
}

fn next(rest: &str, first: char) -> (&str, Result<Kind<'_>, String>) {
    if let Some(&(written, sign)) = SIGNS.iter().find(|(written, _)| rest.starts_with(written)) {
        (written, Ok(Kind::Sign(sign)))
    } else if first.is_ascii_digit() || first == '.' {
        let word = &rest[..number_length(rest)];
        (word, word.parse().map(Kind::Number).map_err(|_| format!("{word} is not a number")))
    } else if first.is_ascii_alphabetic() {
        let word = &rest[..run(rest, |c| c.is_ascii_alphanumeric() || c == '_')];
        (word, Ok(Kind::Name(word)))
    } else if first == 'π' {
        ("π", Ok(Kind::Name("pi")))
    } else {
        let message = format!("{first:?} has no meaning here: the signs are + - * / ^ < > ( ) ,");
        (&rest[..first.len_utf8()], Err(message))
    }
}

fn number_length(text: &str) -> usize {
    let mantissa = run(text, |c| c.is_ascii_digit() || c == '.');
    let Some(signed) = text[mantissa..].strip_prefix(['e', 'E']) else { return mantissa };
    let digits = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    match run(digits, |c| c.is_ascii_digit()) {
        0 => mantissa,
        count => text.len() - digits.len() + count,
    }
}

/// The length in bytes of the leading characters that `accepts` takes.
fn run(text: &str, accepts: impl Fn(char) -> bool) -> usize {
    text.len() - text.trim_start_matches(accepts).len()
}
