//! Running other programs from the project's root.

use anyhow::{Context, Result, ensure};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, thread};

/// Makes the project's root the working folder; every path in the tasks is relative to it.
pub fn enter_root() -> Result<()> {
    // Read when run, not when compiled, so that a target folder can serve several checkouts.
    let xtask = env::var_os("CARGO_MANIFEST_DIR").context("run this as `cargo xtask`")?;
    let root = Path::new(&xtask).parent().context("xtask has no parent folder")?;
    Ok(env::set_current_dir(root)?)
}

/// Cargo's target folder.
pub fn target_dir() -> PathBuf {
    env::var_os("CARGO_TARGET_DIR").map_or_else(|| "target".into(), PathBuf::from)
}

/// Announces a step on standard error.
pub fn say(step: impl AsRef<str>) {
    eprintln!("xtask: {}", step.as_ref());
}

/// A command that does not inherit what `cargo run` says about xtask's own package. Build scripts
/// watch those variables, and would rerun whenever cargo is next called by hand.
pub fn command(program: impl AsRef<OsStr>) -> Command {
    let program = program.as_ref();
    let mut command = Command::new(find(program).unwrap_or_else(|| program.into()));
    for (name, _) in env::vars_os() {
        let text = name.to_string_lossy();
        if text.starts_with("CARGO_PKG_") || text.starts_with("CARGO_MANIFEST_") {
            command.env_remove(name);
        }
    }
    command
}

/// A tool from `node_modules`.
pub fn node_tool(name: &str) -> Command {
    command(Path::new(".").join("node_modules").join(".bin").join(name))
}

/// Where a program is, on PATH or by its own path.
pub fn find(program: impl AsRef<Path>) -> Option<PathBuf> {
    let program = program.as_ref();
    let endings: &[&str] = if cfg!(windows) { &["exe", "cmd"] } else { &[""] };
    let folders = match program.components().count() {
        1 => env::split_paths(&env::var_os("PATH")?).collect(),
        _ => vec![PathBuf::new()],
    };
    folders
        .iter()
        .flat_map(|folder| endings.iter().map(|end| folder.join(program).with_added_extension(end)))
        .find(|path| path.is_file())
}

/// Runs each job on a thread of its own, waits for all, and returns the first failure.
pub fn side_by_side(jobs: &[&(dyn Fn() -> Result<()> + Sync)]) -> Result<()> {
    thread::scope(|scope| {
        let running: Vec<_> = jobs.iter().map(|job| scope.spawn(job)).collect();
        running.into_iter().try_for_each(|job| job.join().expect("a job does not panic"))
    })
}

pub trait Run {
    /// Runs to the end with the user's terminal, and fails unless the program succeeds.
    fn run(&mut self) -> Result<()>;
    /// The trimmed output of a program that succeeds.
    fn read(&mut self) -> Option<String>;
}

impl Run for Command {
    fn run(&mut self) -> Result<()> {
        let words = std::iter::once(self.get_program()).chain(self.get_args());
        let line = words.map(OsStr::to_string_lossy).collect::<Vec<_>>().join(" ");
        let status = self.status().with_context(|| format!("could not start `{line}`"))?;
        ensure!(status.success(), "`{line}` failed ({status})");
        Ok(())
    }

    fn read(&mut self) -> Option<String> {
        let output = self.stdin(Stdio::null()).output().ok()?;
        output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
    }
}
