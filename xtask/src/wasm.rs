//! The three WebAssembly modules that come from the one crate.

use crate::shell::{Run, node_tool, say, target_dir};
use crate::toolchain::Toolchain;
use anyhow::{Context, Result};
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;
use wasm_bindgen_cli_support::Bindgen;

const TARGET: &str = "wasm32-unknown-unknown";

/// Plain simd128, because Safari lacks relaxed SIMD.
const FLAGS: &str = "-C target-feature=+simd128";
const THREAD_FLAGS: &str = "-C target-feature=+atomics,+bulk-memory,+simd128 \
    -C link-arg=--shared-memory -C link-arg=--import-memory -C link-arg=--max-memory=4294967296 \
    -C link-arg=--export=__wasm_init_tls -C link-arg=--export=__tls_size \
    -C link-arg=--export=__tls_align -C link-arg=--export=__tls_base";

/// For a smaller download: panics without their place, and less eager inlining and unrolling. The
/// kernels are inlined by force, and `opt-level = "s"` would stop their loops from being unrolled.
const SMALLER: [&str; 5] = [
    "-Zlocation-detail=none",
    "-Cllvm-args=-inline-threshold=25",
    "-Cllvm-args=-inlinehint-threshold=100",
    "-Cllvm-args=-unroll-runtime=false",
    "-Cllvm-args=-unroll-allow-partial=false",
];

pub struct Module {
    /// The folder in `pkg/`.
    pub name: &'static str,
    /// The start of its files' names.
    stem: &'static str,
    feature: &'static str,
    rustflags: &'static str,
}

pub const MODULES: [Module; 3] = [
    Module { name: "viewer", stem: "viewer", feature: "viewer", rustflags: FLAGS },
    Module { name: "threads", stem: "solver", feature: "threads", rustflags: THREAD_FLAGS },
    Module { name: "single", stem: "solver", feature: "solver", rustflags: FLAGS },
];

#[derive(Clone, Copy, PartialEq, Hash)]
pub enum Profile {
    /// Incremental and lightly optimised: for development.
    Quick,
    /// What ships.
    Web,
}

impl Profile {
    fn name(self) -> &'static str {
        match self {
            Self::Quick => "quick",
            Self::Web => "web",
        }
    }
}

/// A module in `pkg/` that is bound, but neither optimised nor stamped.
pub struct Unfinished {
    profile: Profile,
    digest: String,
}

impl Module {
    pub fn is_built(&self) -> bool {
        self.stamp().is_file() && self.binary().is_file()
    }

    /// Compiles and binds the module. Returns what is left to do, unless the input is unchanged.
    pub fn compile(&self, toolchain: &Toolchain, profile: Profile) -> Result<Option<Unfinished>> {
        say(format!("building pkg/{} ({})", self.name, profile.name()));
        let mut cargo = self.cargo(toolchain, "rustc", profile)?;
        cargo.args(["--crate-type", "cdylib"]);
        if profile == Profile::Web {
            cargo.arg("--").args(SMALLER);
        }
        cargo.run()?;
        let compiled = wasm_dir().join(TARGET).join(profile.name()).join("tetrapole.wasm");

        let mut hasher = DefaultHasher::new();
        (fs::read(&compiled)?, profile, include_str!("wasm.rs")).hash(&mut hasher);
        let digest = format!("{:x}", hasher.finish());
        if self.is_built() && fs::read_to_string(self.stamp())? == digest {
            return Ok(None);
        }
        if self.folder().exists() {
            fs::remove_dir_all(self.folder())?;
        }
        self.bind(&compiled, profile).context("wasm-bindgen failed")?;
        Ok(Some(Unfinished { profile, digest }))
    }

    pub fn finish(&self, Unfinished { profile, digest }: Unfinished) -> Result<()> {
        if profile == Profile::Web {
            self.optimise(&digest)?;
        }
        Ok(fs::write(self.stamp(), digest)?)
    }

    /// wasm-opt is slow, so its last result outlives a quick build in `pkg/`.
    fn optimise(&self, digest: &str) -> Result<()> {
        let folder = wasm_dir().join("optimised").join(self.name);
        let optimised = folder.join(digest);
        if !optimised.is_file() {
            say(format!("optimising pkg/{}", self.name));
            if folder.exists() {
                fs::remove_dir_all(&folder)?;
            }
            fs::create_dir_all(&folder)?;
            let partial = folder.join("partial");
            // Inlining a kernel into its one caller would keep browsers from optimising it early.
            let flags = ["-O1", "--one-caller-inline-max-function-size=0"];
            node_tool("wasm-opt").args(flags).arg(self.binary()).arg("-o").arg(&partial).run()?;
            fs::rename(partial, &optimised)?;
        }
        fs::copy(optimised, self.binary())?;
        Ok(())
    }

    pub fn clippy(&self, toolchain: &Toolchain) -> Result<()> {
        say(format!("clippy for pkg/{}", self.name));
        self.cargo(toolchain, "clippy", Profile::Quick)?.args(["--", "-D", "warnings"]).run()
    }

    fn cargo(&self, toolchain: &Toolchain, subcommand: &str, profile: Profile) -> Result<Command> {
        let mut cargo = toolchain.cargo()?;
        cargo
            .args([subcommand, "--lib", "--no-default-features", "--features", self.feature])
            .args(["--profile", profile.name(), "--target", TARGET])
            .args(["-Z", "build-std=panic_abort,std"])
            .env("CARGO_TARGET_DIR", wasm_dir())
            .env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS", self.rustflags)
            // Either would replace the flags above.
            .env_remove("RUSTFLAGS")
            .env_remove("CARGO_ENCODED_RUSTFLAGS")
            // Keeps a cdylib per feature set. Without it each module evicts the one before.
            .env("__CARGO_DEFAULT_LIB_METADATA", "tetrapole");
        Ok(cargo)
    }

    fn bind(&self, compiled: &Path, profile: Profile) -> Result<()> {
        Bindgen::new()
            .input_path(compiled)
            .out_name(self.stem)
            .web(true)?
            .typescript(true)
            // The glue is bundled into another folder, so www/runtime passes the address.
            .omit_default_module_path(true)
            .remove_name_section(profile == Profile::Web)
            .remove_producers_section(true)
            .generate(self.folder())
    }

    fn folder(&self) -> PathBuf {
        Path::new("pkg").join(self.name)
    }

    fn binary(&self) -> PathBuf {
        self.folder().join(format!("{}_bg.wasm", self.stem))
    }

    /// Holds a digest of what the folder was made from.
    fn stamp(&self) -> PathBuf {
        self.folder().join(".input")
    }
}

/// Apart from native builds, which may use another compiler.
fn wasm_dir() -> PathBuf {
    target_dir().join("wasm")
}
