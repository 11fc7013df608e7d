use fastrand::Rng;
use proptest::prelude::*;
use tetrapole::inspect::{Direction, Inspector, Subject, Window};
use tetrapole::trace::{Audit, Trace};

use crate::support::*;

fn version_1() -> String {
    std::fs::read_to_string(path("tests/fixtures/traces/version-1.json")).unwrap()
}

#[test]
fn version_1_opens() {
    let trace = Trace::read(&version_1()).unwrap();
    assert_eq!(
        (trace.theta, trace.points.len(), &trace.lists[0].pairs[..]),
        (Some(0.5), 4, &[[1, 2], [2, 1]][..])
    );
    assert_eq!(trace.cells.iter().map(|cell| cell.level).collect::<Vec<_>>(), [0, 1, 1]);
    assert!(Audit::of(&trace).sound);
}

#[test]
fn a_trace_reads_back_as_it_was_written() {
    for rule in RULES {
        let inspector = inspector(&bar(), settings(rule));
        let text = String::from_utf8(inspector.trace().write()).unwrap();
        assert!(Trace::read(&text).unwrap() == **inspector.trace());
    }
}

#[test]
fn a_bad_entry_is_named() {
    let bad = [
        (r#""version":1"#, r#""version":3"#, "version is 3, but"),
        (r#""version":1,"theta":0.5"#, r#""version":7"#, "version is 7, but"),
        ("tetrapole-trace", "other", r#"format is "other""#),
        (r#""theta":0.5"#, r#""theta":-1"#, "theta is -1"),
        (r#""theta":0.5"#, r#""theta":"wide""#, r#"theta is "wide""#),
        ("[9,0,0]", "[9,0]", "points[2]: invalid length 2"),
        ("[9,0,0]", "[nan,0,0]", "points[2]: "),
        ("[9,0,0]", "[9e300,0,0]", "points[2] has a coordinate beyond"),
        (r#""parent":null"#, r#""parent":2"#, "cells[0].parent is 2, which leads back"),
        (r#""parent":null"#, r#""parent":0"#, "cycle"),
        (r#""parent":null"#, r#""parent":3"#, "cells[0].parent is 3, but cells count from 0 to 2"),
        (r#""parent":null"#, r#""parent":-1"#, "a root's parent must be null"),
        (r#""parent":null"#, r#""father":null"#, "cells[0]: missing field `parent`"),
        (r#""start":2"#, r#""start":4294967295"#, "cells[2] has start 4294967295 and count 2"),
        (r#""source_radius":5"#, r#""source_radius":-5"#, "cells[0].source_radius is -5"),
        ("[2,1]", "[2,3]", "far[1] = [2, 3] names cell 3"),
        ("[2,2]", "[2,1.5]", "near[1]: invalid type"),
        ("[2,2]", "[2,2,2]", "near[1]: "),
        ("[2,2]]}", "[2,", "the JSON ends too soon"),
        (r#""near""#, r#""close""#, "missing field `near`"),
    ];
    for (from, to, wanted) in bad {
        let message = Trace::read(&version_1().replacen(from, to, 1)).unwrap_err().to_string();
        assert!(message.contains(wanted), "{to}: {message}");
    }
}

#[test]
fn a_very_deep_tree_takes_no_recursion() {
    let mut trace = Trace::read(&version_1()).unwrap();
    let leaf = trace.cells[2].clone();
    for parent in 2..30_000 {
        trace.cells.push(tetrapole::trace::Cell { parent: Some(parent), ..leaf.clone() });
    }
    let trace = Trace::read(str::from_utf8(&trace.write()).unwrap()).unwrap();
    assert_eq!(trace.cells.last().unwrap().level, 29_999);
    assert!(Audit::of(&trace).sound);
}

proptest! {
    #![proptest_config(cases(600))]

    #[test]
    fn a_damaged_file_is_refused_or_can_be_inspected(seed: u64) {
        let random = &mut Rng::with_seed(seed);
        let mut bytes = version_1().into_bytes();
        for _ in 0..random.u32(1..4) {
            let at = random.usize(50..bytes.len());
            let letters = if bytes[at].is_ascii_digit() { &b"01234"[..] } else { b"[]{},-e9" };
            bytes[at] = *random.choice(letters).unwrap();
        }
        match Trace::read(str::from_utf8(&bytes).unwrap()) {
            Err(error) => prop_assert!(error.to_string().len() > 20),
            Ok(trace) => {
                let is_tiled = meetings(&trace).concat().iter().all(|&count| count == 1);
                let inspector = Inspector::of_trace(trace);
                let audit = inspector.audit();
                prop_assert_eq!(audit.missed_pairs + audit.doubled_pairs == 0, is_tiled);
                inspector.overview();
                inspector.reach(Subject::Cell(1), Direction::Targets).unwrap();
                inspector.pair(1, 2).unwrap();
                inspector.matrix(Window { target: -1.0, source: 2.0, span: 0.0, pixels: 8 });
            }
        }
    }
}
