//! Fills `pkg/` and builds the command line.

use crate::setup;
use crate::shell::{Run, command, say};
use crate::toolchain::Toolchain;
use crate::wasm::{MODULES, Profile};
use anyhow::Result;
use std::thread;

/// Builds the modules named in `parts` (all, for `site` or none) and any that were never built,
/// then bundles the JavaScript.
pub fn site(profile: Profile, parts: &[String]) -> Result<()> {
    setup::node_modules()?;
    let named = |name| parts.is_empty() || parts.iter().any(|part| part == name || part == "site");
    thread::scope(|scope| {
        // wasm-opt uses one core, so it runs while the next module compiles.
        let mut finishing = Vec::new();
        for module in MODULES.iter().filter(|module| named(module.name) || !module.is_built()) {
            if let Some(unfinished) = module.compile(&Toolchain::ensure()?, profile)? {
                finishing.push(scope.spawn(|| module.finish(unfinished)));
            }
        }
        finishing.into_iter().try_for_each(|job| job.join().expect("finishing does not panic"))
    })?;
    say("bundling www/");
    let quick = (profile == Profile::Quick).then_some("--quick");
    command("node").arg("xtask/js/bundle.js").args(quick).run()
}

pub fn command_line() -> Result<()> {
    say("building the command line");
    command("cargo").args(["build", "--release"]).run()
}

/// Writes the static site into `dist/`.
pub fn dist() -> Result<()> {
    site(Profile::Web, &[])?;
    command("node").arg("xtask/js/dist.js").run()
}
