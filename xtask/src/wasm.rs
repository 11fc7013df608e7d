//! The three WebAssembly modules that come from the one crate.

use crate::shell::{Run, command, find, node_tool, say, side_by_side, target_dir};
use crate::toolchain::Toolchain;
use anyhow::Result;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;

const TARGET: &str = "wasm32-unknown-unknown";

/// The modules use plain simd128, because Safari lacks relaxed SIMD. The threaded module gets a twin
/// with relaxed SIMD from `bindgen/fuse.rs`.
const WITHOUT_ATOMICS: &str = "-Ctarget-feature=+simd128";
const WITH_ATOMICS: &str = "-Ctarget-feature=+atomics,+bulk-memory,+simd128";

/// Lightly optimised libraries would leave their many tiny generic functions for our crate to inline,
/// again at every use.
const INLINE_EARLY: &str = "-Zinline-mir";

const SHARED_MEMORY: [&str; 7] = [
    "-Clink-arg=--shared-memory",
    "-Clink-arg=--import-memory",
    "-Clink-arg=--max-memory=4294967296",
    "-Clink-arg=--export=__wasm_init_tls",
    "-Clink-arg=--export=__tls_size",
    "-Clink-arg=--export=__tls_align",
    "-Clink-arg=--export=__tls_base",
];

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
    has_threads: bool,
}

pub const MODULES: [Module; 3] = [
    Module { name: "viewer", stem: "viewer", feature: "viewer", has_threads: false },
    Module { name: "threads", stem: "solver", feature: "threads", has_threads: true },
    Module { name: "single", stem: "solver", feature: "solver", has_threads: false },
];

#[derive(Clone, Copy, PartialEq, Hash)]
pub enum Profile {
    /// Compiled once and incrementally. Every module holds the whole crate, so it is large.
    Quick,
    /// What ships: each module is compiled by itself, with only its own feature.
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

/// Brings the modules' folders in `pkg/` up to date.
pub fn build(modules: &[&Module], profile: Profile) -> Result<()> {
    let toolchain = Toolchain::ensure()?;
    let compile_all = || modules.iter().try_for_each(|module| module.compile(&toolchain, profile));
    side_by_side(&[&compile_all, &build_bindgen])?;
    let (threaded, plain): (Vec<&Module>, _) = modules.iter().partition(|m| m.has_threads);
    let install = |modules: &[&Module]| modules.iter().try_for_each(|m| m.install(profile));
    side_by_side(&[&|| install(&threaded), &|| install(&plain)])
}

fn build_bindgen() -> Result<()> {
    let which = ["--profile=tool", "--package=xtask-bindgen", "--example=bindgen"];
    // At low priority it takes the core that the modules leave idle now and then.
    let mut cargo = command(find("nice").unwrap_or("cargo".into()));
    cargo.args(find("nice").map(|_| "cargo")).args(["build", "--quiet"]).args(which).run()
}

impl Module {
    pub fn is_built(&self) -> bool {
        self.stamp().is_file() && self.binary().is_file()
    }

    /// Leaves the linker's output at [`Self::linked`].
    fn compile(&self, toolchain: &Toolchain, profile: Profile) -> Result<()> {
        say(format!("building pkg/{} ({})", self.name, profile.name()));
        let mut cargo = self.cargo_rustc(toolchain, profile)?;
        cargo.arg("--crate-type=cdylib");
        let output = match profile {
            Profile::Quick => {
                cargo.args(["--package=xtask-module", "--"]);
                "xtask_module.wasm"
            }
            Profile::Web => {
                cargo.args(self.own_feature()).arg("--").args(SMALLER);
                "tetrapole.wasm"
            }
        };
        cargo.args(SHARED_MEMORY.iter().filter(|_| self.has_threads)).run()?;
        fs::copy(output_dir(profile).join(output), self.linked(profile))?;
        Ok(())
    }

    /// Copies the module and its JavaScript glue into `pkg/`, unless they are there already.
    fn install(&self, profile: Profile) -> Result<()> {
        let mut hasher = DefaultHasher::new();
        let recipe = [
            include_str!("wasm.rs"),
            include_str!("../bindgen/bindgen.rs"),
            include_str!("../bindgen/fuse.rs"),
        ];
        (fs::read(self.linked(profile))?, profile, recipe).hash(&mut hasher);
        let digest = format!("{:x}", hasher.finish());
        if self.is_built() && fs::read_to_string(self.stamp())? == digest {
            return Ok(());
        }
        let bound = self.bind(profile, &digest)?;
        if self.folder().exists() {
            fs::remove_dir_all(self.folder())?;
        }
        copy_folder(&bound, &self.folder())?;
        fs::rename(self.folder().join("module.js"), self.file(".js"))?;
        fs::rename(self.folder().join("module.d.ts"), self.file(".d.ts"))?;
        fs::rename(self.folder().join("module_bg.wasm"), self.binary())?;
        Ok(fs::write(self.stamp(), digest)?)
    }

