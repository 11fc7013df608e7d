//! Traces of real codes, as they are and with faults planted in them.

use fastrand::Rng;
use serde_json::{Value, json};
use tetrapole::inspect::{
    Breakpoint, Breakpoints, Direction, Inspector, Matrix, Measure, Move, Reach, Subject, Window,
};
use tetrapole::io::{self, InputFile};
use tetrapole::trace::{Audit, Comparison, Fault, Trace};

use crate::support::path;

const SOUND: [&str; 2] = ["jaxfmm-separate.json.gz", "exafmm-same.json.gz"];

fn text(name: &str) -> String {
    let bytes = std::fs::read(path(&format!("tests/fixtures/traces/{name}"))).unwrap();
    io::text(&InputFile { name: name.into(), bytes }).unwrap()
}

fn file(name: &str) -> Value {
    serde_json::from_str(&text(name)).unwrap()
}

fn read(file: &Value) -> Trace {
    Trace::read(&file.to_string()).unwrap()
}

fn verdict(audit: &Audit) -> (u64, u64, usize) {
    (audit.missed_pairs, audit.doubled_pairs, audit.theta_pairs)
}

fn index(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

fn trees(file: &Value) -> [&Value; 2] {
    [&file["targets"], file.get("sources").unwrap_or(&file["targets"])]
}

fn members(cell: &Value) -> Vec<usize> {
    match cell["points"].as_array() {
        Some(points) => points.iter().map(index).collect(),
        None => (index(&cell["start"])..).take(index(&cell["count"])).collect(),
    }
}

/// The pairs of points that are missed and doubled, counted one by one from the JSON.
fn counted(file: &Value) -> (u64, u64) {
    let [rows, columns] = trees(file).map(|tree| tree["points"].as_array().unwrap().len());
    let [targets, sources] = trees(file)
        .map(|tree| tree["cells"].as_array().unwrap().iter().map(members).collect::<Vec<_>>());
    let mut counts = vec![0_u8; rows * columns];
    for pair in
        file["lists"].as_array().unwrap().iter().flat_map(|list| list["pairs"].as_array().unwrap())
    {
        for &target in &targets[index(&pair[0])] {
            sources[index(&pair[1])]
                .iter()
                .for_each(|source| counts[target * columns + source] += 1);
        }
    }
    let total = |keep: fn(&&u8) -> bool| counts.iter().filter(keep).count() as u64;
    (total(|&&count| count == 0), total(|&&count| count > 1))
}

#[test]
fn real_traces_get_their_verdicts() {
    for name in SOUND {
        let audit = Audit::of(&read(&file(name)));
        assert!(audit.sound && audit.groups.is_empty(), "{name}: {:?}", audit.findings.first());
    }
    let wrong = Audit::of(&read(&file("jaxfmm-wrong-rule.json.gz")));
    assert_eq!((verdict(&wrong), wrong.radius_cells, wrong.nesting_cells), ((0, 0, 4357), 0, 0));
    assert_eq!(wrong.groups.iter().map(|group| group.count).sum::<usize>(), 4357);
    assert!(wrong.groups.is_sorted_by(|a, b| a.count >= b.count) && wrong.groups.len() < 12);
    let worst = &wrong.groups[0].worst;
    assert!(worst.message.contains(&format!("cell {}", worst.target_id.as_ref().unwrap())));
    assert!(worst.message.contains("mpl_cnct") && worst.message.contains("0.77 * min(rt, rs)"));
}

#[test]
fn exafmm_sums_some_pairs_directly_that_its_rules_would_accept() {
    let profile = read(&file("exafmm-same.json.gz")).profile();
    assert_eq!(
        profile.lists.iter().map(|list| list.pairs).collect::<Vec<_>>(),
        [8502, 9060, 232, 232]
    );
    assert_eq!(profile.leaves[0].empty, 6);
    // 3,962 of its near pairs do not touch, but some of those have an empty cell.
    let file = file("exafmm-same.json.gz");
    let cells = &file["targets"]["cells"];
    let is_apart = |pair: &&Value| {
        let [a, b] = [0, 1].map(|side| &cells[index(&pair[side])]);
        let at = |cell: &Value, corner: &str, axis: usize| {
            cell["bounds"][corner][axis].as_f64().unwrap()
        };
        let has_gap = |axis| {
            (at(a, "min", axis) - at(b, "max", axis)).max(at(b, "min", axis) - at(a, "max", axis))
                > 1e-6
        };
        a["count"] != 0 && b["count"] != 0 && (0..3).any(has_gap)
    };
    let apart = file["lists"][0]["pairs"].as_array().unwrap().iter().filter(is_apart).count();
    assert_eq!(profile.acceptable.iter().map(|list| list.pairs).sum::<u64>(), apart as u64);
}

#[test]
fn a_planted_pair_is_found_exactly() {
    for (name, seed) in SOUND.into_iter().flat_map(|name| (0..9).map(move |seed| (name, seed))) {
        let (mut file, random) = (file(name), &mut Rng::with_seed(seed));
        let [near, far] = if name == SOUND[0] { [1, 0] } else { [0, 1] };
        let list = if seed % 3 == 2 {
            near
        } else {
            random.usize(..file["lists"].as_array().unwrap().len())
        };
        let cells = |file: &Value, pair: &Value| {
            [0, 1].map(|side| trees(file)[side]["cells"][index(&pair[side])].clone())
        };
        let area = |cells: &[Value; 2]| {
            cells.iter().map(|cell| members(cell).len() as u64).product::<u64>()
        };
        let pairs = file["lists"][list]["pairs"].as_array().unwrap();
        let fits = |&at: &usize| {
            area(&cells(&file, &pairs[at])) > 0
                && (seed % 3 < 2 || name == SOUND[0] || pairs[at][0] == pairs[at][1])
        };
        let at = std::iter::repeat_with(|| random.usize(..pairs.len())).find(fits).unwrap();
        let (pair, cells) = (pairs[at].clone(), cells(&file, &pairs[at]));

        let mut edit = |list: usize, change: &dyn Fn(&mut Vec<Value>)| {
            change(file["lists"][list]["pairs"].as_array_mut().unwrap())
        };
        if seed % 3 != 1 {
            edit(list, &|pairs| drop(pairs.remove(at)));
        }
        if seed % 3 != 0 {
            edit(if seed % 3 == 1 { list } else { far }, &|pairs| pairs.push(pair.clone()));
        }
        let audit = Audit::of(&read(&file));
        let wanted = [(area(&cells), 0, 0), (0, area(&cells), 0), (0, 0, 1)][seed as usize % 3];
        assert_eq!(
            (verdict(&audit), audit.findings.len(), audit.groups.len()),
            (wanted, 1, 1),
            "{name}, seed {seed}"
        );
        for (cell, named) in
            cells.iter().zip([&audit.findings[0].target_id, &audit.findings[0].source_id])
        {
            let id = cell["id"].as_str().unwrap();
            assert!(
                named.as_deref() == Some(id)
                    || audit.findings[0].message.contains(&format!("as in cell {id}")),
                "{name}, seed {seed}"
            );
        }
    }
}

#[test]
fn points_in_the_wrong_cells_are_counted_exactly() {
    for seed in 0..6 {
        let (mut file, random) = (file(SOUND[0]), &mut Rng::with_seed(seed));
        for _ in 0..=seed {
            let cells = file[*random.choice(&["targets", "sources"]).unwrap()]["cells"]
                .as_array_mut()
                .unwrap();
            let at = random.usize(cells.len() / 4..cells.len());
            let (points, other) =
                (cells[at]["points"].as_array_mut().unwrap(), json!(random.usize(..1700)));
            points.pop();
            points.extend((random.bool() && !points.contains(&other)).then_some(other));
        }
        let audit = Audit::of(&read(&file));
        assert!(!audit.sound);
        assert_eq!((audit.missed_pairs, audit.doubled_pairs), counted(&file), "seed {seed}");
    }
}

#[test]
fn a_code_in_single_precision_passes_far_from_the_origin() {
    fn round(value: &mut Value, key: &str) {
        match value {
            Value::Array(items) => items.iter_mut().for_each(|item| round(item, key)),
            Value::Object(fields) => fields.iter_mut().for_each(|(key, item)| round(item, key)),
            Value::Number(number) if number.is_f64() => {
                *value = json!(f64::from(
                    (number.as_f64().unwrap() + if key == "radius" { 0.0 } else { 300.0 }) as f32
                ));
            }
            _ => {}
        }
    }
    for name in SOUND {
        let mut file = file(name);
        round(&mut file, "");
        assert_eq!(Audit::of(&read(&file)).findings.first(), None);
    }
}

#[test]
fn the_views_of_two_trees_go_by_the_files_own_numbers() {
    let file = file(SOUND[0]);
    let (inspector, mut wanted) = (Inspector::of_trace(read(&file)), vec![Reach::APART; 4700]);
    for (list, pairs) in file["lists"].as_array().unwrap().iter().enumerate() {
        for pair in pairs["pairs"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|pair| members(&file["targets"]["cells"][index(&pair[0])]).contains(&5))
        {
            members(&file["sources"]["cells"][index(&pair[1])])
                .iter()
                .for_each(|source| wanted[1700 + source] = Reach::FAR + list as u8);
        }
    }
    assert_eq!(inspector.reach(Subject::Vertex(5), Direction::Sources).unwrap().kinds, wanted);
    let pixels =
        inspector.matrix(Window { target: 0.0, source: 0.0, span: 3000.0, pixels: 30 }).pixels;
    let kinds = |rows: std::ops::Range<usize>| {
        pixels[30 * rows.start..30 * rows.end].iter().map(|pixel| (pixel & Matrix::KIND) as u8)
    };
    assert!(
        kinds(0..17).all(|kind| kind == Reach::FAR || kind == Reach::FAR + 1)
            && kinds(17..30).all(|kind| kind == Reach::APART)
    );
    let same = Comparison::of(inspector.trace(), inspector.trace()).unwrap();
    assert!(same.same_tree && same.transitions.is_empty() && same.unchanged == 4764 + 3406);
}

#[test]
fn the_sample_has_mutual_pairs_steps_and_values_in_a_plane() {
    let sample = text("version-2.json");
    let inspector = Inspector::of_trace(Trace::read(&sample).unwrap());
    assert!(inspector.audit().sound);
    assert_eq!(inspector.per_vertex(Measure::Error), [0.0, 0.0, 0.0, 0.5]);
    let test = &inspector.pair(2, 1).unwrap().rules[0];
    assert_eq!((test.left, test.right, test.holds), (1.0, 4.5, true));

    let broken = Inspector::of_trace(Trace::read(&sample.replace("nt >= 2", "nt > 2")).unwrap());
    assert_eq!(
        broken
            .audit()
            .findings
            .iter()
            .map(|f| (f.fault, f.source_id.as_deref()))
            .collect::<Vec<_>>(),
        [(Fault::Theta, Some("17"))]
    );
    let frame = broken
        .go(0, Move::Next, &Breakpoints { list: vec![Breakpoint::Broken], all: false })
        .unwrap();
    assert_eq!((frame.index, frame.is_break, frame.tally.settled), (2, true, 12));
}

#[test]
fn a_bad_entry_is_named() {
    let bad = [
        ("[9,0],[1", "[9],[1", "targets.points[1]: invalid length 1"),
        ("[9,0],[1", "[9,0,0],[1", "targets.points[1] and points[0] differ"),
        ("[9,0],[1", "[NaN,0],[1", "targets.points[1]: "),
        ("[0,2]", "[0,4]", "targets.cells[1].points[1] is 4"),
        ("[0,2]", "[0,-1]", "targets.cells[1].points[1]"),
        ("[0,2]", "[0,0]", "targets.cells[1].points has point 0 twice"),
        (r#""start":0,"#, "", "targets.cells[0] needs either"),
        (r#""radius":5"#, r#""radius":-5"#, "targets.cells[0].radius is -5"),
        (r#""radius":0.5,"id""#, r#""id""#, "uses rt, but targets.cells[1] has no radius"),
        (r#""parent":null"#, r#""parent":1"#, "cycle"),
        (r#""id":17"#, r#""id":[]"#, "targets.cells[2].id"),
        ("[1,2]]", "[1,3]]", r#"lists[0].pairs[0] = [1, 3], in "V", names source cell 3"#),
        ("[2,2]]", "[2,2.5]]", "lists[1].pairs[1]: invalid type"),
        ("m2l", "l2l", "lists[0].kind"),
        ("0.5 * d", "theta * d", "lists[0].accept: the formula, at character 11: theta is unknown"),
        ("nt >= 2", "nt + 2", "lists[0].accept"),
        (r#"[2,2,"U"]"#, r#"[2,2,"W"]"#, r#"steps[3] ends in "W""#),
        ("[1,2,3,4.5]", "[1,2]", "targets.values has 2 entries"),
        (r#""lists""#, r#""pairs""#, "missing field `lists`"),
    ];
    for (from, to, wanted) in bad {
        let message =
            Trace::read(&text("version-2.json").replacen(from, to, 1)).unwrap_err().to_string();
        assert!(message.contains(wanted), "{to}: {message}");
    }
}
