//! Formatters, linters, type checks, native tests and browser tests.

use crate::shell::{Run, command, node_tool, say, target_dir};
use crate::toolchain::Toolchain;
use crate::wasm::{MODULES, Profile};
use crate::{build, setup};
use anyhow::Result;

pub fn all(profile: Profile) -> Result<()> {
    setup::browsers()?;
    build::site(profile, &[])?;
    lint(&[])?;
    // After the build, which writes the types of the modules' exports.
    say("type check");
    node_tool("tsc").run()?;
    node_tool("tsc").args(["--project", "www/runtime/offline"]).run()?;
    // This also builds the command line, with which a browser test compares.
    say("native tests");
    command("cargo").arg("test").run()?;
    say("unit tests and browser tests");
    node_tool("playwright").arg("test").run()?;
    say("all checks passed");
    Ok(())
}

pub fn packages() -> Result<()> {
    setup::browsers()?;
    build::dist()?;
    node_tool("playwright")
        .args(["test", "--config", "tests/packages"])
        // The installs compile the crate anew, but not its dependencies.
        .env("CARGO_TARGET_DIR", std::path::absolute(target_dir())?)
        .run()
}

/// Lints the named parts; with none named, everything.
pub fn lint(parts: &[String]) -> Result<()> {
    let wanted = |name: &str| parts.is_empty() || parts.iter().any(|part| part == name);
    if wanted("js") {
        setup::node_modules()?;
        say("Biome");
        node_tool("biome").args(["check", "--error-on-warnings"]).run()?;
    }
    if wanted("native") {
        setup::linters()?;
        say("rustfmt and clippy");
        command("cargo").args(["fmt", "--all", "--check"]).run()?;
        let everything = ["clippy", "--workspace", "--all-targets", "--", "-D", "warnings"];
        command("cargo").args(everything).run()?;
    }
    for module in MODULES.iter().filter(|module| wanted(module.name)) {
        module.clippy(&Toolchain::ensure()?)?;
    }
    Ok(())
}
