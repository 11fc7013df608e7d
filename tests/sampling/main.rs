//! The field anywhere: samples, slices, field lines and the demagnetizing tensor.

mod lines;
mod samples;
mod tensor;

use tetrapole::Solved;
use tetrapole::Vec3;
use tetrapole::experiment::{Files, address};
use tetrapole::sampling::Plane;
use tetrapole::session::Session;

/// The default Ms, in A/m.
const MS: f64 = 8e5;

fn with_solved<T>(words: &str, check: impl FnOnce(&Solved) -> T) -> T {
    let experiment = address::read(words, &mut Files::default()).unwrap();
    check(Session::default().solve(&experiment, &mut |_, _| {}).unwrap())
}

/// A square of this side about the origin, in the plane y = 0.
fn upright(side: f64, samples: u16) -> Plane {
    let (u, v) = (side * Vec3::X, side * Vec3::Z);
    Plane { origin: -0.5 * (u + v), u, v, samples }
}
