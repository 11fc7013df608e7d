//! Serves the app with the server of the npm package, `www/server/`.

use crate::shell::command;
use anyhow::Result;

pub fn run(port: Option<u16>) -> Result<()> {
    let mut server = command("node");
    server.arg("pkg/cli.js");
    if let Some(port) = port {
        server.args(["--port", &port.to_string()]);
    }
    // The server takes this process's place, so that whatever stops the one stops the other.
    #[cfg(unix)]
    return Err(std::os::unix::process::CommandExt::exec(&mut server).into());
    #[cfg(not(unix))]
    crate::shell::Run::run(&mut server)
}
