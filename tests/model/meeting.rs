//! Where two features meet: states on other meshes, files as materials, and parts that move.

use serde_json::Value;
use tetrapole::experiment::{Edit, Experiment, address, saved};
use tetrapole::io::InputFile;
use tetrapole::magnetization::Stroke;
use tetrapole::session::{Opened, Session};
use tetrapole::{Material, Problem, Settings, Simulation, Solved, State, Vec3};

use crate::support::*;

const FILES: &str = "../meeting";

fn total(result: &Value) -> f64 {
    result["energies"]["total"].as_f64().unwrap()
}

fn energy(result: &Value, term: &str) -> f64 {
    result["energies"][term].as_f64().unwrap()
}

#[track_caller]
fn assert_says(result: &Value, words: &[&str]) {
    let notices = result["notices"].to_string();
    assert!(words.iter().all(|word| notices.contains(word)), "{notices}");
}

fn said(arguments: &str) -> String {
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_tetrapole"));
    let words = arguments.split(' ').map(|word| word.replace('~', " "));
    String::from_utf8(command.args(words).output().unwrap().stderr).unwrap()
}

#[test]
fn a_relaxed_state_follows_its_shape_to_other_sizes_and_meshes() {
    let saved = scratch("vortex.json");
    let first = json_on_magnets(&format!(
        "relax --shape box:100,60,20 --resolution 21 --m vortex --material permalloy --field 0,0,0.001 --save {saved}"
    ));
    let demag = energy(&first, "demag");
    let integrated = |result: &Value| result["integrated"]["energy"].as_f64().unwrap();

    // The same vortex, turned by a quarter, has the same energy. Stripes would have five times as much.
    let swapped = json_on_magnets(&format!("solve {saved} --shape box:60,100,20"));
    assert_says(&swapped, &["stretched", "interpolated"]);
    let again = json_on_magnets(&format!("relax {saved} --shape box:60,100,20"));
    assert_close(total(&again), total(&first), 0.01);
    assert!(integrated(&swapped) < 2.5 * demag, "{swapped}");

    let finer = json_on_magnets(&format!("solve {saved} --resolution 26"));
    assert_says(&finer, &["interpolated"]);
    assert_close(integrated(&finer), demag, 0.08);

    let table = run_on_magnets(&format!("sweep {saved} --vary resolution=19:23:3")).unwrap();
    for row in table.lines().skip(1) {
        assert_close(row.split(',').nth(1).unwrap().parse().unwrap(), demag, 0.12);
    }
    let told = said(&format!("evolve {saved} --time 1e-14"));
    assert!(
        told.contains("m is the state that a simulation came to")
            && told.contains("field is 0, 0, 0.001 T"),
        "{told}"
    );
}

#[test]
fn any_export_is_the_state_of_any_mesh_of_the_body() {
    let formula = "formula:sin(x/10),0,cos(x/10)";
    // OVF has no values on the skin, only half a cell inside it. At the two ends, m is 0.125 radians
    // off over up to a tenth of the body.
    for (ending, tolerance) in [("csv", 0.005), ("vtu", 0.005), ("ovf", 0.0125)] {
        let file = scratch(&format!("wave.{ending}"));
        json_on_magnets(&format!(
            "solve --shape box:40,40,10 --resolution 17 --m {formula} --out {file} --no-integral"
        ));
        // A smaller body takes the state at its true positions.
        for body in [
            "box:40,40,10 --resolution 12",
            "box:20,20,5 --resolution 7",
            "disk:30,10 --resolution 9 --jitter 0.5",
        ] {
            let got = json_on_magnets(&format!("solve --shape {body} --m file:{file}"));
            let wanted = json_on_magnets(&format!("solve --shape {body} --m {formula}"));
            assert_says(&got, &["interpolated"]);
            assert!(
                vector(&got["mean_m"]).distance(vector(&wanted["mean_m"])) < tolerance,
                "{body}: {got}"
            );
            assert_close(got["energy"].as_f64().unwrap(), wanted["energy"].as_f64().unwrap(), 0.03);
        }
        let larger =
            run_on_magnets(&format!("solve --shape box:80,80,10 --m file:{file}")).unwrap_err();
        assert!(larger.contains("covers the body"), "{larger}");
    }
}

