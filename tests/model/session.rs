use std::f64::consts::PI;
use std::sync::Arc;

use tetrapole::Vec3;
use tetrapole::experiment::{Experiment, StateSpec};
use tetrapole::magnetization::Stroke;
use tetrapole::mesh::shapes::cube;
use tetrapole::session::{Opened, Session};
use tetrapole::statics::{Export, Summary};

use crate::support::{
    assert_close, edited, experiment, gmsh, gmsh_field, open, open_mesh, refusal, solve,
};

const MU0: f64 = 4e-7 * PI;
/// The lumped energy of a uniform cube with 5 vertices per edge, from a separate program.
const CUBE_5: f64 = 0.155_530_947_874;

fn summary(words: &str) -> Summary {
    solve(&mut Session::default(), &experiment(words)).summary()
}

fn reduced(session: &mut Session, experiment: &Experiment) -> f64 {
    solve(session, experiment).summary().energy_reduced.unwrap()
}

#[test]
fn a_cube_has_the_reference_energy_in_joules() {
    let cube = summary("shape=box:20,20,20&resolution=5&method=direct&ms=1e6");
    assert_close(cube.energy_reduced.unwrap(), CUBE_5, 1e-9);
    assert_close(cube.energy, CUBE_5 * MU0 * 1e12 * 8e-24, 1e-8);
}

#[test]
fn a_uniform_sphere_has_a_third_of_m_inside_and_a_dipole_outside() {
    let mut session = Session::default();
    let solved = solve(&mut session, &experiment("shape=sphere:100&resolution=22&accuracy=draft"));
    let mean_h = solved.summary().mean_h;
    assert!(mean_h.distance(-8e5 / 3.0 * Vec3::Z) < 0.01 * 8e5 / 3.0, "{mean_h}");

    // On the axis, u = Ms R^3 / (3 z^2) and H = 2 u / z.
    let probed = solved.probe(&[100.0 * Vec3::Z, Vec3::new(1.0, 2.0, 3.0)]).unwrap();
    let u = 8e5 * 50e-9_f64.powi(3) / (3.0 * 100e-9_f64.powi(2));
    assert_close(probed.u[0], u, 0.01);
    assert_close(probed.h[0].z, 2.0 * u / 100e-9, 0.01);
    assert_eq!(probed.m[0], Vec3::ZERO);
    assert!(probed.m[1].distance(Vec3::Z) < 1e-12);
}

#[test]
fn metres_give_the_same_answer_as_nanometres() {
    let [nanometres, metres] = [40.0, 40e-9].map(|side| {
        let mut session = Session::default();
        let file = gmsh(&cube(7), side, &["magnet"], |_| Some(0));
        let experiment = open_mesh(&mut session, &file, "m=hedgehog");
        let solved = solve(&mut session, &experiment);
        (solved.problem().unit().symbol.clone(), solved.energy, solved.u[0], solved.h[0].x)
    });
    assert_eq!((&nanometres.0[..], &metres.0[..]), ("nm", "m"));
    assert_close(metres.1, nanometres.1, 1e-6);
    assert_close(metres.2, nanometres.2, 1e-6);
    assert_close(metres.3, nanometres.3, 1e-6);
}

#[test]
fn deleting_the_air_changes_nothing() {
    let in_magnet = |center: Vec3| center.max_element() < 0.1;
    let with_air = gmsh(&cube(6), 50.0, &["Air", "core"], |c| Some(in_magnet(c).into()));
    let without = gmsh(&cube(6), 50.0, &["core"], |c| in_magnet(c).then_some(0));
    for state in ["vortex", "random:3", "formula:x,1,z"] {
        let [a, b] = [&with_air, &without].map(|file| {
            let mut session = Session::default();
            let experiment = open_mesh(&mut session, file, &format!("m={state}&method=direct"));
            reduced(&mut session, &experiment)
        });
        assert_close(a, b, 1e-10);
    }
}

#[test]
fn air_is_magnetic_once_it_is_set_by_name() {
    let mut session = Session::default();
    let file = gmsh(&cube(5), 1.0, &["VACUUM", "core"], |c| Some((c.x > 0.0).into()));
    let experiment = open_mesh(&mut session, &file, "method=direct");
    assert_close(solve(&mut session, &experiment).summary().magnetic_volume, 0.5e-27, 1e-12);
    let experiment = edited(&experiment, "ms=VACUUM=8e5");
    assert_close(reduced(&mut session, &experiment), CUBE_5, 1e-9);
}

#[test]
fn the_last_region_set_wins_where_regions_overlap() {
    // Gmsh 2.2 lists a tetrahedron once for each of its groups.
    let file = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n\
        $EndNodes\n$Elements\n2\n1 4 2 1 1 1 2 3 4\n2 4 2 2 1 1 2 3 4\n$EndElements\n";
    for order in [["1", "2"], ["2", "1"]] {
        let mut session = Session::default();
        let [first, last] = order;
        let words = format!(
            "ms={last}=7&ms={first}=5&ms={last}=3&exchange={last}=1e-11&exchange={first}=2e-11"
        );
        let experiment = edited(&open_mesh(&mut session, file, ""), &words);
        let material = solve(&mut session, &experiment).problem().material(0);
        assert_eq!((material.ms, material.exchange), (3.0, 2e-11));
    }
}