    /// Runs wasm-bindgen, and wasm-opt for what ships. Both are slow, so their last result is
    /// kept: a quick build's two modules without threads share it.
    fn bind(&self, profile: Profile, digest: &str) -> Result<PathBuf> {
        let kind = if profile == Profile::Quick && !self.has_threads { "plain" } else { self.name };
        let cache = output_dir(profile).join("bound").join(kind);
        let (partial, bound) = (cache.join("partial"), cache.join(digest));
        if bound.is_dir() {
            return Ok(bound);
        }
        if cache.exists() {
            fs::remove_dir_all(&cache)?;
        }
        let bindgen = target_dir().join("tool").join("examples").join("bindgen");
        command(bindgen)
            .arg(self.linked(profile))
            .arg(&partial)
            .arg("module")
            .args(self.has_threads.then_some("fused"))
            .run()?;
        if profile == Profile::Web {
            say(format!("optimising pkg/{}", self.name));
            // Inlining a kernel into its one caller would keep browsers from optimising it early.
            let flags = ["-O1", "--one-caller-inline-max-function-size=0"];
            let optimise = |name: &str, feature: Option<&str>| {
                let binary = partial.join(name);
                node_tool("wasm-opt")
                    .args(flags)
                    .args(feature)
                    .arg(&binary)
                    .arg("-o")
                    .arg(&binary)
                    .run()
            };
            optimise("module_bg.wasm", None)?;
            if self.has_threads {
                optimise("fused.wasm", Some("--enable-relaxed-simd"))?;
            }
        }
        fs::rename(partial, &bound)?;
        Ok(bound)
    }

    /// Lints the module's own feature set, against the libraries that a quick build has compiled.
    pub fn clippy(&self, toolchain: &Toolchain) -> Result<()> {
        say(format!("clippy for pkg/{}", self.name));
        let mut cargo = self.cargo_rustc(toolchain, Profile::Quick)?;
        cargo.env("RUSTC_WORKSPACE_WRAPPER", toolchain.clippy_driver());
        cargo.args(self.own_feature()).args(["--", "-Zno-codegen", "-Dwarnings"]).run()
    }

    fn cargo_rustc(&self, toolchain: &Toolchain, profile: Profile) -> Result<Command> {
        // Atomics also work on memory that is not shared, so a quick build needs only one `std`.
        let rustflags = match profile {
            Profile::Quick => format!("{WITH_ATOMICS} {INLINE_EARLY}"),
            Profile::Web if self.has_threads => WITH_ATOMICS.into(),
            Profile::Web => WITHOUT_ATOMICS.into(),
        };
        let mut cargo = toolchain.cargo()?;
        cargo
            .args(["rustc", "--lib", "--profile", profile.name(), "--target", TARGET])
            // No features, since backtraces and unwinding do not work here anyway.
            .args(["-Zbuild-std=panic_abort,std", "-Zbuild-std-features="])
            .env("CARGO_TARGET_DIR", wasm_dir())
            .env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS", rustflags)
            // Either would replace the flags above.
            .env_remove("RUSTFLAGS")
            .env_remove("CARGO_ENCODED_RUSTFLAGS")
            // Keeps a cdylib per set of flags. Without it each module evicts the one before.
            .env("__CARGO_DEFAULT_LIB_METADATA", "tetrapole");
        Ok(cargo)
    }

    fn own_feature(&self) -> [&str; 3] {
        ["--no-default-features", "--features", self.feature]
    }

    fn linked(&self, profile: Profile) -> PathBuf {
        output_dir(profile).join(format!("{}.linked", self.name))
    }

    fn folder(&self) -> PathBuf {
        Path::new("pkg").join(self.name)
    }

    fn file(&self, ending: &str) -> PathBuf {
        self.folder().join(format!("{}{ending}", self.stem))
    }

    fn binary(&self) -> PathBuf {
        self.file("_bg.wasm")
    }

    /// Holds a digest of what the folder was made from.
    fn stamp(&self) -> PathBuf {
        self.folder().join(".input")
    }
}

/// WebAssembly has a target folder of its own, since native builds may use another compiler.
fn wasm_dir() -> PathBuf {
    target_dir().join("wasm")
}

fn output_dir(profile: Profile) -> PathBuf {
    wasm_dir().join(TARGET).join(profile.name())
}

fn copy_folder(from: &Path, to: &Path) -> Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        if entry.file_type()?.is_dir() {
            copy_folder(&entry.path(), &to.join(entry.file_name()))?;
        } else {
            fs::copy(entry.path(), to.join(entry.file_name()))?;
        }
    }
    Ok(())
}