#[test]
fn a_grid_with_its_corner_at_the_origin_is_a_state_for_a_centred_shape() {
    let own = json_on_magnets(&format!("solve {FILES}/two-materials.ovf"));
    let on_shape = json_on_magnets(&format!(
        "solve --shape box:36,36,12 --resolution 13 --m file:{FILES}/two-materials.ovf"
    ));
    assert_says(&on_shape, &["moved"]);
    assert_close(on_shape["energy"].as_f64().unwrap(), own["energy"].as_f64().unwrap(), 5e-3);

    // The magnet may fill only some of the grid, and the body only some of the magnet.
    let padded = scratch("padded.ovf");
    let parts =
        "--part air=box:8,8,8 --part b=box:8,8,8 --gap b=x:0 --move air=4,4,4 --resolution 5";
    json_on_magnets(&format!("solve {parts} --m along:1,0,0 --out {padded} --no-integral"));
    for shape in ["box:8,8,8", "disk:8,8", "box:4,6,2"] {
        let result =
            json_on_magnets(&format!("solve --shape {shape} --resolution 6 --m file:{padded}"));
        assert!(vector(&result["mean_m"]).distance(Vec3::X) < 1e-9, "{result}");
    }
}

#[test]
fn a_jump_stays_sharp_on_a_mesh_that_has_faces_along_it() {
    let layers = "--shape bilayer:100,100,20,20";
    for state in ["uniform:0,0,-1", "uniform:1,0,0"] {
        let states = format!("--m top=uniform:0,0,1 --m bottom={state} --ms bottom=4e5");
        for (ending, ms) in [("vtu", " --ms bottom=4e5"), ("ovf", "")] {
            let file = scratch(&format!("jump.{ending}"));
            json_on_magnets(&format!(
                "solve {layers} --resolution 6 {states} --out {file} --no-integral"
            ));
            for resolution in [4, 9] {
                let solved = |state: &str| {
                    json_on_magnets(&format!(
                        "solve {layers} --resolution {resolution} {state} --no-integral"
                    ))
                };
                let (got, wanted) = (solved(&format!("--m file:{file}{ms}")), solved(&states));
                assert_close(
                    got["energy"].as_f64().unwrap(),
                    wanted["energy"].as_f64().unwrap(),
                    1e-4,
                );
            }
        }
    }
}

#[test]
fn the_file_that_a_simulation_started_from_is_stretched_with_its_state() {
    let (file, saved) = (scratch("two-ms.ovf"), scratch("two-ms.json"));
    let layers = "--shape bilayer:20,20,4,4 --resolution 6";
    json_on_magnets(&format!("solve {layers} --ms bottom=4e5 --ms top=1.4e6 --out {file}"));
    json_on_magnets(&format!(
        "relax {layers} --exchange 1e-11 --m file:{file} --max-iterations 2 --save {saved}"
    ));
    for sizes in ["40,20,6,2", "10,10,2,6"] {
        let resized = json_on_magnets(&format!("solve {saved} --shape bilayer:{sizes}"));
        for (region, ms) in [(0, 4e5), (1, 1.4e6)] {
            assert_close(resized["materials"][region]["ms"].as_f64().unwrap(), ms, 1e-9);
        }
    }
    assert_says(
        &json_on_magnets(&format!("solve {saved} --shape disk:20,8")),
        &["Another kind of shape"],
    );
}

#[test]
fn a_state_for_one_part_leaves_the_simulated_state_of_the_others() {
    let (mut session, parts) =
        (Session::default(), experiment("part=a=box&part=b=box&gap=b=z:9&resolution=2"));
    let simulated = parts.apply(session.keep_simulated(&parts, &[Vec3::X; 16]).unwrap()).unwrap();
    let m = &solve(&mut session, &edited(&simulated, "m=a=along:0,1,0")).m;
    assert_eq!(*m, [[Vec3::Y; 8], [Vec3::X; 8]].concat());
}

#[test]
fn a_file_of_a_part_by_itself_turns_with_it_by_any_angle() {
    let file = scratch("upright.csv");
    json_on_magnets(&format!("solve --shape box:10,6,2 --resolution 6 --out {file}"));
    for degrees in [90.0_f64, 170.0, 180.0] {
        let part = format!("--part a=box:10,6,2 --resolution 6 --turn a={degrees},0,0");
        let exported = scratch("turned.csv");
        let turned = json_on_magnets(&format!("solve {part} --m file:{file} --out {exported}"));
        let again = json_on_magnets(&format!("solve {part} --m file:{exported}"));
        for result in [turned, again] {
            assert!(
                vector(&result["mean_m"]).distance(Vec3::Z.rotate_x(degrees.to_radians())) < 1e-9,
                "{result}"
            );
        }
    }
}

