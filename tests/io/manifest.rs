//! Files from real programs, against the answers that independent readers gave.

use std::collections::BTreeMap;
use std::path::Path;

use serde_json::{Value, json};
use tetrapole::Vec3;
use tetrapole::io::{self, InputFile, Loaded};
use tetrapole::solver::{Accuracy, Plan};

use crate::support::{cases, collection, fixtures};

#[test]
fn the_fixtures_match_their_manifest() {
    check_folder(&fixtures());
}

#[test]
#[ignore = "needs the collection in TETRAPOLE_MESHES"]
fn the_collection_matches_its_manifest() {
    check_folder(&collection());
}

fn check_folder(folder: &Path) {
    let cases = cases(folder);
    let fault = |(case, files): &(Value, Vec<InputFile>)| {
        check(case, files).err().map(|fault| format!("{}: {fault}", files[0].name))
    };
    let faults: Vec<String> = cases.iter().filter_map(fault).collect();
    assert!(!cases.is_empty() && faults.is_empty(), "{}", faults.join("\n"));
}

type Check = Result<(), String>;

fn check(case: &Value, files: &[InputFile]) -> Check {
    // Without their names, since only the content may decide.
    let unnamed: Vec<_> =
        files.iter().map(|f| crate::support::file("input", &f.bytes[..])).collect();
    match (io::read(&unnamed), case["expect"] == "load") {
        (Ok(loaded), true) => {
            check_counts(case, &loaded).and(check_fields(case, &loaded)).and(solves(&loaded))
        }
        (Ok(_), false) => Err("was not refused".into()),
        (Err(error), loads) => {
            let cause = if loads { case["may_refuse_as"].as_str() } else { Some(cause(case)) };
            let named = cause.is_some_and(|cause| error.to_string().contains(cause));
            named.then_some(()).ok_or(error.to_string())
        }
    }
}

/// What the refusal must say, going by the manifest's note.
fn cause(case: &Value) -> &'static str {
    let causes = [
        ("flat 2D", "flat 2D"),
        ("Physical Volume", "Physical Volume"),
        ("meshing in 3D", "mesh in 3D"),
        ("STL", "STL file, which holds only a surface"),
        ("POLYDATA", "the volume is missing"),
        ("Fluent", "Fluent"),
        ("LFS", "Git LFS pointer"),
    ];
    let note = case["note"].as_str().unwrap();
    causes.iter().find(|(hint, _)| note.contains(hint)).expect("a known kind of refusal").1
}

fn check_counts(case: &Value, Loaded { mesh, grid, .. }: &Loaded) -> Check {
    let regions: BTreeMap<_, _> = mesh.regions.iter().map(|r| (&r.name, r.tets.len())).collect();
    let negative = mesh.all_tets().filter(|tet| tet.signed_volume() < 0.0).count();
    let found = [
        ("tets", json!(mesh.tets().len())),
        ("vertices", json!(mesh.points().len())),
        ("regions", json!(regions)),
        ("negative_tets", json!(negative)),
        ("grid", json!(grid.map(|grid| grid.cells))),
        ("empty_cells", json!(grid.map(|grid| grid.empty_cells))),
    ];
    for (key, found) in found {
        if case.get(key).is_some_and(|expected| *expected != found) {
            return Err(format!("{key} is {found}, not {}", case[key]));
        }
    }
    if case.get("tets").is_some() && case.get("regions").is_none() && !regions.is_empty() {
        return Err(format!("has the regions {regions:?}"));
    }
    let miss = mesh.volume() / case["volume"].as_f64().unwrap() - 1.0;
    (miss.abs() < 1e-6).then_some(()).ok_or(format!("the volume is off by {miss}"))
}

fn check_fields(case: &Value, Loaded { mesh, means, .. }: &Loaded) -> Check {
    let vectors = case["vectors"].as_object().cloned().unwrap_or_default();
    let later_zones = case["zone_means"].as_array().map_or(&[][..], |means| &means[1..]);
    let names: Vec<_> = mesh.fields.iter().map(|field| &field.name).collect();
    if names.len() != vectors.len() + later_zones.len() {
        return Err(format!("has the fields {names:?}"));
    }
    let mut expected: Vec<_> = (vectors.len()..).zip(later_zones).collect();
    for (name, vector) in &vectors {
        let index =
            mesh.fields.iter().position(|f| f.name == *name && json!(f.location) == vector["on"]);
        expected.push((index.ok_or(format!("lacks {name} among {names:?}"))?, &vector["mean"]));
    }
    for (index, mean) in expected {
        let mean: Vec3 = serde_json::from_value(mean.clone()).unwrap();
        if means[index].distance(mean) > 1e-6 * mean.length() {
            return Err(format!("the mean of {} is {}, not {mean}", names[index], means[index]));
        }
    }
    Ok(())
}

fn solves(Loaded { mesh, .. }: &Loaded) -> Check {
    let plan = Plan::new(mesh, Accuracy::Draft.settings()).map_err(|error| error.to_string())?;
    let solution = plan.solve(&vec![Vec3::Z; mesh.points().len()]).map_err(|e| e.to_string())?;
    let finite =
        solution.u.iter().all(|u| u.is_finite()) && solution.h.iter().all(|h| h.is_finite());
    let energy = solution.energy_reduced;
    (finite && energy.is_finite()).then_some(()).ok_or(format!("solves to {energy}"))
}
