//! Simulations against derivatives, closed forms and published values.

mod command_line;
mod fields;
mod standard;

use tetrapole::Simulation;
use tetrapole::experiment::{Files, address};
use tetrapole::session::Session;

fn simulation(words: &str) -> Simulation {
    let experiment = address::read(words, &mut Files::default()).unwrap();
    Session::default().simulation(&experiment, &mut |_, _| {}).unwrap()
}

#[track_caller]
fn assert_close(got: f64, wanted: f64, relative: f64) {
    assert!((got - wanted).abs() <= relative * wanted.abs(), "got {got:e}, wanted {wanted:e}");
}
