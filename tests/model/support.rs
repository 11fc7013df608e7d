use std::fmt::Write;

use tetrapole::Solved;
use tetrapole::experiment::{Experiment, Files, address, words};
use tetrapole::io::InputFile;
use tetrapole::mesh::{Mesh, Vec3};
use tetrapole::session::{Opened, Session};

pub fn experiment(words: &str) -> Experiment {
    address::read(words, &mut Files::default()).unwrap()
}

/// The experiment after the edits that `words` name.
pub fn edited(experiment: &Experiment, words: &str) -> Experiment {
    words::apply(experiment, &address::words_in(words)).unwrap()
}

pub fn solve<'a>(session: &'a mut Session, experiment: &Experiment) -> &'a Solved {
    session.solve(experiment, &mut |_, _| {}).unwrap()
}

pub fn refusal(session: &mut Session, experiment: &Experiment) -> String {
    session.solve(experiment, &mut |_, _| {}).err().expect("it was solved").to_string()
}

pub fn open(session: &mut Session, name: &str, text: &str, current: &Experiment) -> Opened {
    let file = InputFile { name: name.into(), bytes: text.into() };
    session.open(vec![file], Some(current)).unwrap()
}

/// Opens a mesh into the experiment that `words` describe.
pub fn open_mesh(session: &mut Session, text: &str, words: &str) -> Experiment {
    match open(session, "mesh.msh", text, &experiment(words)) {
        Opened::Mesh { experiment } => experiment,
        other => panic!("not a mesh: {other:?}"),
    }
}

/// A Gmsh 2.2 file of the tetrahedra whose centres `region` gives one of `names` to.
pub fn gmsh(
    mesh: &Mesh,
    scale: f64,
    names: &[&str],
    region: impl Fn(Vec3) -> Option<usize>,
) -> String {
    let mut text =
        format!("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n{}\n", names.len());
    for (index, name) in names.iter().enumerate() {
        writeln!(text, "3 {} \"{name}\"", index + 1).unwrap();
    }
    writeln!(text, "$EndPhysicalNames\n$Nodes\n{}", mesh.points().len()).unwrap();
    for (index, Vec3 { x, y, z }) in mesh.points().iter().map(|point| point * scale).enumerate() {
        writeln!(text, "{} {x:e} {y:e} {z:e}", index + 1).unwrap();
    }
    let tagged = |tet: usize| Some((mesh.tets()[tet], region(mesh.tet(tet).centroid())? + 1));
    let tets: Vec<_> = (0..mesh.tets().len()).filter_map(tagged).collect();
    writeln!(text, "$EndNodes\n$Elements\n{}", tets.len()).unwrap();
    for (index, (corners, tag)) in tets.into_iter().enumerate() {
        let [a, b, c, d] = corners.map(|vertex| vertex + 1);
        writeln!(text, "{} 4 2 {tag} {tag} {a} {b} {c} {d}", index + 1).unwrap();
    }
    text + "$EndElements\n"
}

/// The section that adds a field named M to a Gmsh file. `section` is NodeData or ElementData.
pub fn gmsh_field(section: &str, values: &[Vec3]) -> String {
    let mut text = format!("${section}\n1\n\"M\"\n1\n0\n3\n0\n3\n{}\n", values.len());
    for (index, Vec3 { x, y, z }) in values.iter().enumerate() {
        writeln!(text, "{} {x} {y} {z}", index + 1).unwrap();
    }
    format!("{text}$End{section}\n")
}

#[track_caller]
pub fn assert_close(got: f64, wanted: f64, relative: f64) {
    assert!((got - wanted).abs() <= relative * wanted.abs(), "got {got:e}, wanted {wanted:e}");
}

/// The same cases on every run.
pub fn seeded() -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config { rng_seed, failure_persistence: None, ..Default::default() }
}

/// Runs the command line among the files of `fixtures/magnets`. Gives its output, or its errors.
/// A `~` stands for a space within an argument.
pub fn run_on_magnets(arguments: &str) -> Result<String, String> {
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_tetrapole"));
    let run = command
        .current_dir("tests/fixtures/magnets")
        .args(arguments.split(' ').map(|word| word.replace('~', " ")))
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    if run.status.success() { Ok(text(run.stdout)) } else { Err(text(run.stderr)) }
}

#[track_caller]
pub fn json_on_magnets(arguments: &str) -> serde_json::Value {
    serde_json::from_str(&run_on_magnets(&format!("{arguments} --json")).unwrap()).unwrap()
}

pub fn vector(value: &serde_json::Value) -> Vec3 {
    serde_json::from_value(value.clone()).unwrap()
}

/// A path for a file that a test writes.
pub fn scratch(name: &str) -> String {
    format!("{}/{name}", env!("CARGO_TARGET_TMPDIR")).replace(' ', "~")
}
