//! The Lab's studies, on their coarser meshes.

use tetrapole::experiment::Experiment;
use tetrapole::session::Session;
use tetrapole::study::{Check, Kind, Study};

use crate::assert_close;

fn checks(name: Kind) -> Vec<Check> {
    let study = Study { name, max_vertices: 1000, max_threads: 1, min_theta: 1.0 };
    let (own, mut session) = (Experiment::default(), Session::default());
    let mut results = study.results(&own, Vec::new());
    while results.next.is_some() {
        results = study.advance(&own, results.outcomes(), &mut session, &mut |_, _| {}).unwrap();
    }
    results.checks
}

#[track_caller]
fn assert_all(checks: &[Check], rights: &[f64], relative: f64) {
    assert_eq!(checks.len(), rights.len());
    checks
        .iter()
        .zip(rights)
        .for_each(|(check, &right)| assert_close(check.value, right, relative));
}

#[test]
fn flower_and_vortex_cross_where_problem_3_has_it() {
    assert_all(&checks(Kind::Problem3), &[8.47], 0.01);
}

#[test]
fn the_film_of_problem_4_reverses_on_time() {
    assert_all(&checks(Kind::Problem4), &[138.5, 136.9], 0.02);
}

#[test]
fn a_macrospin_follows_the_astroid_and_precesses() {
    let checks = checks(Kind::Macrospin);
    assert_all(&checks[..8], &[1.0, 0.7664, 0.6147, 0.5240, 0.5, 0.5240, 0.6147, 0.7664], 0.01);
    assert!((checks[8].value - checks[8].right).abs() < 1e-3, "{:?}", checks[8]);
}

#[test]
fn dmi_tilts_an_edge_and_sizes_a_skyrmion() {
    assert_all(&checks(Kind::Dmi), &[41.13, 22.0], 0.03);
}
