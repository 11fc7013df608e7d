//! Fills `pkg/` and builds the command line.

use crate::setup;
use crate::shell::{Run, command, say};
use crate::wasm::{self, MODULES, Profile};
use anyhow::Result;

/// Builds the modules named in `parts` (all, for `site` or none) and any that were never built,
/// then bundles the JavaScript.
pub fn site(profile: Profile, parts: &[String]) -> Result<()> {
    setup::node_modules()?;
    let named = |name| parts.is_empty() || parts.iter().any(|part| part == name || part == "site");
    let modules: Vec<_> = MODULES.iter().filter(|m| named(m.name) || !m.is_built()).collect();
    if !modules.is_empty() {
        wasm::build(&modules, profile)?;
    }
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

/// The test that compares the generated types with the Rust ones can also write them.
pub fn types() -> Result<()> {
    let test = ["test", "--lib", "generated_types_are_current"];
    command("cargo").args(test).env("TETRAPOLE_WRITE_TYPES", "1").run()
}