#[test]
fn a_state_from_a_file_stays_on_its_part() {
    let (single, pair) = (scratch("single.csv"), scratch("pair.csv"));
    json_on_magnets(&format!("solve --shape box:10,8,4 --resolution 5 --m flower --out {single}"));
    let parts =
        "--part a=box:10,8,4 --part b=box:10,8,4 --resolution 5 --turn b=180,0,0 --gap b=z:0";
    json_on_magnets(&format!("solve {parts} --m flower --out {pair}"));
    let energies = |state: &str| {
        let table =
            run_on_magnets(&format!("sweep {parts} --m {state} --vary b.gap=0:6:3")).unwrap();
        table
            .lines()
            .skip(1)
            .map(|row| row.split(',').nth(2).unwrap().parse().unwrap())
            .collect::<Vec<f64>>()
    };
    for file in [single, pair] {
        for (got, wanted) in energies(&format!("file:{file}")).into_iter().zip(energies("flower")) {
            assert_close(got, wanted, 1e-6);
        }
    }
}

#[test]
fn a_thin_part_between_two_others_finds_its_own_rows() {
    let file = scratch("stack.csv");
    let stack = "--part a=box:9,9,1 --part b=box:9,9,1 --part c=box:9,9,1 --gap b=z:0 --gap c=z:0 --resolution 3 --no-integral";
    let wanted =
        json_on_magnets(&format!("solve {stack} --m b=along:1,0,0 --m c=along:0,1,0 --out {file}"));
    let got = json_on_magnets(&format!("solve {stack} --m file:{file}"));
    assert!(vector(&got["mean_m"]).distance(vector(&wanted["mean_m"])) < 1e-12, "{got}");
}

#[test]
fn every_length_of_m_in_a_file_is_an_ms() {
    let result =
        json_on_magnets(&format!("relax {FILES}/graded.ovf --exchange 1.3e-11 --field 0,0,2"));
    assert_close(energy(&result, "zeeman"), -2.56e-18, 2e-3);
    assert_close(energy(&result, "demag"), 2.037e-19, 0.02);

    // The same holds for M at the vertices, here from 2e5 to 8e5 A/m across a cube of 10 nm.
    let mesh = tetrapole::mesh::shapes::cube(7);
    let graded: Vec<Vec3> =
        mesh.points().iter().map(|point| (5e5 + 6e5 * point.x) * Vec3::Z).collect();
    let mut session = Session::default();
    let file = gmsh(&mesh, 10.0, &["all"], |_| Some(0)) + &gmsh_field("NodeData", &graded);
    let experiment = open_mesh(&mut session, &file, "exchange=1e-11&field=0,0,2");
    let reading = session.simulation(&experiment, &mut |_, _| {}).unwrap().reading().unwrap();
    assert_close(reading.energies.zeeman, -2.0 * 5e5 * 1e-24, 1e-9);
}

#[test]
fn our_own_ovf_restarts_with_the_same_ms() {
    let file = scratch("restart.ovf");
    let first = json_on_magnets(&format!(
        "relax {FILES}/two-materials.ovf --exchange 1.3e-11 --out {file}"
    ));
    assert_close(total(&first), 3.107e-18, 0.01);
    assert_close(
        total(&json_on_magnets(&format!("relax {file} --exchange 1.3e-11"))),
        total(&first),
        0.01,
    );
}

#[test]
fn a_named_material_replaces_the_ms_of_a_file_and_an_ms_scales_it() {
    let file = scratch("layers-of-two.vtu");
    json_on_magnets(&format!(
        "relax --shape bilayer:15,10,3,3 --resolution 6 --material bottom=iron --material top=permalloy --m along:1,1,0 --out {file}"
    ));
    assert_close(
        total(&json_on_magnets(&format!("relax {file} --material permalloy"))),
        7.19e-20,
        0.01,
    );
    let scaled = json_on_magnets(&format!("solve {file} --ms 1.71e5"));
    assert_close(scaled["materials"][1]["ms"].as_f64().unwrap(), 8e4, 1e-9);
    assert_says(&scaled, &["scaled"]);
}

#[test]
fn a_turned_part_takes_its_easy_axis_along() {
    let result = json_on_magnets(
        "relax --part a=box:5,5,5 --part b=box:5,5,5 --gap b=x:2 --turn b=0,90,0 --resolution 6 --material nd2fe14b",
    );
    assert!(vector(&result["mean_m"]).distance(Vec3::new(0.505, 0.0, 0.497)) < 2e-3, "{result}");
}

