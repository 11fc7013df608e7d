//! The Python module, the C++ header and the schema in `examples/`.

use std::process::Command;

use crate::command_line::{json, run, scratch};
use crate::support::path;

fn python(arguments: &[&str]) {
    let program = std::env::var("TETRAPOLE_PYTHON").unwrap_or("python3".into());
    let status =
        Command::new(program).arg("-B").args(arguments).current_dir(path("examples")).status();
    assert!(status.expect("python3 is needed").success());
}

#[test]
fn the_python_module_writes_a_sound_trace_that_the_example_departs_from() {
    let file = scratch("python");
    python(&["export_trace.py", &file]);
    assert_eq!(run(&["audit", &file]).0, 0);
    let (code, said, _) = run(&["compare", &file, &path("examples/faulty-trace.json")]);
    assert_eq!(code, 0);
    for label in ["Near to far", "Far, removed", "Far, added"] {
        let row = said.lines().find_map(|line| line.strip_prefix(label));
        assert!(row.is_some_and(|row| row.trim().starts_with("1: [")), "{said}");
    }
}

#[test]
fn the_cpp_header_writes_a_sound_barnes_hut_trace_with_values() {
    let (program, file) = (scratch("cpp") + ".exe", scratch("cpp"));
    let flags = [
        "-std=c++17",
        "-Wall",
        "-Wextra",
        "-Werror",
        &path("examples/export_trace.cpp"),
        "-o",
        &program,
    ];
    assert!(Command::new("c++").args(flags).status().expect("a C++ compiler is needed").success());
    std::fs::write(&file, Command::new(program).output().unwrap().stdout).unwrap();
    let (code, said, _) = run(&["audit", &file]);
    assert!(
        code == 0 && said.contains("300 targets, 300 sources") && said.contains("e-3 (relative L2"),
        "{said}"
    );
}

#[test]
#[ignore = "needs NumPy and jsonschema in python3, or in TETRAPOLE_PYTHON"]
fn numpy_arrays_give_a_trace_that_fits_the_schema() {
    const SCRIPT: &str = r#"
import gzip, json, sys, jsonschema, numpy as np
from tetrapole_trace import Trace, tree
points = np.array([[0, 0], [9, 0], [1, 0]], np.float32)
members = np.array([[0, 1, 2], [0, 2, -1], [1, -1, -1]])
center = np.array([[4.5, 0], [0.5, 0], [9, 0]], np.float32)
radius = np.array([4.5, 0.5, 0])
trace = Trace(tree(points, np.array([-1, 0, 0]), center, members=members, radius=radius,
    low=center - radius[:, None], high=center + radius[:, None], ids=np.array([1, 8, 2**63], np.uint64)))
trace.add_list("V", "m2l", np.array([[1, 2]]), accept="gap >= max(wt, ws)", mutual=True)
trace.add_list("U", "p2p", zip(np.arange(1, 3), np.arange(1, 3)))
trace.set_values(np.ones(3), np.array([1, np.nan, 2]))
trace.write(sys.argv[1])
validator = jsonschema.Draft202012Validator(json.load(open("trace.schema.json")))
for file in [gzip.open(sys.argv[1]), open("../tests/fixtures/traces/version-2.json"), gzip.open("../tests/fixtures/traces/exafmm-same.json.gz")]:
    validator.validate(json.load(file))
assert not validator.is_valid(json.load(open("faulty-trace.json")))
"#;
    let file = scratch("numpy") + ".gz";
    python(&["-c", SCRIPT, &file]);
    assert_eq!(json(&["audit", &file])["sound"], true);
}
