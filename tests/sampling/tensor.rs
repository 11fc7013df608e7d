use std::process::Command;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use tetrapole::Vec3;
use tetrapole::sampling::{Tensor, box_factors, ellipsoid_factors};

use crate::with_solved;

fn tensor(words: &str) -> Tensor {
    with_solved(words, |solved| solved.tensor(&mut |_| {}).unwrap())
}

/// The largest difference from the closed form, the zeros off the diagonal included.
fn miss(tensor: Tensor) -> f64 {
    let exact = Vec3::AXES.map(|axis| axis * tensor.closed_form.unwrap().factors);
    (0..3).map(|row| (tensor.rows[row] - exact[row]).abs().max_element()).fold(0.0, f64::max)
}

#[test]
fn the_closed_forms_match_numerical_integrals() {
    // By SciPy's quadrature: the energy of two charged rectangles, and Dirichlet's integral.
    let sizes = Vec3::new(5.0, 3.0, 2.0);
    assert!(box_factors(sizes).distance(Vec3::new(0.192818438, 0.326270333, 0.480911229)) < 1e-8);
    assert!((box_factors(Vec3::new(20.0, 20.0, 1.0)).z - 0.881004045).abs() < 1e-8);
    let integral = Vec3::new(0.167401083, 0.323999937, 0.508598979);
    assert!(ellipsoid_factors(sizes).distance(integral) < 1e-8);
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]
    #[test]
    fn the_closed_forms_are_positive_and_sum_to_one(powers in prop::array::uniform3(-9.0..-6.0)) {
        let sizes = Vec3::from(powers.map(|power: f64| 10_f64.powf(power)));
        for factors in [box_factors(sizes), ellipsoid_factors(sizes)] {
            prop_assert!(factors.min_element() > 0.0 && (factors.element_sum() - 1.0).abs() < 1e-8);
        }
    }
}

#[test]
fn every_factor_of_a_film_a_needle_or_a_box_is_right_at_any_resolution() {
    for shape in ["film", "film:1000,1000,1", "box:1,1,200", "box:50,30,20", "graded"] {
        for resolution in [2, 5, 12] {
            let found = tensor(&format!("shape={shape}&resolution={resolution}"));
            let error = found.error.unwrap();
            for (axis, exact) in
                found.closed_form.unwrap().factors.to_array().into_iter().enumerate()
            {
                let off = (found.rows[axis][axis] / exact - 1.0).abs();
                assert!(off <= error && error < 0.01, "{shape} at {resolution}: {found:?}");
            }
            assert!(miss(found) < 2e-3, "{found:?}");
        }
    }
}

#[test]
fn under_refinement_a_curved_shape_tends_to_the_closed_form() {
    let [coarse, fine] =
        [8, 16].map(|n| tensor(&format!("shape=ellipsoid:50,30,20&resolution={n}")));
    assert!(miss(fine) < miss(coarse) && miss(fine) < 0.01, "{coarse:?} {fine:?}");
}

#[test]
fn the_trace_is_one_with_two_materials_or_with_air() {
    for top in ["3e5", "0"] {
        let found = tensor(&format!("shape=bilayer:40,40,20,20&ms=top={top}&resolution=5"));
        assert!((1.0 - found.trace).abs() < found.error.unwrap(), "{found:?}");
        assert_eq!(found.closed_form, None);
    }
}

#[test]
fn a_lattice_has_the_tensor_of_its_shape() {
    let found = tensor("shape=ellipsoid:50,30,20&lattice=fcc&resolution=14");
    assert!(miss(found) < 0.02 && (found.trace - 1.0).abs() < 1e-3, "{found:?}");
}

#[test]
fn the_command_line_gives_a_tensor_that_predicts_the_energy() {
    let flags = "solve --shape l --resolution 8 --m uniform:0.6,0.8,0 --tensor --json";
    let run = Command::new(env!("CARGO_BIN_EXE_tetrapole")).args(flags.split(' ')).output();
    let json: serde_json::Value = serde_json::from_slice(&run.unwrap().stdout).unwrap();
    let rows: [Vec3; 3] = serde_json::from_value(json["tensor"]["rows"].clone()).unwrap();
    let m = Vec3::new(0.6, 0.8, 0.0);
    let predicted = 0.5 * m.dot(Vec3::from(rows.map(|row| row.dot(m))));
    assert!(rows[0].y.abs() > 1e-3, "an L is easier along one diagonal: {rows:?}");
    assert!((predicted - json["integrated"]["energy_reduced"].as_f64().unwrap()).abs() < 1e-4);
}