#[test]
fn parts_that_touch_are_said_not_to_be_coupled() {
    let notices = |gap| {
        json_on_magnets(&format!("relax --part a=box:8,1,1 --part b=box:4,1,1 --gap b=x:{gap} --resolution 9 --material permalloy --no-demag"))["notices"].to_string()
    };
    assert!(notices("0").contains("coupled"));
    assert_eq!(notices("0.1"), "[]");
}

#[test]
fn a_flag_that_a_later_one_replaces_gets_a_notice() {
    let flags = "--shape box:4,4,4 --resolution 2 --ms 8e5 --exchange 1e-11 --no-demag --m along:1,0,0 --field 0,0,0.1";
    let both =
        json_on_magnets(&format!("relax {flags} --anisotropy -3e5:0,0,1 --anisotropy 1e5:1,0,0"));
    assert_says(&both, &["One anisotropy was replaced"]);
    // Against 2 K / Ms = 0.25 T, the field tilts m to a sine of 0.4.
    assert_close(vector(&both["mean_m"]).z, 0.4, 1e-3);
}

#[test]
fn cells_count_alike_at_a_vertex() {
    let result = json_on_magnets(&format!(
        "evolve {FILES}/wall.ovf --ms 8e5 --exchange 1.3e-11 --anisotropy 5.2e5:0,0,1 --no-demag --time 1e-20 --every 1e-20"
    ));
    assert_close(energy(&result, "exchange"), 2.08e-20, 0.01);
    assert!(result["torque"].as_f64().unwrap() < 0.1, "{result}");
}

#[test]
fn a_run_names_the_states_that_it_starts_from() {
    let told = said(
        "solve --part a=box --part b=box --gap b=z:9 --resolution 2 --m a=vortex --m b=along:1,0,0",
    );
    assert!(
        told.contains("m is vortex in \"a\"; along:1,0,0 in \"b\"") && !told.contains("uniform"),
        "{told}"
    );
    assert_says(
        &json_on_magnets(
            "relax --shape box:9,9,9 --resolution 3 --material iron --m uniform:0,0,2",
        ),
        &["length 2"],
    );
}

#[test]
fn a_file_in_the_wrong_place_says_where_it_belongs() {
    let (table, saved) = (scratch("misplaced.csv"), scratch("misplaced.json"));
    json_on_magnets(&format!("solve --shape box --resolution 3 --out {table} --save {saved}"));
    for (arguments, words) in [
        (format!("evolve {table} --material permalloy --time 1e-12"), "--m file:"),
        (format!("solve --shape box --m file:{saved}"), "experiment"),
        (format!("solve {FILES}/comment.json"), "line 1 has a comment, and JSON has no comments"),
    ] {
        let message = run_on_magnets(&arguments).unwrap_err();
        assert!(message.lines().last().unwrap().contains(words), "{message}");
    }
}

fn paint(session: &mut Session, experiment: &Experiment, part: usize, point: Vec3) -> Experiment {
    let placed = solve(session, experiment).problem().body().parts().remove(part);
    let stroke = Stroke::new(vec![point], 3.0, Vec3::X);
    experiment.apply(Edit::Paint { part: placed.name, pose: placed.pose, stroke }).unwrap()
}

#[test]
fn paint_stays_on_a_part_that_moves_and_on_a_shape_that_grows() {
    let mut session = Session::default();
    let parts = experiment("part=a=box:8,8,4&part=b=box:8,8,4&gap=b=z:1&resolution=5");
    for (before, part, point, change) in [
        (parts.clone(), 1, Vec3::new(4.0, 4.0, 3.0), "gap=b=z:20"),
        (experiment("shape=box:8,8,8&resolution=5"), 0, Vec3::splat(4.0), "shape=box:80,80,80"),
        (
            experiment("shape=pair:8,8,8,1&resolution=5"),
            0,
            Vec3::new(4.5, 0.0, 4.0),
            "shape=pair:8,8,8,30",
        ),
    ] {
        let painted = paint(&mut session, &before, part, point);
        let m = solve(&mut session, &painted).m.clone();
        assert!(m.contains(&Vec3::X));
        let moved = &solve(&mut session, &edited(&painted, change)).m;
        assert!(m.iter().zip(moved).all(|(a, b)| a.distance(*b) < 1e-9), "{change}");
    }
}