#[test]
fn a_region_has_its_own_state_about_its_own_centre() {
    let mut session = Session::default();
    let words = "shape=pair:2,2,2,2&resolution=3&m=uniform:1,0,0&m=right=hedgehog";
    let solved = solve(&mut session, &experiment(words));
    for (&point, &m) in solved.body().points().iter().zip(&solved.m) {
        let hedgehog = (point - 2.0 * Vec3::X).normalize_or(Vec3::Z);
        assert!(m.distance(if point.x < 0.0 { Vec3::X } else { hedgehog }) < 1e-12, "{point}");
    }
}

#[test]
fn only_what_the_plan_depends_on_plans_again() {
    let mut session = Session::default();
    let mut current = experiment("shape=bilayer&resolution=5");
    let first = solve(&mut session, &current);
    let (plan, loaded, energy) =
        (first.planned.clone(), first.problem().body().clone(), first.energy);

    current = edited(&current, "unit=um&ms=16e5");
    assert_close(solve(&mut session, &current).energy, 4e9 * energy, 1e-12);
    current.magnetization = experiment("m=vortex").magnetization;
    let vortex = solve(&mut session, &current).energy;
    let stroke = Stroke::new(vec![Vec3::ZERO], 60.0, Vec3::Z);
    current.magnetization.strokes.push(stroke);
    let painted = solve(&mut session, &current);
    assert!(painted.energy > 2.0 * vortex);
    assert!(Arc::ptr_eq(&painted.planned, &plan));

    current = edited(&current, "ms=top=1e5");
    let layered = solve(&mut session, &current);
    assert!(
        !Arc::ptr_eq(&layered.planned, &plan) && Arc::ptr_eq(layered.problem().body(), &loaded)
    );
}

#[test]
fn a_refusal_names_its_cause_and_loses_nothing() {
    let mut session = Session::default();
    let good = experiment("shape=bilayer:2,2,1,1&resolution=3");
    let plan = solve(&mut session, &good).planned.clone();
    for (words, says) in [
        ("m=formula:0,1/x,0", "my = inf at vertex 1, where x, y, z = 0, -1, -1"),
        ("m=file:spin", "no field named \"spin\""),
        ("ms=middle=1", "use \"bottom\" or \"top\""),
        ("ms=0", "nothing is magnetic"),
        ("ms=-1", "Ms is -1"),
        ("m=formula:1e200,0,0", "overflows"),
        ("order=11", "order is 11"),
    ] {
        let bad = experiment(&format!("shape=bilayer:2,2,1,1&resolution=3&{words}"));
        let message = refusal(&mut session, &bad);
        assert!(message.contains(says), "{words}: {message}");
    }
    assert!(Arc::ptr_eq(&solve(&mut session, &good).planned, &plan));
}

#[test]
fn a_field_in_amperes_per_metre_sets_ms() {
    let mesh = cube(5);
    for (section, count) in [("NodeData", 125), ("ElementData", 384)] {
        let field = gmsh_field(section, &vec![1.7e6 * Vec3::Z; count]);
        let mut session = Session::default();
        let file = gmsh(&mesh, 10.0, &["iron"], |_| Some(0)) + &field;
        let experiment = open_mesh(&mut session, &file, "m=vortex&ms=5&method=direct");
        let summary = solve(&mut session, &experiment).summary();
        assert_eq!(summary.max_ms, 1.7e6);
        assert_close(summary.energy_reduced.unwrap(), CUBE_5, 1e-9);
        assert!(summary.notices[0].contains("M in A/m"), "{:?}", summary.notices);
    }
}

#[test]
fn an_exported_table_opens_as_the_same_magnetization() {
    let mut session = Session::default();
    let solved = solve(&mut session, &experiment("shape=disk&resolution=5&m=random:2"));
    let (table, energy) = (solved.export(Export::Csv).unwrap(), solved.energy);
    let table = String::from_utf8(table).unwrap();
    let uniform = experiment("shape=disk&resolution=5");
    let Opened::Vectors { experiment: next } = open(&mut session, "m.csv", &table, &uniform) else {
        panic!("not taken as vectors");
    };
    assert!(matches!(next.magnetization.state, StateSpec::File { .. }));
    assert_eq!(solve(&mut session, &next).energy, energy);
    let elsewhere = experiment("shape=sphere");
    assert!(matches!(open(&mut session, "m.csv", &table, &elsewhere), Opened::Atoms { .. }));
}

#[test]
fn two_atoms_have_the_energy_of_two_dipoles() {
    // Head to tail, E = -mu0 m1 m2 / (2 pi d^3).
    let wanted = -MU0 * 6.0 * 9.274_010_07e-24_f64.powi(2) / (2.0 * PI * 0.3e-9_f64.powi(3));
    for table in [
        "x,y,z,mx,my,mz\n0,0,0,0,0,2\n0,0,0.3,0,0,3\n",
        "x,y,z,mx,my,mz\n0,0,0,0,0,1.854802014e-23\n0,0,3e-10,0,0,2.782203021e-23\n",
    ] {
        let mut session = Session::default();
        let opened = open(&mut session, "atoms.csv", table, &Experiment::default());
        let Opened::Atoms { experiment } = opened else { panic!("not taken as atoms") };
        assert_close(solve(&mut session, &experiment).energy, wanted, 1e-5);
    }
}

#[test]
fn a_lattice_looks_like_its_shape_from_afar() {
    let mut session = Session::default();
    let solved = solve(&mut session, &experiment("shape=box:10,10,10&lattice=bcc&resolution=4"));
    let u = 8e5 * 1e-24 / (4.0 * PI * 200e-9_f64.powi(2));
    assert_close(solved.probe(&[200.0 * Vec3::Z]).unwrap().u[0], u, 1e-3);
}
