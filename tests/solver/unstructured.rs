//! The promised accuracy, on meshes of about 10,000 vertices from Gmsh.

use tetrapole::io::{InputFile, read};
use tetrapole::{Plan, Rule, Settings, Vec3};

use crate::support::*;

fn check(name: &str) {
    let file = InputFile { name: name.into(), bytes: fixture(&format!("unstructured/{name}")) };
    let mesh = read(&[file]).unwrap().mesh;
    let states = states(&mesh);
    let sample: Vec<usize> = (0..mesh.points().len()).step_by(31).collect();
    let points: Vec<Vec3> = sample.iter().map(|&vertex| mesh.points()[vertex]).collect();
    let exact = Plan::new(&mesh, direct()).unwrap();
    let exact = states.each_ref().map(|m| exact.probe(m, &points).unwrap());

    let default = Settings::default();
    for (settings, bounds) in [
        (default, &[5e-4, 5e-4, 3e-3][..]),
        (Settings { theta: 0.5, order: 8, ..default }, &[2e-5; 3]),
        (Settings { rule: Rule::Paper, theta: 0.8, order: 4, ..default }, &[5e-3]),
    ] {
        let plan = Plan::new(&mesh, settings).unwrap();
        for (state, ((m, exact), bound)) in states.iter().zip(&exact).zip(bounds).enumerate() {
            let u = plan.potential(m).unwrap();
            let got: Vec<f64> = sample.iter().map(|&vertex| u[vertex]).collect();
            let error = relative_l2(&got, &exact.iter().map(|probe| probe.u).collect::<Vec<_>>());
            assert!(error <= *bound, "{settings:?}, state {state}: {error}");
        }
    }
}

#[test]
fn a_cube() {
    check("cube.msh.gz");
}

#[test]
fn a_graded_plate_with_a_hole() {
    check("graded-hole.msh.gz");
}