#[test]
fn a_part_gets_and_loses_an_ms_of_its_own() {
    let set = experiment("part=a=disk&ms=a=1.2e6&exchange=a=2e-11&resolution=3");
    let material = |experiment: &Experiment| {
        let (problem, _) = Session::default().resolve(experiment).unwrap();
        let last = problem.material(problem.ms().len() - 1);
        (last.ms, last.exchange)
    };
    assert_eq!(
        material(&set.apply(Edit::CopyPart { part: "a".into(), gap: None }).unwrap()),
        (1.2e6, 2e-11)
    );
    assert_eq!(
        material(&set.apply(Edit::ClearMs { region: Some("a".into()) }).unwrap()),
        (8e5, 2e-11)
    );
    assert_eq!(
        material(&set.apply(Edit::ClearMaterial { region: Some("a".into()) }).unwrap()),
        (8e5, 0.0)
    );
}

/// The fixtures hold two parts of different materials, one of them turned, which were relaxed and then
/// painted. `v1-parts.csv` is the m that release a9babdd gave for them.
#[test]
fn version_1_of_an_assembly_opens_whole_and_then_moves_with_its_parts() {
    let read =
        |name| std::fs::read_to_string(format!("tests/fixtures/experiments/{name}")).unwrap();
    let wanted = tetrapole::io::csv::read_vectors("", &read("v1-parts.csv")).unwrap();
    for name in [
        "v1-parts.tetrapole.json",
        "v2-parts.tetrapole.json",
        "v1-parts.link.txt",
        "v2-parts.link.txt",
    ] {
        let mut session = Session::default();
        let stored = if name.ends_with("json") {
            saved::read(&read(name), &mut session.files).unwrap()
        } else {
            address::read(read(name).trim(), &mut session.files).unwrap()
        };
        let opened = session.anchored(&stored).unwrap().into_owned();
        for experiment in [&stored, &opened, &edited(&opened, "gap=b=x:50")] {
            let solved = solve(&mut session, experiment);
            assert!(
                solved.m.iter().zip(&wanted).all(|(got, wanted)| got.distance(*wanted) < 1e-9),
                "{name}"
            );
            let [a, b] =
                [0, solved.problem().ms().len() - 1].map(|tet| solved.problem().material(tet));
            assert_eq!(
                (a.ms, a.exchange, a.dmi, b.ms, b.exchange, b.cubic.k),
                (8e5, 1.3e-11, 1e-3, 1.71e6, 2.1e-11, 4.8e4),
                "{name}"
            );
        }
    }
}

#[test]
fn another_mesh_of_an_opened_body_keeps_its_simulated_state() {
    let file =
        |resolution| gmsh(&tetrapole::mesh::shapes::cube(resolution), 20.0, &["all"], |_| Some(0));
    let mut session = Session::default();
    let coarse = open_mesh(&mut session, &file(4), "");
    let along_x = session.keep_simulated(&coarse, &[Vec3::X; 64]).unwrap();
    let finer = InputFile { name: "fine.msh".into(), bytes: file(6).into() };
    let Ok(Opened::Mesh { experiment }) =
        session.open(vec![finer], Some(&coarse.apply(along_x).unwrap()))
    else {
        panic!("not a mesh")
    };
    let summary = solve(&mut session, &experiment).summary();
    assert!(
        summary.mean_m.distance(Vec3::X) < 1e-12 && summary.notices[0].contains("interpolated")
    );
}

#[test]
fn the_library_carries_a_relaxed_state_to_a_finer_mesh() {
    let permalloy = Material::named("permalloy").unwrap();
    let [coarse, fine] = [5, 9]
        .map(|resolution| Problem::of_shape("box:20,5,5", resolution, 1e-9, permalloy).unwrap());
    let start = State::from_fn(&coarse, |_| Vec3::ONE).unwrap();
    let mut simulation =
        Simulation::of_problem(&coarse, &start, Some(Settings::default())).unwrap();
    simulation.relax(None).unwrap();
    let solved = Solved::new(&fine, &simulation.state(), Settings::default()).unwrap();
    assert!(solved.m.iter().all(|m| m.x > 0.98));
    assert_close(
        solved.integrals().unwrap().energy,
        simulation.reading().unwrap().energies.demag,
        0.05,
    );
    let larger = Problem::of_shape("box:20,5,5", 5, 1e-6, permalloy).unwrap();
    assert!(
        Solved::new(&larger, &start, Settings::default())
            .is_err_and(|refusal| refusal.to_string().contains("cover"))
    );
}
