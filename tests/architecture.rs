//! Checks the code against the order of the modules in `ARCHITECTURE.md`.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// The line of the numbered list on which each module stands.
fn documented_order() -> BTreeMap<String, usize> {
    let text = fs::read_to_string("ARCHITECTURE.md").unwrap();
    let (_, section) = text.split_once("## The order of the modules").expect("the section exists");
    let lines = section.lines().take_while(|line| !line.starts_with('#'));
    let mut order = BTreeMap::new();
    for (rank, line) in lines.filter(|line| line.starts_with(char::is_numeric)).enumerate() {
        for name in line.split('`').skip(1).step_by(2) {
            assert!(order.insert(name.to_owned(), rank).is_none(), "`{name}` is listed twice");
        }
    }
    order
}

/// Each module of the crate, with its folder or its one file.
fn modules() -> BTreeMap<String, PathBuf> {
    let paths = fs::read_dir("src").unwrap().map(|entry| entry.unwrap().path());
    let named = paths.map(|path| (path.file_stem().unwrap().to_str().unwrap().to_owned(), path));
    named.filter(|(name, _)| name != "lib" && !name.starts_with('.')).collect()
}

fn rust_files(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| rust_files(&entry.unwrap().path())).collect(),
        Err(_) => {
            path.extension().filter(|&end| end == "rs").map(|_| path.into()).into_iter().collect()
        }
    }
}

/// The first name of each path that follows `root` outside comments, also within `root{a, b::c}`.
fn names_after(root: &str, source: &str) -> BTreeSet<String> {
    let lines = source.lines().filter(|line| !line.trim_start().starts_with("//"));
    let code = lines.collect::<Vec<_>>().join("\n");
    let first_name = |path: &str| -> String {
        path.trim_start().chars().take_while(|&c| c.is_alphanumeric() || "_*".contains(c)).collect()
    };
    let mut names = BTreeSet::new();
    for path in code.split(root).skip(1) {
        names.insert(first_name(path));
        let mut depth = 0;
        for (at, letter) in path.char_indices() {
            depth += i32::from(letter == '{') - i32::from(letter == '}');
            match (depth, letter) {
                (0, _) => break,
                (1, '{' | ',') => drop(names.insert(first_name(&path[at + 1..]))),
                _ => {}
            }
        }
    }
    names.remove("");
    names
}

#[test]
fn the_order_lists_exactly_the_modules_that_exist() {
    let (listed, found) = (documented_order(), modules());
    assert_eq!(Vec::from_iter(listed.keys()), Vec::from_iter(found.keys()), "listed, and in src/");
}

#[test]
fn each_module_uses_only_those_before_it() {
    let order = documented_order();
    let mut faults = Vec::new();
    // The command line is a crate of its own, so the library cannot use it and it may use everything.
    for (module, path) in modules().into_iter().filter(|(module, _)| module != "bin") {
        for file in rust_files(&path) {
            let source = fs::read_to_string(&file).unwrap();
            let depth = file.components().count() - 1 - usize::from(file.ends_with("mod.rs"));
            let mut used = names_after("crate::", &source);
            // Enough steps of `super` lead to the crate's root too.
            let climbed = names_after(&"super::".repeat(depth), &source);
            used.extend(climbed.into_iter().filter(|name| order.contains_key(name)));
            // A re-export of `lib.rs` has no rank and is a fault, since it would hide its module.
            for name in used.into_iter().filter(|name| *name != module) {
                if order.get(&name).is_none_or(|rank| Some(rank) >= order.get(&module)) {
                    faults.push(format!("{} uses `{name}`", file.display()));
                }
            }
        }
    }
    assert!(faults.is_empty(), "against the order in ARCHITECTURE.md:\n{}", faults.join("\n"));
}

#[test]
fn the_scan_finds_every_form_of_a_path() {
    let source = "use crate::a::X;\nuse crate::{b, c::{X, Y},\n    d::Z,\n};\n/// [`crate::no`]\n\
                  fn f() { crate::e::g(x, y) }\nuse crate::*;";
    assert_eq!(Vec::from_iter(names_after("crate::", source)), ["*", "a", "b", "c", "d", "e"]);
}
