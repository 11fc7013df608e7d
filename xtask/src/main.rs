//! Set-up, build, serve, test and benchmark: `cargo xtask --help`.

mod bench; // the figures that the docs quote
mod build; // pkg/ and the command line
mod serve; // the app on loopback
mod setup; // installing what is missing
mod shell; // running other programs
mod test; // every check
mod toolchain; // a compiler for the browser
mod wasm; // the WebAssembly modules

use anyhow::Result;
use clap::{Args, Parser};
use std::path::PathBuf;
use std::process::ExitCode;
use wasm::Profile;

/// Builds, serves and tests Tetrapole. Each task installs what it lacks, and says so.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Fill pkg/ and build target/release/tetrapole
    Build {
        #[command(flatten)]
        speed: Speed,
        /// Build only these parts of pkg/, and no command line
        #[arg(value_parser = ["viewer", "threads", "single", "js", "site"])]
        parts: Vec<String>,
    },
    /// Build the app and serve it on loopback
    Serve {
        /// [default: 8080, or the next that is free]
        #[arg(long)]
        port: Option<u16>,
        #[command(flatten)]
        speed: Speed,
        /// Serve pkg/ as it is
        #[arg(long)]
        no_build: bool,
    },
    /// Run formatters, linters, type checks, native tests and browser tests
    Test {
        #[command(flatten)]
        speed: Speed,
    },
    /// Measure speed, memory and accuracy, in Chromium and natively
    Bench {
        /// Other solvers' times on this machine, as JSON lines, for the ratios
        #[arg(long, value_name = "FILE", value_parser = |path: &str| std::fs::canonicalize(path))]
        peers: Option<PathBuf>,
        /// Measure only these parts
        #[arg(value_parser = ["cube", "meshes", "settings", "scaling", "dipoles", "page", "native"])]
        parts: Vec<String>,
    },
    /// Write the static site as dist/tetrapole/ and dist/tetrapole.zip
    Dist,
    /// Install the site, the npm package and the crate into empty folders, and solve from each
    TestPackages,
    /// Run formatters and linters only
    Lint {
        /// Lint only these parts
        #[arg(value_parser = ["native", "viewer", "threads", "single", "js"])]
        parts: Vec<String>,
    },
}

#[derive(Args)]
struct Speed {
    /// Build incrementally, with little optimisation and no command line
    #[arg(long)]
    quick: bool,
}

impl Speed {
    fn profile(&self) -> Profile {
        if self.quick { Profile::Quick } else { Profile::Web }
    }
}

fn run(task: Task) -> Result<()> {
    shell::enter_root()?;
    match task {
        Task::Build { speed, parts } => {
            build::site(speed.profile(), &parts)?;
            if parts.is_empty() && !speed.quick {
                build::command_line()?;
            }
            Ok(())
        }
        Task::Serve { port, speed, no_build } => {
            if !no_build {
                build::site(speed.profile(), &[])?;
            }
            serve::run(port)
        }
        Task::Test { speed } => test::all(speed.profile()),
        Task::Bench { peers, parts } => bench::run(peers.as_deref(), &parts),
        Task::Dist => build::dist(),
        Task::TestPackages => test::packages(),
        Task::Lint { parts } => test::lint(&parts),
    }
}

fn main() -> ExitCode {
    match run(Task::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            error.chain().skip(1).for_each(|cause| eprintln!("cause: {cause}"));
            ExitCode::FAILURE
        }
    }
}
