use tetrapole::experiment::Experiment;
use tetrapole::mesh::shapes::cube;
use tetrapole::session::Session;
use tetrapole::study::{Curve, Kind, Line, Outcome, Results, Study, cube_potential};
use tetrapole::{Method, Plan, Settings, Vec3};

use crate::experiment;

fn study(name: Kind, max_vertices: usize) -> Study {
    Study { name, max_vertices, max_threads: 1, min_theta: 0.6 }
}

fn complete(study: &Study, own: &Experiment) -> Results {
    let (mut results, mut session) = (study.results(own, Vec::new()), Session::default());
    while results.next.is_some() {
        results = study.advance(own, results.outcomes(), &mut session, &mut |_, _| {}).unwrap();
    }
    assert_eq!(results.rows.len(), results.total);
    results
}

fn curve<'a>(results: &'a Results, chart: &str, label: &str) -> &'a Curve {
    let chart = results.charts.iter().find(|other| other.name == chart).unwrap();
    chart.curves.iter().find(|curve| curve.label == label).expect(label)
}

fn last(curve: &Curve) -> f64 {
    curve.points.last().unwrap().y
}

#[test]
fn the_closed_form_is_the_direct_sum_inside_on_and_outside_the_cube() {
    let direct = Settings { method: Method::Direct, ..Settings::default() };
    let points: Vec<Vec3> = cube(9).points().iter().map(|&point| 2.0 * point).collect();
    let probes = Plan::new(&cube(2), direct).unwrap().probe(&[Vec3::Z; 8], &points).unwrap();
    for (point, probe) in points.into_iter().zip(probes) {
        assert!((cube_potential(point) - probe.u).abs() < 1e-11, "{point}");
    }
}

#[test]
fn the_energy_study_has_the_known_optimum_and_a_better_direct_h() {
    let results = complete(&study(Kind::Energy, 1331), &Experiment::default());
    // A separate program's lumped energies, from exact potentials.
    for label in ["Theoretical optimum", "Direct sum"] {
        let points = &curve(&results, "Order 6", label).points;
        for (point, known) in [(points[0], 0.155530947874), (points[3], 0.164363654581)] {
            assert!((1.0 / 6.0 - point.y - known).abs() < 1e-11, "{label}: {point:?}");
        }
    }
    let [lumped, direct] = ["lumped", "direct"].map(|h| {
        last(curve(&results, "Direct H", &format!("Tet FMM, fast default, jittered mesh: {h} H")))
    });
    assert!(direct < lumped / 10.0, "{direct} and {lumped}");
    let dipoles = last(curve(&results, "Order 4", "Mag FMM, paper rule, θ 0.3, order 4"));
    assert!(dipoles > 3.0 * lumped, "{dipoles}");
}

#[test]
fn every_point_of_the_storage_study_opens_the_experiment_that_it_measured() {
    let results = complete(&study(Kind::Storage, 729), &Experiment::default());
    let mut session = Session::default();
    for point in results.charts[0].curves.iter().flat_map(|curve| &curve.points) {
        let opened = &results.rows[point.row].run.experiment;
        let summary = session.solve(opened, &mut |_, _| {}).unwrap().summary();
        assert_eq!((summary.vertices as f64, summary.bytes as f64), (point.x, point.y));
    }
    // Raising the order from 4 to 9 takes the terms from 5^2 to 10^2.
    let multipoles = &curve(&results, "Order, paper", "Multipoles").points;
    assert!((3.0..=8.0).contains(&(multipoles[8].y / multipoles[3].y)), "{multipoles:?}");
    let dense = curve(&results, "FEM/BEM", "Double layer").slope.unwrap();
    assert!((4.0 / 3.0..1.7).contains(&dense), "{dense}");
}

#[test]
fn the_tradeoff_study_keeps_the_body_and_marks_only_the_best() {
    let own = experiment("shape=disk:100,30&resolution=14&m=vortex&ms=1e6&leaf=4");
    let results = complete(&study(Kind::Tradeoff, 0), &own);
    assert_eq!(results.total, 1 + 5 * 4);
    for row in &results.rows {
        assert_eq!(Experiment { solver: own.solver, ..row.run.experiment.clone() }, own);
    }
    let (front, others) = results.charts[0].curves.split_last().unwrap();
    assert_eq!(front.line, Line::Front);
    for point in others.iter().flat_map(|curve| &curve.points) {
        assert!(front.points.iter().any(|best| best.x <= point.x && best.y <= point.y));
        assert!(front.points.iter().all(|best| point.x >= best.x || point.y >= best.y));
    }
    let slopes = ["Order 2", "Order 8"].map(|label| curve(&results, "Theta", label).slope.unwrap());
    assert!(slopes[0] > 1.0 && slopes[1] > slopes[0] + 3.0, "{slopes:?}");
}

#[test]
fn a_series_ends_where_a_run_does_not_fit() {
    let (study, own) = (study(Kind::Time, 343), Experiment::default());
    let refusal = Outcome { measured: None, refused: Some("too large, really".into()) };
    let mut results = study.results(&own, vec![refusal]);
    while results.next.is_some() {
        let mut session = Session::default();
        results = study.advance(&own, results.outcomes(), &mut session, &mut |_, _| {}).unwrap();
    }
    for row in &results.rows {
        let is_ended = row.run.series() == results.rows[0].run.series();
        assert_eq!(row.outcome.refused.is_some(), is_ended);
    }
    assert_eq!(results.charts[0].curves.len(), 6);
    assert!(results.csv().contains("\"too large, really\""));
}
