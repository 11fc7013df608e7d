//! Fills `pkg/` and builds the command line.

use crate::setup;
use crate::shell::{Run, command, say};
use crate::toolchain::Toolchain;
use crate::wasm::{MODULES, Profile};
use anyhow::Result;

/// Builds the modules named in `parts` (all, for `site` or none) and any that were never built,
/// then bundles the JavaScript.
pub fn site(profile: Profile, parts: &[String]) -> Result<()> {
    setup::node_modules()?;
    for module in &MODULES {
        let named = parts.iter().any(|part| part == module.name || part == "site");
        if parts.is_empty() || named || !module.is_built() {
            module.build(&Toolchain::ensure()?, profile)?;
        }
    }
    say("bundling www/");
    let quick = (profile == Profile::Quick).then_some("--quick");
    command("node").arg("xtask/js/bundle.js").args(quick).run()
}

pub fn command_line() -> Result<()> {
    say("building the command line");
    command("cargo").args(["build", "--release"]).run()
}
