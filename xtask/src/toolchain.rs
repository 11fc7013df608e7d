//! A Rust compiler that can build for the browser. Threads need `std` rebuilt with atomics, so it
//! must come with its sources.

use crate::setup;
use crate::shell::{Run, command, find, say};
use anyhow::{Context, Result};
use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

const DEBIAN_PACKAGES: [&str; 4] = ["rustc-web", "cargo-web", "rust-web-src", "rust-web-clippy"];

pub struct Toolchain {
    /// Holds cargo, rustc and clippy.
    bin: PathBuf,
    linker: PathBuf,
}

impl Toolchain {
    /// Uses sources that are present, else asks rustup for them, else installs Debian's compiler.
    pub fn ensure() -> Result<Self> {
        let own = sysroot("rustc").context("rustc is not on PATH; see https://rustup.rs")?;
        let present = || {
            [Some(own.clone()), debian_sysroot()].into_iter().flatten().find(|root| has_std(root))
        };
        if present().is_none() && find("rustup").is_some() {
            say("installing the standard library's sources: rustup component add rust-src");
            if command("rustup").args(["component", "add", "rust-src"]).run().is_err() {
                say("rustup could not get them; trying Debian's compiler instead");
            }
        }
        const REMEDY: &str = "building for the browser needs the sources of Rust's standard \
            library; get them with `rustup component add rust-src`";
        if present().is_none() {
            setup::apt_install(&DEBIAN_PACKAGES).context(REMEDY)?;
        }
        let chosen = present().context(REMEDY)?;
        Ok(Self { bin: chosen.join("bin"), linker: linker(&[&chosen, &own])? })
    }

    /// This toolchain's cargo, allowed to rebuild `std`.
    pub fn cargo(&self) -> Result<Command> {
        // First on PATH, or cargo would pick the clippy of a toolchain without sources.
        let path = env::var_os("PATH").unwrap_or_default();
        let path = env::join_paths([self.bin.clone()].into_iter().chain(env::split_paths(&path)))?;
        let mut cargo = command(self.bin.join("cargo"));
        cargo
            .env("PATH", path)
            .env("RUSTC", self.bin.join("rustc"))
            .env("RUSTC_BOOTSTRAP", "1")
            .env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", &self.linker)
            .env_remove("CARGO");
        Ok(cargo)
    }

    /// The compiler with clippy's lints built in.
    pub fn clippy_driver(&self) -> PathBuf {
        self.bin.join("clippy-driver")
    }
}

fn sysroot(rustc: &str) -> Option<PathBuf> {
    command(rustc).args(["--print", "sysroot"]).read().map(PathBuf::from)
}

fn debian_sysroot() -> Option<PathBuf> {
    let files = command("dpkg").args(["-L", "rustc-web"]).read()?;
    sysroot(files.lines().find(|file| file.ends_with("bin/rustc"))?)
}

fn has_std(sysroot: &Path) -> bool {
    sysroot.join("lib/rustlib/src/rust/library/std").is_dir()
}

/// Debian's compiler ships no linker for WebAssembly; rustup's does.
fn linker(sysroots: &[&Path]) -> Result<PathBuf> {
    let host = command("rustc").args(["--print", "host-tuple"]).read().unwrap_or_default();
    let bundled = |root: &&Path| find(root.join("lib/rustlib").join(&host).join("bin/rust-lld"));
    let present = || sysroots.iter().find_map(bundled).or_else(|| find("wasm-ld"));
    const REMEDY: &str = "no linker for WebAssembly; install LLVM's lld, or Rust from rustup";
    if present().is_none() {
        setup::apt_install(&["lld"]).context(REMEDY)?;
    }
    present().context(REMEDY)
}
