use std::process::ExitCode;

use crate::terminal;

#[derive(Debug)]
pub enum Failure {
    /// A file, or what the flags ask of it. Exits with 1.
    Input(String),
    /// Flags that are wrong whatever the files hold. Exits with 2.
    Flags(String),
    /// By Ctrl+C, after what there was has been written. Exits with 130.
    Interrupted,
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::Input(error.to_string())
    }
}

impl Failure {
    pub fn flags(cause: impl ToString) -> Self {
        Self::Flags(cause.to_string())
    }

    pub fn report(self) -> ExitCode {
        let (message, code) = match self {
            Self::Input(message) => (message, 1),
            Self::Flags(message) => (message, 2),
            Self::Interrupted => ("interrupted: the outputs hold the run so far".into(), 130),
        };
        terminal::say(&format!("error: {message}"));
        ExitCode::from(code)
    }
}
