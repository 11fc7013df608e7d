//! Serves the app with the server of the npm package, `www/server/`.

use crate::build;
use crate::shell::command;
use crate::wasm::Profile;
use anyhow::Result;

/// Without a profile, it serves `pkg/` as it is. A quick build is repeated after each edit.
pub fn run(port: Option<u16>, profile: Option<Profile>) -> Result<()> {
    if let Some(profile) = profile {
        build::site(profile, &[])?;
    }
    let mut server = command("node");
    server.arg(if profile == Some(Profile::Quick) { "xtask/js/watch.js" } else { "pkg/cli.js" });
    if let Some(port) = port {
        server.args(["--port", &port.to_string()]);
    }
    // The server takes this process's place, so that whatever stops the one stops the other.
    #[cfg(unix)]
    return Err(std::os::unix::process::CommandExt::exec(&mut server).into());
    #[cfg(not(unix))]
    crate::shell::Run::run(&mut server)
}
