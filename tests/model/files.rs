//! Ordinary files that are easy to misread. Each must agree with a twin that states the same magnet
//! plainly, or be refused by name.

use serde_json::Value;
use tetrapole::Vec3;
use tetrapole::experiment::{StateSpec, Unit};
use tetrapole::mesh::shapes::cube;
use tetrapole::session::Session;

use crate::support::*;

fn solved(flags: &str) -> Value {
    json_on_magnets(&format!("solve {flags}"))
}

fn number(result: &Value, key: &str) -> f64 {
    result[key].as_f64().unwrap_or_else(|| panic!("no {key} in {result}"))
}

/// The energies must be in the given ratio, and the mean m the same.
#[track_caller]
fn assert_twins(flags: &str, twin: &str, ratio: f64) {
    let (got, wanted) = (solved(flags), solved(twin));
    assert_close(number(&got, "energy"), ratio * number(&wanted, "energy"), 2e-4);
    assert!(vector(&got["mean_m"]).distance(vector(&wanted["mean_m"])) < 1e-4, "{flags}: {got}");
}

#[track_caller]
fn assert_notice(arguments: &str, words: &[&str]) {
    let notices = json_on_magnets(arguments)["notices"].to_string();
    assert!(words.iter().all(|word| notices.contains(word)), "{arguments}: {notices}");
}

#[track_caller]
fn assert_refused(arguments: &str, words: &[&str]) {
    let message = run_on_magnets(arguments).expect_err(arguments);
    assert!(words.iter().all(|word| message.contains(word)), "{arguments}: {message}");
}

/// Writes a fixture with some of its text replaced, and returns the path.
fn changed(fixture: &str, name: &str, changes: &[(&str, &str)]) -> String {
    let mut text = std::fs::read_to_string(format!("tests/fixtures/magnets/{fixture}")).unwrap();
    for (old, new) in changes {
        assert!(text.contains(old), "{fixture} has no {old}");
        text = text.replace(old, new);
    }
    std::fs::write(scratch(name).replace('~', " "), text).unwrap();
    scratch(name)
}

#[test]
fn a_stated_unit_is_honoured() {
    for (flags, twin, ratio) in [
        ("block-kiloamps.ovf", "block.ovf", 1.0),
        ("block-tesla.ovf", "block.ovf", 1.0),
        ("rock.ovf", "rock.ovf --ms 50 --m uniform:1,0,0", 1.0),
        ("block-cm.ovf", "block.ovf", 1e18),
        ("plate.msh --unit cm", "plate.msh", 1e21),
        ("comsol-cm.txt", "comsol-mm.txt", 1.0),
        ("cube-metres.msh", "cube-metres.msh --unit m", 1.0),
        ("--shape box --resolution 4 --ms 1.2T", "--shape box --resolution 4 --ms 954930", 1.0),
        ("plate.msh --ms 800~kA/m", "plate.msh --ms 8e5", 1.0),
    ] {
        assert_twins(flags, twin, ratio);
    }
    for (unit, ratio) in [("MA/m", 1e6), ("emu/cm^3", 1.0), ("mT", 0.633_257), ("{kA m^-1}", 1.0)] {
        let file = changed("block-kiloamps.ovf", "unit.ovf", &[("kA/m", unit)]);
        assert_twins(&file, "block.ovf", ratio);
    }
    for header in ["x,y,z,Mx （T）,My （T）,Mz （T）", "x,y,z,Mx (T),My (T),Mz (T)\n-,-,-,-,-,-"]
    {
        let table = changed("vortex.csv", "tesla.csv", &[("x,y,z,mx,my,mz", header)]);
        assert_twins(
            &format!("plate.msh --m file:{table}"),
            "plate.msh --m file:vortex.csv --ms 1T",
            1.0,
        );
    }
    let current = changed("block.ovf", "current.ovf", &[("A/m", "A/m2")]);
    assert_notice(&format!("solve {current}"), &["A/m2", "no known unit"]);
    assert_notice("solve --shape box --resolution 3 --ms 1.2", &["1.2 T", "9.549e5"]);
}

#[test]
fn a_field_is_not_taken_for_m_in_silence() {
    assert_notice("solve h-demag.ohf", &["H_demag", "not"]);
    assert_notice("solve b-demag.ovf", &["B_demag", "not"]);
}

#[test]
fn an_export_opens_as_the_same_experiment() {
    for (body, name) in [
        ("--shape box:12,8,4 --resolution 4 --unit mm --ms 1.1e6", "box.vtu"),
        ("--shape pair --resolution 4 --unit cm --ms left=2e5 --m right=uniform:1,0,0", "pair.vtu"),
        ("layers.ovf", "layers.vtu"),
        ("layers.ovf", "layers.ovf"),
        ("block-cm.ovf --m uniform:0,1,0 --ms 40", "weak.ovf"),
    ] {
        let path = scratch(name);
        solved(&format!("{body} --out {path}"));
        assert_twins(&path, body, 1.0);
    }
    let info = json_on_magnets(&format!("info {}", scratch("pair.vtu")));
    assert_eq!(info["unit"], "cm");
    assert!(info["regions"]["left"].is_number() && info["regions"]["right"].is_number());
    assert_refused(&format!("solve --shape sphere --out {}", scratch("sphere.ovf")), &["grid"]);
}

