//! Seeded truncation and corruption of every format: a result or an error, never a panic.

use fastrand::Rng;
use tetrapole::io::{self, InputFile, csv};

use crate::samples::every_format;
use crate::support::{cases, collection};

const WORDS: &[&str] = &[
    "",
    "0",
    "-1",
    "1",
    "3",
    "8",
    "65536",
    "2147483647",
    "4294967295",
    "4294967296",
    "999999999999999999",
    "-999999999999999999",
    "1e308",
    "nan",
    "-inf",
    "0.5",
    "é",
    "\"",
    "\n",
];

fn corrupt(bytes: &mut Vec<u8>, rng: &mut Rng) {
    let starts = bytes
        .windows(2)
        .enumerate()
        .filter(|(_, w)| w[0] == b'\n' && !b" -0123456789".contains(&w[1]));
    let keywords: Vec<usize> = starts.map(|(at, _)| at).collect();
    // Most of a file is plain numbers, so aim half the time at the headers.
    let near_keyword = rng.choice(&keywords).filter(|_| rng.bool()).map(|at| at + rng.usize(..80));
    let at = near_keyword.unwrap_or_else(|| rng.usize(..=bytes.len())).min(bytes.len());
    let end = bytes.len().min(at + rng.usize(1..200));
    match rng.u8(..8) {
        0 => drop(bytes.drain(at..end)),
        1 => drop(bytes.splice(at..at, bytes[at..end].to_vec())),
        2 => bytes[at..end].iter_mut().take(rng.usize(1..9)).for_each(|byte| *byte = 0xff),
        3 => bytes[at..end].iter_mut().take(1).for_each(|byte| *byte = rng.u8(..)),
        _ => {
            let digit = at + bytes[at..].iter().take_while(|byte| !byte.is_ascii_digit()).count();
            let length = bytes[digit..].iter().take_while(|byte| byte.is_ascii_digit()).count();
            bytes.splice(digit..digit + length, WORDS[rng.usize(..WORDS.len())].bytes());
        }
    }
}

fn survive(samples: Vec<Vec<InputFile>>, rounds: u64) {
    for (sample, seed) in
        samples.iter().flat_map(|sample| (0..rounds).map(move |seed| (sample, seed)))
    {
        let mut rng = Rng::with_seed(seed);
        let mut files = sample.clone();
        let bytes = &mut files[rng.usize(..sample.len())].bytes;
        (0..rng.u8(1..4)).for_each(|_| corrupt(bytes, &mut rng));
        let name = &sample[0].name;
        let result = std::panic::catch_unwind(|| io::read(&files));
        let Ok(loaded) = result.unwrap_or_else(|_| panic!("{name} panics at seed {seed}")) else {
            continue;
        };
        let mesh = &loaded.mesh;
        let members = mesh.regions.iter().flat_map(|region| &region.tets);
        assert!(
            members.into_iter().all(|&tet| (tet as usize) < mesh.tets().len()),
            "{name}, seed {seed}"
        );
        assert!(
            mesh.fields.iter().flat_map(|f| &f.values).all(|v| v.is_finite()),
            "{name}, seed {seed}"
        );
    }
}

#[test]
fn corrupt_files_never_panic() {
    survive(every_format(), 150);
}

#[test]
#[ignore = "needs the collection in TETRAPOLE_MESHES"]
fn corrupt_files_of_the_collection_never_panic() {
    survive(cases(&collection()).into_iter().map(|(_, files)| files).collect(), 300);
}

/// Trailing sections are optional in many formats, so a cut file may load, but never as less.
#[test]
fn a_truncated_file_is_refused_or_keeps_every_tetrahedron() {
    let mut rng = Rng::with_seed(5);
    for sample in every_format() {
        let whole = io::read(&sample).unwrap().mesh;
        // These neither count their elements nor mark their end.
        let unmarked = ["other/pair_gmsh.inp", "sections.txt"].contains(&sample[0].name.as_str());
        for _ in 0..60 {
            let mut files = sample.clone();
            let bytes = &mut files[rng.usize(..sample.len())].bytes;
            let length = rng.usize(..bytes.len());
            bytes.truncate(length);
            if let (Ok(loaded), false) = (io::read(&files), unmarked) {
                assert_eq!(
                    loaded.mesh.tets().len(),
                    whole.tets().len(),
                    "{} cut at {length}",
                    sample[0].name
                );
            }
        }
    }
}

#[test]
fn corrupt_tables_never_panic() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..3000 {
        let mut bytes =
            "Moments µ\nx;y;z;\"mx (A/m)\";my;mz\n1,5;2;3;4;5;6\n;;\n7;8;9;1;2;3\n".into();
        corrupt(&mut bytes, &mut rng);
        if let Ok(csv::Atoms { positions, moments, .. }) =
            csv::read_atoms("input", &String::from_utf8_lossy(&bytes))
        {
            assert_eq!(positions.len(), moments.len());
            assert!(positions.iter().chain(&moments).all(|vector| vector.is_finite()));
        }
    }
}
