//! Installs what is missing, and says so.

use crate::shell::{Run, command, find, say};
use anyhow::{Context, Result, ensure};
use std::fs;

const OLDEST_NODE: u32 = 20;

/// Runs `npm ci` unless `node_modules` was installed from the present lock file.
pub fn node_modules() -> Result<()> {
    let remedy = format!("install Node {OLDEST_NODE} or later from https://nodejs.org");
    let version = command("node").arg("--version").read();
    let version = version.with_context(|| format!("node is not on PATH; {remedy}"))?;
    let major = version.trim_start_matches('v').split('.').next().and_then(|n| n.parse().ok());
    ensure!(major >= Some(OLDEST_NODE), "Node {version} is too old; {remedy}");

    const STAMP: &str = "node_modules/.installed-lock.json";
    let lock = fs::read("package-lock.json")?;
    if fs::read(STAMP).ok().as_ref() != Some(&lock) {
        say("installing the JavaScript packages: npm ci");
        // Without scripts, since this package's own `prepare` script calls xtask.
        let flags = ["--ignore-scripts", "--include=dev", "--no-audit", "--no-fund"];
        // Called from that script, npm would inherit the flags of the npm that runs it.
        let own_flags = ["--prefix=.", "--global=false", "--dry-run=false"];
        command("npm").arg("ci").args(flags).args(own_flags).run()?;
        fs::write(STAMP, lock)?;
    }
    Ok(())
}

/// Makes sure of rustfmt and clippy.
pub fn linters() -> Result<()> {
    for (subcommand, component) in [("fmt", "rustfmt"), ("clippy", "clippy")] {
        if command("cargo").args([subcommand, "--version"]).read().is_none() {
            say(format!("installing {component}: rustup component add {component}"));
            let added = command("rustup").args(["component", "add", component]).run();
            added
                .with_context(|| format!("the tests need {component}; install it for your Rust"))?;
        }
    }
    Ok(())
}

/// Makes sure of Chromium and Firefox, and that `node_modules` can drive them.
pub fn browsers() -> Result<()> {
    node_modules()?;
    let found = command("node").arg("xtask/js/browsers.js").read().unwrap_or_default();
    let has = |browser: &str| found.lines().any(|line| line.starts_with(browser));
    let mut packages = Vec::new();
    if !has("CHROMIUM") {
        packages.extend(["chromium", "fonts-dejavu-core"]);
    }
    if !has("FIREFOX") {
        packages.extend(["firefox-esr", "libgl1-mesa-dri", "libegl1", "libgl1"]);
    }
    // Firefox has WebGL2 only on a display.
    if cfg!(target_os = "linux") && find("Xvfb").is_none() {
        packages.extend(["xvfb", "xauth"]);
    }
    if packages.is_empty() {
        return Ok(());
    }
    apt_install(&packages).context(
        "the browser tests need Chromium and Firefox, and Xvfb on Linux; install them, or set \
         CHROMIUM and FIREFOX to the browsers' paths",
    )
}

/// Installs Debian packages, as root or through sudo.
pub fn apt_install(packages: &[&str]) -> Result<()> {
    let list = packages.join(" ");
    ensure!(find("apt-get").is_some(), "there is no apt-get to install {list} with");
    say(format!("installing Debian packages: apt-get install {list}"));
    let is_root = command("id").arg("-u").read().as_deref() == Some("0");
    let apt_get = || {
        let mut apt_get = command(if is_root { "env" } else { "sudo" });
        apt_get.args(["DEBIAN_FRONTEND=noninteractive", "apt-get", "-q"]);
        apt_get
    };
    // One unreachable source fails the update, yet the packages may well come from another.
    if let Err(error) = apt_get().arg("update").run() {
        say(format!("{error}; going on with the package lists at hand"));
    }
    apt_get().args(["install", "--yes", "--no-install-recommends"]).args(packages).run()
}
