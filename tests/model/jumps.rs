//! Touching magnets, states saved per cell, and overlapping bodies. The values are closed forms.

use serde_json::{Value, json};
use tetrapole::mesh::shapes::cube;
use tetrapole::{Accuracy, Magnetization, Method, Plan, Vec3};

use crate::support::{assert_close, json_on_magnets, vector};

fn solve(flags: &str) -> Value {
    json_on_magnets(&format!("solve {flags}"))
}

/// The stated error must cover the miss, but for the five digits of `exact`.
#[track_caller]
fn assert_energy(result: &Value, exact: f64) {
    let [energy, error] =
        ["energy", "error"].map(|key| result["integrated"][key].as_f64().unwrap());
    assert!(error < 0.005, "{result}");
    assert_close(energy, exact, error + 3e-5);
}

#[test]
fn each_of_two_touching_magnets_keeps_its_own_state() {
    let (north, south) = ("--m north=uniform:0,0,1", "--m south=uniform:0,0,-1");
    for (states, method) in
        [([north, south], "tet"), ([south, north], "direct"), ([north, south], "fem-bem")]
    {
        let states = states.join(" ");
        let result = solve(&format!(
            "touching.msh --unit mm --ms 1.1e6 {states} --method {method} --probes touching-probe.csv"
        ));
        assert_energy(&result, 0.20695);
        assert!(vector(&result["mean_m"]).length() < 1e-12);
        assert!(
            vector(&result["probes"]["h"][0]).distance(Vec3::new(270.92e3, -13.27e3, 130.71e3))
                < 30.0
        );
        assert_eq!(result["overlap_volume"], 0.0);
    }
}

#[test]
fn m_per_cell_is_constant_in_its_cell() {
    for (file, exact) in
        [("layers", 7.7946e-20), ("checkerboard", 3.2355e-19), ("thin-bar", 2.0314e-19)]
    {
        let result = solve(&format!("{file}.ovf"));
        assert_energy(&result, exact);
        assert!(result["notices"].to_string().contains("lumped energy is"), "{result}");
    }
}

#[test]
fn a_bar_one_cell_thick_has_its_factors() {
    let rows = &solve("thin-bar.ovf --tensor")["tensor"]["rows"];
    for (axis, exact) in [0.06185, 0.32662, 0.61153].into_iter().enumerate() {
        assert_close(rows[axis][axis].as_f64().unwrap(), exact, 2e-3);
    }
}

#[test]
fn two_magnets_side_by_side_repel() {
    let result = solve("--shape pair:20,20,10,5 --resolution 9 --unit mm --ms 1.1e6");
    for (name, sign) in [("right", 1.0), ("left", -1.0)] {
        let force = vector(&result["integrated"]["regions"][name]["force"]);
        assert!(force.distance(sign * 25.16 * Vec3::X) < 0.005 * 25.16, "{force}");
    }
    assert_eq!(solve("--shape pair --resolution 3 --no-integral")["integrated"], json!(null));
}

#[test]
fn overlapping_bodies_are_named_with_their_volume() {
    let result = solve("overlap.msh --ms 1.1e6");
    assert_close(result["overlap_volume"].as_f64().unwrap(), 3.2e-24, 1e-9);
    assert!(
        result["notices"][0].as_str().unwrap().contains("overlap in 3200 nm³, near"),
        "{result}"
    );
}

#[test]
fn an_exported_jump_is_read_back_sharp() {
    let path = format!("{}/checkerboard.vtu", env!("CARGO_TARGET_TMPDIR"));
    let ms = solve(&format!("checkerboard.ovf --out {path}"))["max_ms"].clone();
    assert_energy(&solve(&format!("{path} --ms {ms}")), 3.2355e-19);
}

#[test]
fn the_solvers_agree_on_the_potential_of_a_jump() {
    let error = |method, resolution| {
        let mesh = cube(resolution);
        let state = |is_upper| if is_upper { Vec3::Z } else { Vec3::new(0.6, 0.0, -0.8) };
        let m: Vec<Vec3> = mesh.all_tets().map(|tet| state(tet.centroid().z > 0.0)).collect();
        let [found, exact] = [method, Method::Direct].map(|method| {
            let plan = Plan::new(&mesh, Accuracy::Normal.settings_for(method)).unwrap();
            plan.potential_of(&Magnetization::per_tet(&plan, &m).unwrap()).unwrap()
        });
        let miss: f64 = found.iter().zip(&exact).map(|(u, exact)| (u - exact).powi(2)).sum();
        (miss / exact.iter().map(|u| u * u).sum::<f64>()).sqrt()
    };
    assert!(error(Method::Tet, 13) < 1e-3);
    // Finite elements have an error of their own, which falls with the square of their size.
    let [coarse, fine] = [7, 13].map(|resolution| error(Method::FemBem, resolution));
    assert!(fine < coarse / 3.0, "{coarse} and {fine}");
}
