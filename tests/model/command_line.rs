use std::fs;
use std::path::PathBuf;
use std::process::Command;

use serde_json::{Value, json};
use tetrapole::Vec3;
use tetrapole::mesh::shapes::cube;

use crate::support::{assert_close, gmsh, gmsh_field};

/// An empty folder to run in, holding `cube.msh`: 10 nm wide, with the regions "a b" and "air".
struct Folder(PathBuf);

struct Run {
    code: i32,
    out: String,
    err: String,
}

impl Folder {
    fn new(test: &str) -> Self {
        let folder = Self(PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(test));
        fs::remove_dir_all(&folder.0).ok();
        fs::create_dir_all(&folder.0).unwrap();
        let mesh = gmsh(&cube(3), 10.0, &["a b", "air"], |center| Some((center.x > 0.0).into()));
        folder.write("cube.msh", &(mesh + &gmsh_field("NodeData", &[Vec3::Y; 27])));
        folder
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.join(name)).unwrap()
    }

    /// An underscore stands for a space inside an argument.
    fn run(&self, arguments: &str) -> Run {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tetrapole"));
        command.args(arguments.split(' ').map(|argument| argument.replace('_', " ")));
        let output = command.current_dir(&self.0).output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
        Run { code: output.status.code().unwrap(), out, err }
    }

    fn json(&self, arguments: &str) -> Value {
        let run = self.run(&format!("{arguments} --json"));
        assert_eq!(run.code, 0, "{}", run.err);
        serde_json::from_str(&run.out).unwrap()
    }
}

fn rows(table: &str) -> Vec<Vec<f64>> {
    let header = table.lines().next().unwrap();
    assert_eq!(header.strip_suffix(",bx,by,bz").unwrap_or(header), "x,y,z,mx,my,mz,u,hx,hy,hz");
    table.lines().skip(1).map(|row| row.split(',').map(|x| x.parse().unwrap()).collect()).collect()
}

#[test]
fn solve_prints_one_object_with_the_promised_keys() {
    let folder = Folder::new("solve");
    let result = folder.json("solve --shape box:1,1,1 --resolution 5 --method direct --threads 3");
    assert_eq!((&result["vertices"], &result["tets"]), (&json!(125), &json!(384)));
    assert_eq!(result["threads"], 3);
    assert_close(result["energy_reduced"].as_f64().unwrap(), 0.155_530_947_874, 1e-9);
    for key in ["near_pairs", "m2l_pairs", "setup_s", "solve_s", "bytes"] {
        assert!(result[key].is_number(), "{key}");
    }
}

#[test]
fn results_go_to_standard_output_and_assumptions_to_standard_error() {
    let run = Folder::new("streams").run("solve cube.msh --ms a_b=1e6");
    assert!(run.out.contains("Energy") && !run.out.contains("assumed"), "{}", run.out);
    for said in ["nm (assumed", "\"air\" has Ms = 0", "m is file:M", "\"a b\", Ms is 1e6"] {
        assert!(run.err.contains(said), "{}", run.err);
    }
}

#[test]
fn info_gives_counts_volume_regions_and_vectors() {
    let info = Folder::new("info").json("info cube.msh");
    assert_eq!((&info["vertices"], &info["tets"]), (&json!(27), &json!(48)));
    assert_close(info["volume"].as_f64().unwrap(), 1000.0, 1e-12);
    assert_eq!(info["regions"], json!({ "a b": 24, "air": 24 }));
    assert_eq!(info["vectors"], json!({ "M": { "on": "vertex", "mean": [0.0, 1.0, 0.0] } }));
}

