//! The studies and the comparison, through the library and the command line.

mod command_line;
mod compare;
mod studies;

use tetrapole::experiment::{Experiment, Files, address};

fn experiment(words: &str) -> Experiment {
    address::read(words, &mut Files::default()).unwrap()
}
