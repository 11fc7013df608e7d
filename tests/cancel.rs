//! The flag belongs to the whole process, so this test has a program to itself.

use std::sync::atomic::Ordering::Relaxed;

use tetrapole::cancel::REQUESTED;
use tetrapole::experiment::{Experiment, Files, address};
use tetrapole::session::Session;

fn experiment(words: &str) -> Experiment {
    address::read(words, &mut Files::default()).unwrap()
}

#[test]
fn a_cancel_at_any_stage_keeps_the_last_plan_and_spoils_no_later_result() {
    for method in ["tet", "dipole", "direct", "fem-bem"] {
        let next = experiment(&format!("shape=sphere&resolution=8&m=vortex&method={method}"));
        let mut reports = 0;
        let fresh = Session::default().solve(&next, &mut |_, _| reports += 1).unwrap().u.clone();

        let mut session = Session::default();
        let plan = session.solve(&experiment("resolution=4"), &mut |_, _| {}).unwrap().planned.key;
        for stop_at in 0..reports {
            let mut seen = Vec::new();
            let outcome = session.solve(&next, &mut |stage, _| {
                REQUESTED.fetch_or(seen.len() == stop_at, Relaxed);
                seen.push(stage.to_owned());
            });
            assert_eq!(outcome.err().unwrap().to_string(), "the work was cancelled");
            assert_eq!(seen.last(), seen.get(stop_at), "{method} went on to another stage");
            REQUESTED.store(false, Relaxed);
            assert_eq!(session.solved().unwrap().planned.key, plan);
        }
        assert_eq!(session.solve(&next, &mut |_, _| {}).unwrap().u, fresh, "{method}");
    }
}
