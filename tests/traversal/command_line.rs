use std::process::Command;

use serde_json::Value;

use crate::support::path;

/// The exit code, standard output and standard error.
pub fn run(arguments: &[&str]) -> (i32, String, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_tetrapole")).args(arguments).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

pub fn json(arguments: &[&str]) -> Value {
    serde_json::from_str(&run(&[arguments, &["--json"]].concat()).1).unwrap()
}

pub fn scratch(name: &str) -> String {
    format!("{}/traversal-{name}.json", env!("CARGO_TARGET_TMPDIR"))
}

#[test]
fn a_trace_holds_what_solve_counts_and_passes_the_audit() {
    let body = ["--shape", "box:6,1,1", "--resolution", "19", "--leaf", "5"];
    let variants: [&[&str]; 4] =
        [&[], &["--rule", "paper"], &["--method", "dipole"], &["--lattice", "bcc"]];
    for flags in variants.map(|variant| [&body, variant].concat()) {
        let file = scratch("own");
        assert_eq!(run(&[&["trace", "--out", &file], &flags[..]].concat()).0, 0);
        let (code, said, _) = run(&["audit", &file]);
        assert!(code == 0 && said.contains("Sound"), "{said}");
        let solved = json(&[&["solve", "--samples", "0"], &flags[..]].concat());
        let traced = &json(&["compare", &file, &file])["after"];
        for key in ["near_pairs", "m2l_pairs"] {
            assert!(solved[key].as_u64() > Some(0) && traced[key] == solved[key], "{flags:?}");
        }
    }
    assert_eq!(run(&[&["trace", "--method", "direct"], &body[..]].concat()).0, 2);
}

#[test]
fn the_example_has_one_fault_of_each_of_four_kinds() {
    let example = path("examples/faulty-trace.json");
    let (code, said, error) = run(&["audit", &example]);
    assert!(code == 1 && error.contains("fails the audit"), "{error}");
    let findings = json(&["audit", &example])["findings"].as_array().unwrap().clone();
    let faults: Vec<_> = findings.iter().map(|finding| &finding["fault"]).collect();
    assert_eq!(faults, ["missed", "doubled", "theta", "radius"]);
    assert!(findings.iter().all(|finding| said.contains(&format!("cell {}", finding["target"]))));
}

#[test]
fn a_broken_trace_is_refused_with_its_entry() {
    let (file, sound) = (scratch("broken"), path("tests/fixtures/traces/version-1.json"));
    std::fs::write(&file, std::fs::read_to_string(sound).unwrap().replace("[2,1]", "[2,7]"))
        .unwrap();
    let (code, said, error) = run(&["audit", &file]);
    assert_eq!((code, &said[..]), (1, ""));
    assert!(error.contains("broken.json: far[1] = [2, 7] names cell 7"), "{error}");
}

#[test]
fn two_traces_with_steps_part_at_the_first_pair_that_theta_flips() {
    let [before, after] = ["0.7", "0.75"].map(|theta| {
        let file = scratch(&format!("steps-{theta}"));
        let flags = ["--shape", "box:6,1,1", "--resolution", "19", "--leaf", "5", "--steps"];
        assert_eq!(run(&[&["trace", "--out", &file, "--theta", theta], &flags[..]].concat()).0, 0);
        assert_eq!(run(&["audit", &file]).0, 0);
        file
    });
    let [old, new] = [&before, &after].map(|file| {
        serde_json::from_slice::<Value>(&std::fs::read(file).unwrap()).unwrap()["steps"].take()
    });
    let first = (0..).find(|&at| old[at] != new[at]).unwrap();
    let parting = &json(&["compare", &before, &after])["parting"];
    assert!(
        parting["before"] == first && parting["after"] == first && new[first][2] == "far",
        "{parting}"
    );
    assert!(json(&["compare", &before, &before])["parting"].is_null());
}
