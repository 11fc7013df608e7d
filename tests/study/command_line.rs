use std::process::Command;

use serde_json::Value;

fn study(arguments: &str) -> (Option<i32>, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tetrapole"));
    command.arg("study").args(arguments.split(' ')).current_dir(env!("CARGO_TARGET_TMPDIR"));
    let output = command.output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    (output.status.code(), out, err)
}

#[test]
fn a_study_prints_a_row_per_run_up_to_its_size() {
    let (code, out, err) = study("time --max-vertices 1000 --threads 1");
    assert_eq!(code, Some(0), "{err}");
    assert!(out.starts_with("series,method,rule,theta,order,leaf,vertices,threads,setup_s,"));
    assert_eq!(out.lines().count(), 1 + 3 * 7);
    assert!(out.lines().last().unwrap().contains(",729,1,"));
    assert!(err.contains("Fitted slopes") && err.contains("FEM/BEM"), "{err}");
}

#[test]
fn the_thread_study_runs_on_pools_of_each_size() {
    let (code, _, err) = study("threads --max-vertices 125 --threads 3 --out threads.json");
    assert_eq!(code, Some(0), "{err}");
    let text = std::fs::read(concat!(env!("CARGO_TARGET_TMPDIR"), "/threads.json")).unwrap();
    let results: Value = serde_json::from_slice(&text).unwrap();
    let rows = results["rows"].as_array().unwrap();
    let measured = |row: usize, key: &str| rows[row]["measured"][key].as_f64().unwrap();
    assert_eq!([0, 4, 8].map(|row| measured(row, "threads")), [1.0, 2.0, 3.0]);
    assert_eq!(measured(0, "energy_reduced"), measured(8, "energy_reduced"));
    let speed_up = &results["charts"][0]["curves"][0]["points"][2]["y"];
    assert_eq!(*speed_up, measured(0, "potential_s") / measured(8, "potential_s"));
}

#[test]
fn the_tradeoff_study_takes_a_body_as_solve_does() {
    let (code, out, err) = study("tradeoff --shape box --lattice fcc --resolution 4 --min-theta 1");
    assert_eq!((code, out.lines().count()), (Some(0), 6), "{err}");
    assert!(out.lines().skip(1).all(|line| line.contains("lattice=fcc")));
}

#[test]
fn bad_flags_are_named() {
    for (arguments, named) in [
        ("speed", "speed"),
        ("time --max-vertices 100", "--max-vertices is 100"),
        ("time --threads 0", "threads is 0"),
        ("time --out time.vtu", ".csv or .json"),
        ("time --shape box", "--shape"),
        ("tradeoff --shape box --min-theta 0", "--min-theta is 0"),
        ("tradeoff", "FILE"),
    ] {
        let (code, out, err) = study(arguments);
        assert!(code == Some(2) && out.is_empty() && err.contains(named), "{arguments}: {err}");
    }
}
