//! Runs cargo-fuzz on the targets in `tests/fuzz/parsers.rs`.

use crate::shell::{Run, command, say, target_dir};
use anyhow::Result;

pub const TARGETS: &str = "meshes, tables, formulas, addresses, experiments, traces";

/// Runs the named targets; with none named, all.
pub fn run(seconds: u32, parts: &[String]) -> Result<()> {
    if command("cargo").args(["fuzz", "--version"]).read().is_none() {
        say("installing cargo-fuzz: cargo install cargo-fuzz");
        command("cargo").args(["install", "--debug", "cargo-fuzz"]).run()?;
    }
    let work = target_dir().join("fuzz");
    for name in
        TARGETS.split(", ").filter(|name| parts.is_empty() || parts.iter().any(|part| part == name))
    {
        say(format!("fuzzing {name} for {seconds} s"));
        let corpus = work.join("corpus").join(name);
        std::fs::create_dir_all(&corpus)?;
        let fixtures: &[&str] = match name {
            "meshes" => &["meshes", "magnets"],
            "experiments" | "traces" => &[name],
            _ => &[],
        };
        // The crate has no `unsafe` for a sanitizer to watch, and without one stable Rust will do.
        command("cargo")
            .args([
                "fuzz",
                "run",
                "--fuzz-dir=.fuzz",
                "--sanitizer=none",
                "--codegen-units=16",
                "--target-dir",
            ])
            .arg(&work)
            .arg("parser")
            .arg(corpus)
            .arg(format!("tests/fixtures/fuzz/{name}"))
            .args(fixtures.iter().map(|folder| format!("tests/fixtures/{folder}")))
            .args(["--", "-max_len=16384", "-timeout=20", "-verbosity=0", "-print_final_stats=1"])
            .arg(format!("-max_total_time={seconds}"))
            .env("FUZZ_TARGET", name)
            .run()?;
    }
    Ok(())
}
