//! Set-up, build, serve, test and benchmark: `cargo xtask --help`.

mod bench; // the figures that the docs quote
mod build; // pkg/ and the command line
mod fuzz; // random input for every parser
mod serve; // the app on loopback
mod setup; // installing what is missing
mod shell; // running other programs
mod test; // every check
mod toolchain; // a compiler for the browser
mod wasm; // the WebAssembly modules

use anyhow::{Context, Result, bail};
use std::path::PathBuf;
use std::process::ExitCode;
use wasm::Profile;

xflags::xflags! {
    /// Builds, serves and tests Tetrapole. Each task installs what it lacks, and says so.
    cmd xtask {
        /// Build the app, serve it on loopback, and build again whenever a source changes
        cmd serve {
            /// The default is 8080, or the next that is free
            optional --port port: u16
            /// Serve the modules as they ship, which takes much longer to build
            optional --release
            /// The default
            optional --quick
            /// Serve pkg/ as it is, and never build
            optional --no-build
        }
        /// Run formatters, linters, type checks, native tests and browser tests
        cmd test {
            /// Test the modules as they ship
            optional --release
            /// The default
            optional --quick
        }
        /// Fill pkg/ with the modules as they ship, and build target/release/tetrapole
        cmd build {
            /// Build the modules as `serve` does, and no command line
            optional --quick
            /// Build only these parts, and no command line: viewer, threads, single, js or site
            repeated parts: String
        }
        /// Write www/model/generated.ts from the Rust types
        cmd types {}
        /// Run formatters and linters only
        cmd lint {
            /// Lint only these parts: native, viewer, threads, single or js
            repeated parts: String
        }
        /// Measure speed, memory and accuracy, in Chromium and natively
        cmd bench {
            /// Other solvers' times on this machine, as JSON lines, for the ratios
            optional --peers file: PathBuf
            /// A checkout whose pkg/ is built, for the ratios to another version
            optional --baseline folder: PathBuf
            /// Measure only these parts: cube, meshes, thin, settings, scaling, dipoles, integrals, simulation, page or native
            repeated parts: String
        }
        /// Give every parser random input with cargo-fuzz, and stop at the first panic
        cmd fuzz {
            /// For each target. The default is 300
            optional --seconds seconds: u32
            /// Fuzz only these: meshes, tables, formulas, addresses, experiments or traces
            repeated parts: String
        }
        /// Write the static site as dist/tetrapole/ and dist/tetrapole.zip
        cmd dist {}
        /// Install the site, the npm package and the crate into empty folders, and solve from each
        cmd test-packages {}
    }
}

fn profile(is_release: bool) -> Profile {
    if is_release { Profile::Web } else { Profile::Quick }
}

fn check_parts(parts: &[String], known: &str) -> Result<()> {
    match parts.iter().find(|part| !known.split(", ").any(|name| name == *part)) {
        Some(part) => bail!("there is no part {part:?}: choose from {known}"),
        None => Ok(()),
    }
}

fn run(task: XtaskCmd) -> Result<()> {
    // Before the working folder changes.
    let mut inputs = Vec::new();
    if let XtaskCmd::Bench(Bench { peers, baseline, .. }) = &task {
        for (flag, path) in [("--peers", peers), ("--baseline", baseline)] {
            let Some(path) = path else { continue };
            let found = path.canonicalize();
            inputs.push((flag, found.with_context(|| format!("cannot read {}", path.display()))?));
        }
    }
    shell::enter_root()?;
    match task {
        XtaskCmd::Serve(Serve { port, release, quick, no_build }) => {
            serve::run(port, (!no_build).then(|| profile(release && !quick)))
        }
        XtaskCmd::Test(Test { release, quick }) => test::all(profile(release && !quick)),
        XtaskCmd::Build(Build { quick, parts }) => {
            check_parts(&parts, "viewer, threads, single, js, site")?;
            build::site(profile(!quick), &parts)?;
            if parts.is_empty() && !quick { build::command_line() } else { Ok(()) }
        }
        XtaskCmd::Types(Types) => build::types(),
        XtaskCmd::Lint(Lint { parts }) => {
            check_parts(&parts, "native, viewer, threads, single, js")?;
            test::lint(&parts)
        }
        XtaskCmd::Bench(Bench { parts, .. }) => {
            check_parts(
                &parts,
                "cube, meshes, thin, settings, scaling, dipoles, integrals, simulation, page, native",
            )?;
            bench::run(&inputs, &parts)
        }
        XtaskCmd::Fuzz(Fuzz { seconds, parts }) => {
            check_parts(&parts, fuzz::TARGETS)?;
            fuzz::run(seconds.unwrap_or(300), &parts)
        }
        XtaskCmd::Dist(Dist) => build::dist(),
        XtaskCmd::TestPackages(TestPackages) => test::packages(),
    }
}

fn main() -> ExitCode {
    match run(Xtask::from_env_or_exit().subcommand) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            error.chain().skip(1).for_each(|cause| eprintln!("cause: {cause}"));
            ExitCode::FAILURE
        }
    }
}
