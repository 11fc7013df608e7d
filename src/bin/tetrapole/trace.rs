use std::path::{Path, PathBuf};

use tetrapole::io;
use tetrapole::trace::{Trace, Work};

use crate::failure::Failure;
use crate::files;
use crate::flags::{self, BodyFlags, MagnetFlags, SolverFlags};
use crate::terminal::{self, count};

#[derive(clap::Args)]
pub struct Args {
    /// Where to write the trace [default: standard output]
    #[arg(long, value_name = "FILE.json")]
    out: Option<PathBuf>,
    #[command(flatten)]
    body: BodyFlags,
    #[command(flatten)]
    magnet: MagnetFlags,
    #[command(flatten)]
    solver: SolverFlags,
}

pub fn run(Args { out, body, magnet, solver }: &Args) -> Result<(), Failure> {
    if let Some(path) = out {
        files::check_output(path, &flags::inputs(body, magnet))?;
    }
    let (mut session, experiment) = flags::experiment(body, magnet, solver)?;
    if !experiment.method().has_tree() {
        return Err(Failure::flags("only the FMMs traverse a tree: use --method tet or dipole"));
    }
    let trace = Trace::of(&session.decide(&experiment)?);
    match out {
        Some(path) => files::write(&[(path, trace.write())])?,
        None => terminal::print(&trace.write())?,
    }
    terminal::say(&format!("Traced {}.", describe(&trace)));
    Ok(())
}

pub fn read(path: &Path) -> Result<Trace, Failure> {
    let text = io::text(&files::read(path)?)?;
    Trace::read(&text).map_err(|cause| Failure::Input(format!("{}: {cause}", path.display())))
}

pub fn describe(trace: &Trace) -> String {
    let Work { points, cells, m2l_pairs, p2p_pairs, .. } = trace.work();
    let [points, cells, far, near] = [points, cells, m2l_pairs, p2p_pairs].map(count);
    format!(
        "{points} points, {cells} cells, {far} far and {near} near pairs, theta {}",
        trace.theta
    )
}
