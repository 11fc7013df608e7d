//! The benchmark itself is TypeScript, in `bench/`, since it times the browser build.

use crate::shell::{Run, command, node_tool, say, target_dir};
use crate::wasm::Profile;
use crate::{build, setup};
use anyhow::Result;
use std::path::PathBuf;

/// Inside `node_modules`, so that the bundles find their packages.
const WORK: &str = "node_modules/.cache/bench";

/// Runs the named parts; with none named, all. `inputs` are flags for the benchmark, with their paths.
pub fn run(inputs: &[(&str, PathBuf)], parts: &[String]) -> Result<()> {
    setup::browsers()?;
    build::site(Profile::Web, &[])?;
    if parts.is_empty()
        || parts.iter().any(|part| ["native", "cube", "simulation"].contains(&&**part))
    {
        build::command_line()?;
    }
    let flags = ["--bundle", "--log-level=warning", &format!("--outdir={WORK}")];
    node_tool("esbuild").arg("bench/in-page.ts").args(flags).run()?;
    let for_node = ["--platform=node", "--format=esm", "--packages=external"];
    let module = "--out-extension:.js=.mjs";
    node_tool("esbuild").arg("bench/main.ts").args(flags).args(for_node).arg(module).run()?;

    say("measuring; keep the machine idle");
    let mut node = command("node");
    node.arg(format!("{WORK}/main.mjs")).args(parts);
    node.arg("--program").arg(target_dir().join("release").join("tetrapole"));
    for (flag, path) in inputs {
        node.arg(flag).arg(path);
    }
    node.run()
}