#[test]
fn tables_are_si_with_a_row_per_vertex_or_probe() {
    let folder = Folder::new("tables");
    folder.json("solve cube.msh --unit um --m formula:x,0,1 --out all.csv");
    let all = rows(&folder.read("all.csv"));
    assert_eq!(all.len(), 27);
    assert_close(all[0][0], -5e-6, 1e-15);
    assert_eq!(all[0][3..6], [-5.0, 0.0, 1.0]);

    folder.write("probes.csv", "x;y;z\n-5;-5;-5\n-2,5;1;1\n");
    let probed =
        rows(&folder.run("solve cube.msh --unit um --m file:all.csv --probes probes.csv").out);
    assert_eq!(probed.len(), 2);
    assert_close(probed[0][6], all[0][6], 1e-3);
    assert_close(probed[1][3], -2.5, 1e-12);
}

#[test]
fn a_saved_experiment_runs_alone_and_flags_override_it() {
    let folder = Folder::new("saved");
    let first = folder.json("solve cube.msh --m random:7 --ms 1e6 --order 3 --save run.json");
    fs::remove_file(folder.0.join("cube.msh")).unwrap();
    let again = folder.json("solve run.json --threads 1");
    assert_eq!((&again["energy"], &again["order"]), (&first["energy"], &json!(3)));
    let stronger = folder.json("solve run.json --ms 2e6")["energy"].as_f64().unwrap();
    assert_close(stronger, 4.0 * first["energy"].as_f64().unwrap(), 1e-12);
}

#[test]
fn failures_have_their_exit_code_and_leave_the_output_as_it_was() {
    let folder = Folder::new("failures");
    folder.write("cut.msh", &folder.read("cube.msh")[..300]);
    folder.write("old.csv", "kept");
    for (arguments, code, says) in [
        ("missing.msh", 1, "cannot read missing.msh"),
        ("cut.msh", 1, "cut.msh"),
        ("cube.msh --ms iron=1", 1, "no region named \"iron\""),
        ("cube.msh --m file:H", 1, "use \"M\""),
        ("cube.msh --probes cut.msh", 1, "cut.msh"),
        ("cube.msh --method direct --octree tree.vtu", 1, "no octree"),
        ("cube.msh --save nowhere/run.json", 1, "cannot write"),
        ("cube.msh --save cube.msh", 2, "is an input"),
        ("cube.msh --m file:old.csv", 2, "is an input"),
        ("cube.msh --octree old.csv", 2, "named twice"),
        ("cube.msh --theta -1", 2, "theta is -1"),
        ("cube.msh --threads 0", 2, "threads"),
        ("cube.msh --m formula:x,y,w", 2, "x,y,w\n    ^\nerror: the formula, at character 5"),
        ("cube.msh --normalize", 2, "applies to --m formula"),
        ("cube.msh --resolution 9", 2, "not to a file"),
        ("cube.msh --shape box", 2, "cannot be used with"),
        ("--shape box:1,1", 2, "box takes x, y, z"),
        ("--shape box --resolution 100000", 2, "use a resolution of"),
    ] {
        let run = folder.run(&format!("solve {arguments} --out old.csv"));
        assert_eq!((run.code, &run.out[..]), (code, ""), "{arguments}: {}", run.err);
        assert!(run.err.contains(says), "{arguments}: {}", run.err);
    }
    assert_eq!(folder.read("old.csv"), "kept");
    assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 3, "a temporary file was left behind");
}

#[test]
fn atoms_report_their_moments_as_written() {
    let folder = Folder::new("moments");
    folder.write("atoms.csv", "x,y,z,mx,my,mz\n0,0,0,0,0,2e-23\n1,0,0,0,0,1e-23\n");
    let said = folder.run("info atoms.csv").out;
    assert!(said.contains("mean (0, 0, 1.5e-23), longest 2e-23"), "{said}");
}

#[test]
fn a_saved_shape_takes_a_resolution_that_only_a_cube_could_not() {
    let folder = Folder::new("resolution");
    folder.json("solve --shape box:300,1,1 --resolution 4 --save wire.json");
    assert_eq!(folder.json("solve wire.json --resolution 301")["vertices"], 301 * 2 * 2);
    assert_eq!(folder.run("solve wire.json --resolution 100000").code, 2);
}
