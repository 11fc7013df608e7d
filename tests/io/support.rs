use std::path::{Path, PathBuf};

use serde_json::Value;
use tetrapole::io::{self, InputFile, Loaded};

pub fn fixtures() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/meshes")
}

/// The larger collection of files from real programs, which is not part of the repository.
pub fn collection() -> PathBuf {
    std::env::var_os("TETRAPOLE_MESHES").expect("TETRAPOLE_MESHES names its folder").into()
}

pub fn file(name: &str, bytes: impl Into<Vec<u8>>) -> InputFile {
    InputFile { name: name.into(), bytes: bytes.into() }
}

pub fn fixture(path: &str) -> InputFile {
    file(path, std::fs::read(fixtures().join(path)).unwrap())
}

pub fn fixture_text(path: &str) -> String {
    String::from_utf8(fixture(path).bytes).unwrap()
}

/// Each case of a folder's manifest, with its files.
pub fn cases(folder: &Path) -> Vec<(Value, Vec<InputFile>)> {
    let manifest = std::fs::read(folder.join("manifest.json")).unwrap();
    let cases: Vec<Value> = serde_json::from_slice(&manifest).unwrap();
    let files = |case: &Value| {
        let paths = case["files"].as_array().unwrap().iter().map(|path| path.as_str().unwrap());
        paths.map(|path| file(path, std::fs::read(folder.join(path)).unwrap())).collect()
    };
    cases.iter().map(|case| (case.clone(), files(case))).collect()
}

#[track_caller]
pub fn load(bytes: impl Into<Vec<u8>>) -> Loaded {
    io::read(&[file("input", bytes)]).unwrap()
}

#[track_caller]
pub fn refusal(bytes: impl Into<Vec<u8>>) -> String {
    io::read(&[file("input", bytes)]).map(|loaded| loaded.format).unwrap_err().to_string()
}

pub fn region_sizes(loaded: &Loaded) -> Vec<(&str, usize)> {
    loaded.mesh.regions.iter().map(|region| (region.name.as_str(), region.tets.len())).collect()
}

#[track_caller]
pub fn assert_holds(message: &str, parts: &[&str]) {
    assert!(parts.iter().all(|part| message.contains(part)), "{message:?} lacks one of {parts:?}");
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64) {
    assert!((found / expected - 1.0).abs() < 1e-9, "found {found}, expected {expected}");
}
