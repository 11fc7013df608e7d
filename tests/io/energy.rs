//! The same tetrahedra give the same energy, however they were stored.

use std::path::Path;

use tetrapole::io::{self, InputFile};
use tetrapole::solver::{Method, Plan, Settings};
use tetrapole::{Mesh, Vec3};

use crate::samples::{pair, pair_in_other_formats};
use crate::support::{cases, collection, fixture, fixtures, load};

/// By the direct sum, for a state that twists with position and does not depend on the unit.
fn reduced_energy(mesh: &Mesh, ms: &[f64], size: f64) -> f64 {
    let settings = Settings { method: Method::Direct, ..Settings::default() };
    let twist =
        |p: &Vec3| Vec3::new((p.z / size).cos(), (3.0 * p.x / size).sin(), 0.5 + p.y / size);
    let m: Vec<Vec3> = mesh.points().iter().map(twist).collect();
    let plan = Plan::with_materials(mesh, ms, settings, &mut |_, _| {}).unwrap();
    plan.solve(&m).unwrap().energy_reduced
}

fn check_pairs(folder: &Path, at_least: usize) {
    let energy = |mesh: &Mesh| reduced_energy(mesh, &[1.0; 135], mesh.bounds().longest_side());
    let expected = energy(&pair());
    let same = cases(folder).into_iter().filter(|(case, _)| {
        case["tets"] == 135 && case["vertices"] == 70 && case.get("may_refuse_as").is_none()
    });
    let written = pair_in_other_formats().into_iter().map(|file| vec![file]);
    let all: Vec<Vec<InputFile>> = same.map(|(_, files)| files).chain(written).collect();
    assert!(all.len() >= at_least, "only {} files", all.len());
    for files in all {
        let found = energy(&io::read(&files).unwrap().mesh);
        assert!(
            (found / expected - 1.0).abs() < 1e-6,
            "{}: {found}, not {expected}",
            files[0].name
        );
    }
}

#[test]
fn formats_and_units_agree() {
    check_pairs(&fixtures(), 25);
}

#[test]
#[ignore = "needs the collection in TETRAPOLE_MESHES"]
fn formats_and_units_agree_in_the_collection() {
    check_pairs(&collection(), 55);
}

#[test]
fn deleting_the_air_changes_nothing() {
    let mesh = load(fixture("gmsh/air_box_v41_ascii.msh").bytes).mesh;
    let air = mesh.regions.iter().find(|region| region.name == "air").unwrap();
    let mut ms = vec![1.0; mesh.tets().len()];
    air.tets.iter().for_each(|&tet| ms[tet as usize] = 0.0);
    let magnetic = mesh.tets().iter().zip(&ms).filter(|(_, ms)| **ms > 0.0);
    let tets: Vec<_> = magnetic.map(|(&tet, _)| tet).collect();
    let magnets = load(io::write_vtu(mesh.points(), &tets, (&[], None), &[], &[])).mesh;
    assert!(magnets.points().len() < mesh.points().len());
    let (with, without) =
        (reduced_energy(&mesh, &ms, 40.0), reduced_energy(&magnets, &vec![1.0; tets.len()], 40.0));
    assert!((with / without - 1.0).abs() < 1e-6, "{with} with air, {without} without");
}
