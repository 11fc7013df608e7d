use std::io::{ErrorKind, Write};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;
use tetrapole::Vec3;
use tetrapole::catalog::rounded;

use crate::failure::Failure;

/// Writes to standard output. A reader that has left, such as `head`, is no error.
pub fn print(bytes: &[u8]) -> Result<(), Failure> {
    let mut stdout = std::io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

pub fn print_json(value: &impl Serialize) -> Result<(), Failure> {
    print((serde_json::to_string(value)? + "\n").as_bytes())
}

/// Labels and their values, in two columns.
pub fn print_rows(rows: &[(&str, String)]) -> Result<(), Failure> {
    let width = rows.iter().map(|(label, _)| label.len()).max().unwrap_or(0);
    let line = |(label, value): &(&str, String)| format!("{label:width$}  {}\n", plain(value));
    print(rows.iter().map(line).collect::<String>().as_bytes())
}

/// Writes a line to standard error.
pub fn say(message: &str) {
    // With standard error closed, there is nobody left to tell.
    let _ = writeln!(std::io::stderr(), "{}", plain(message));
}

/// Keeps the names in a file from steering the terminal.
pub fn plain(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

/// Runs `work` under a bar on standard error, if that is a terminal.
pub fn with_progress<T>(work: impl FnOnce(&mut dyn FnMut(&str, f64)) -> T) -> T {
    const STEPS: u64 = 1000;
    let style = ProgressStyle::with_template("{msg:16} {bar:30} {percent:>3}% {elapsed}");
    let bar = ProgressBar::new(STEPS).with_style(style.expect("the template is valid"));
    bar.enable_steady_tick(Duration::from_millis(200));
    let result = work(&mut |stage, done| {
        bar.set_message(stage.to_owned());
        bar.set_position((done * STEPS as f64) as u64);
    });
    bar.finish_and_clear();
    result
}

/// 10648 as 10,648.
pub fn count(count: impl ToString) -> String {
    let digits = count.to_string();
    let groups = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy);
    groups.collect::<Vec<_>>().join(",")
}

/// Components that are rounding noise beside `scale` show as 0.
pub fn vector(vector: Vec3, scale: f64) -> String {
    let component = |x: f64| rounded(if x.abs() < 1e-9 * scale { 0.0 } else { x }, 5);
    format!("({})", vector.to_array().map(component).join(", "))
}
