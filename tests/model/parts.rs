//! Assemblies of parts, and sweeps over them.

use tetrapole::Vec3;
use tetrapole::experiment::{Files, address};
use tetrapole::sampling::MU0;
use tetrapole::session::Session;

use crate::newell::{self, Block};
use crate::support::{assert_close, experiment, refusal, run_on_magnets, solve};

#[test]
fn a_turned_part_takes_its_m_along_as_in_a_halbach_array() {
    let words = (0..4).map(|n| {
        let gap = if n > 0 { format!("&gap=c{n}=x:0") } else { String::new() };
        format!("part=c{n}=box:1,1,1&turn=c{n}=0,{},0{gap}&", 90 * n)
    });
    let array = experiment(&(words.collect::<String>() + "resolution=3&unit=m&ms=1"));
    let blocks = [(0.0, Vec3::Z), (1.0, Vec3::X), (2.0, -Vec3::Z), (3.0, -Vec3::X)];
    let blocks = blocks.map(|(x, m)| Block { min: x * Vec3::X, size: Vec3::ONE, m });
    let mut session = Session::default();
    let solved = solve(&mut session, &array);
    let found = solved.integrated(&mut |_| {}).unwrap().unwrap();
    assert_close(found.energy, MU0 * newell::energy(&blocks), found.error);
    assert!(found.regions["c3"].centroid.distance(3.0 * Vec3::X) < 1e-12);
    assert_eq!(address::read(&address::write(&array), &mut Files::default()).unwrap(), array);
}

#[test]
fn only_bodies_that_overlap_are_said_to() {
    let overlap = |words: &str| {
        solve(&mut Session::default(), &experiment(&format!("{words}&unit=m")))
            .summary()
            .overlap_volume
    };
    let boxes = "part=a=box:4,4,4&part=b=box:3,3,3&resolution=4&jitter=0.7&turn=b=0,0,20";
    assert_eq!(overlap(&format!("{boxes}&gap=b=z:0")), 0.0);
    assert_close(overlap(&format!("{boxes}&gap=b=z:-0.01")), 0.09, 1e-6);
    assert_close(
        overlap("part=a=box:9,9,9&part=b=box:1,2,3&turn=b=10,20,30&resolution=3"),
        6.0,
        1e-6,
    );
    // Two meshes of one cylinder cut through each other, though the bodies only touch.
    let sleeve = "part=a=ring:20,10,5&turn=b=0,0,7&resolution=11";
    assert_eq!(overlap(&format!("{sleeve}&part=b=disk:10,5")), 0.0);
    assert!(overlap(&format!("{sleeve}&part=b=disk:12,5")) > 100.0);
    assert_eq!(overlap("part=a=box&part=b=box&resolution=2&ms=b=0"), 0.0);
}

#[test]
fn a_part_from_a_file_keeps_its_size_and_magnetization() {
    let out =
        run_on_magnets("solve --part bar=file:thin-bar.ovf --turn bar=30,40,50 --unit um --json");
    let result: serde_json::Value = serde_json::from_str(&out.unwrap()).unwrap();
    assert_close(result["integrated"]["energy"].as_f64().unwrap(), 2.0314e-19, 0.005);
}

#[test]
fn faulty_parts_are_refused_with_a_remedy() {
    for (words, said) in [
        ("part=a=box&part=a=disk", "rename one"),
        ("part=a=box&gap=a=z:1", "no part comes before it"),
        ("part=a=file:secret.msh", "is not here"),
    ] {
        let message = refusal(&mut Session::default(), &experiment(words));
        assert!(message.contains(said), "{message}");
    }
}

#[test]
fn a_sweep_over_the_gap_gives_the_force_between_two_boxes() {
    let plot = format!("{}/sweep.svg", env!("CARGO_TARGET_TMPDIR"));
    let parts =
        "--part a=box:2,2,1 --part <b>=box:2,2,1 --gap <b>=z:9 --resolution 3 --unit m --ms 1";
    let csv =
        run_on_magnets(&format!("sweep {parts} --vary <b>.gap=0.5:1.5:3 --plot {plot}")).unwrap();
    let rows: Vec<Vec<&str>> = csv.lines().map(|line| line.split(',').collect()).collect();
    let column = rows[0].iter().position(|&heading| heading == "Force on <b> z (N)").unwrap();
    assert_eq!(
        rows.iter().map(|row| row[0]).collect::<Vec<_>>(),
        ["<b>.gap (m)", "0.5", "1", "1.5"]
    );
    let a = Block { min: Vec3::ZERO, size: Vec3::new(2.0, 2.0, 1.0), m: Vec3::Z };
    for row in &rows[1..] {
        let b = a.moved((1.0 + row[0].parse::<f64>().unwrap()) * Vec3::Z);
        assert_close(row[column].parse().unwrap(), MU0 * newell::force(b, a).z, 0.005);
    }
    assert!(std::fs::read_to_string(plot).unwrap().contains("Force on &lt;b&gt; (N)"));

    let unknown = run_on_magnets(&format!("sweep {parts} --vary gap=1:2:3")).unwrap_err();
    assert!(unknown.contains("<b>.gap, <b>.x"), "{unknown}");
}
