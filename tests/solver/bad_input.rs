use tetrapole::{Mesh, Plan, Settings, Vec3};

use crate::support::*;

fn refusal<T>(result: Result<T, impl ToString>) -> String {
    result.err().expect("a refusal").to_string()
}

#[test]
fn a_bad_mesh_is_refused_with_its_place() {
    let points = vec![Vec3::ZERO, Vec3::X, Vec3::Y, Vec3::Z];
    let missing = Mesh::new(points.clone(), vec![[0, 1, 2, 3], [0, 1, 2, 9]]);
    assert!(refusal(missing).contains("tetrahedron 1 uses vertex 9"));
    assert!(refusal(Mesh::new(points.clone(), vec![])).contains("no tetrahedra"));
    assert!(refusal(Mesh::new(points.clone(), vec![[0, 1, 2, 2]])).contains("flat"));
    let nan = Mesh::new([&points[..], &[Vec3::NAN]].concat(), vec![[0, 1, 2, 3]]);
    assert!(refusal(nan).contains("vertex 4"));
}

#[test]
fn settings_out_of_range_are_named() {
    let default = Settings::default();
    for (settings, cause) in [
        (Settings { theta: 0.0, ..default }, "theta is 0"),
        (Settings { theta: f64::NAN, ..default }, "theta is NaN"),
        (Settings { theta: 2.5, ..default }, "theta is 2.5"),
        (Settings { order: 0, ..default }, "order is 0"),
        (Settings { order: 11, ..default }, "order is 11"),
        (Settings { leaf: 0, ..default }, "leaf size is 0"),
    ] {
        assert!(refusal(Plan::new(&cube(2), settings)).contains(cause), "{cause}");
    }
}

#[test]
fn bad_materials_magnetizations_and_probes_are_named() {
    let plan = |ms: &[f64]| Plan::with_materials(&cube(2), ms, Settings::default(), &mut |_, _| {});
    assert!(refusal(plan(&[1.0; 5])).contains("5 values, but there are 6 tetrahedra"));
    assert!(refusal(plan(&[1.0, 1.0, -1.0, 1.0, 1.0, 1.0])).contains("-1 in tetrahedron 2"));
    assert!(refusal(plan(&[0.0; 6])).contains("nothing is magnetic"));

    let plan = plan(&[1.0; 6]).unwrap();
    let mut m = [Vec3::ZERO; 8];
    assert_eq!(plan.potential(&m).unwrap(), [0.0; 8]);
    assert!(refusal(plan.probe(&m, &[Vec3::X, Vec3::NAN])).contains("probe 1"));
    assert!(refusal(plan.solve(&m[1..])).contains("7 values, but there are 8 vertices"));
    m[5].y = f64::INFINITY;
    assert!(refusal(plan.solve(&m)).contains("vertex 5"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_plan_that_cannot_fit_is_refused_before_it_is_allocated() {
    // Half a million vertices that are all near each other would take six terabytes.
    let cell = cube(2);
    let points = [cell.points(), &random_vectors(500_000, 1)].concat();
    let mesh = Mesh::new(points, cell.tets().to_vec()).unwrap();
    let message = refusal(Plan::new(&mesh, Settings { leaf: 1_000_000, ..Settings::default() }));
    assert!(message.contains("GB of memory") && message.contains("smaller leaf"), "{message}");
}