#[test]
fn tables_and_fields_mean_what_they_say() {
    let along_x = "plate.msh --m uniform:1,0,0 --ms 1.1e6";
    for (flags, twin) in [
        ("plate.msh --m file:vortex-reordered.csv", "plate.msh --m file:vortex.csv"),
        ("air-zero.msh", "air-zero.msh --ms 2=0"),
        ("air-nan.msh", "air-zero.msh --ms 2=0"),
        ("components-described.vtu", along_x),
        ("components-variables.vtu", along_x),
        ("steps.ovf", "block.ovf"),
        ("block.svf", "block.ovf"),
        ("block-irregular.ovf", "block.ovf"),
    ] {
        assert_twins(flags, twin, 1.0);
    }
    let air = solved("air-nan.msh");
    assert_close(number(&air["integrated"], "energy"), 1.8852e-19, 1e-3);
    assert_notice("solve touching.msh --m file:vortex.csv", &["interpolated"]);
    assert_refused("solve --shape sphere --m file:vortex.csv", &["no row"]);
    let two_steps = changed("vortex.csv", "two-steps.csv", &[("mz\n", "mz\n0,0,10,0,0,1\n")]);
    assert_refused(&format!("solve plate.msh --m file:{two_steps}"), &["different", "0, 0, 10"]);

    assert_refused("solve plate.msh --m file:thousands.csv", &["800,000", "thousands"]);
}

#[test]
fn another_state_says_what_it_drops_of_the_file() {
    assert_notice("solve block.ovf --m vortex", &["set Ms to 1.1e6"]);
    assert_notice("solve air-zero.msh --m vortex --ms 1e6", &["is magnetic", "set its Ms to 0"]);
}

#[test]
fn points_that_may_stand_for_cells_get_a_notice() {
    assert_notice("solve mumax.vts", &["cell", "OVF"]);
    assert_refused("solve mumax-film.vts", &["OVF"]);
}

#[test]
fn a_file_with_several_steps_says_how_to_choose_one() {
    for file in ["steps.msh", "steps.tec", "steps.ovf"] {
        assert_notice(&format!("solve {file}"), &["file:"]);
    }
    assert_close(number(&solved("steps.msh --m file:M~(step~2)"), "energy"), 1.016e-18, 1e-3);
    assert_close(number(&solved("steps.tec --m file:M~(zone~2:~1~ns)"), "energy"), 5.373e-19, 1e-3);
}

#[test]
fn whatever_changes_the_geometry_is_applied() {
    for (file, volume) in [
        ("hidden-cells.vti", 64.0),
        ("hidden-points.vts", 48.0),
        ("ghost-cells.vtr", 72.0),
        ("extent.vtk", 72.0),
        ("abaqus-blanks.inp", 6000.0),
        ("abaqus-blank-x.inp", 6000.0),
        ("abaqus-include-first.inp", 6000.0),
        ("abaqus-include-mesh.inp", 6000.0),
        ("cubic.mesh", 1728.0),
        ("partition_1.msh", 4000.0),
        ("elmer/mesh.elements", 6000.0),
        ("elmer", 6000.0),
    ] {
        let info = json_on_magnets(&format!("info {file}"));
        assert!((number(&info, "volume") - volume).abs() < 1e-6, "{file}: {info}");
        assert_eq!(info["quality"]["flat"], 0, "{file}");
    }
    assert_eq!(vector(&json_on_magnets("info extent.vtk")["bounds"]["min"]), 4.0 * Vec3::X);
    assert_notice("info partition_1.msh", &["partition"]);
}

#[test]
fn what_cannot_be_read_is_refused_by_name() {
    assert_refused("info comsol-cut.txt", &["truncated", "36"]);
    assert_refused("info abaqus-cut.inp", &["truncated", "*END PART"]);
    assert_refused("solve elmer-2d/mesh.elements", &["Elmer"]);
    for file in ["huge.vti", "huge.vtk"] {
        assert_refused(&format!("info {file}"), &["grid"]);
    }
}

#[test]
fn a_finer_mesh_of_the_same_part_keeps_what_was_set() {
    let halves = |n| gmsh(&cube(n), 10.0, &["soft", "hard"], |at| Some(usize::from(at.x > 0.0)));
    let mut session = Session::default();
    let coarse =
        edited(&open_mesh(&mut session, &halves(3), ""), "unit=mm&ms=soft=3e5&m=hard=vortex");
    let tetrapole::session::Opened::Mesh { experiment: fine } =
        open(&mut session, "fine.msh", &halves(5), &coarse)
    else {
        panic!("not a mesh");
    };
    assert_eq!((fine.unit, &fine.materials), (Some(Unit::Mm), &coarse.materials));
    assert!(matches!(fine.magnetization.regions[0].state, StateSpec::Preset(_)));
}

#[test]
fn a_direction_has_no_length_but_a_uniform_vector_has() {
    let mean = |state| vector(&solved(&format!("plate.msh --m {state}"))["mean_m"]).length();
    assert_close(mean("along:1,1,0"), 1.0, 1e-12);
    assert_close(mean("uniform:1,1,0"), 2.0_f64.sqrt(), 1e-12);
}
