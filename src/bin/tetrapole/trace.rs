use std::path::{Path, PathBuf};

use tetrapole::io;
use tetrapole::trace::{Step, Trace, Work};

use crate::failure::Failure;
use crate::files;
use crate::flags::{self, BodyFlags, MagnetFlags, SolverFlags};
use crate::terminal::{self, count};

#[derive(clap::Args)]
pub struct Args {
    /// Where to write the trace [default: standard output]
    #[arg(long, value_name = "FILE.json")]
    out: Option<PathBuf>,
    /// Also write every decision in order, which takes version 2 of the format
    #[arg(long)]
    steps: bool,
    #[command(flatten)]
    body: BodyFlags,
    #[command(flatten)]
    magnet: MagnetFlags,
    #[command(flatten)]
    solver: SolverFlags,
}

pub fn run(Args { out, steps, body, magnet, solver }: &Args) -> Result<(), Failure> {
    if let Some(path) = out {
        files::check_output(path, &flags::inputs(body, magnet))?;
    }
    let flags::Described { mut session, experiment, .. } =
        flags::describe(body, magnet, solver, vec![])?;
    if !experiment.method().has_tree() {
        return Err(Failure::flags("only the FMMs traverse a tree: use --method tet or dipole"));
    }
    let decisions = session.decide(&experiment)?;
    let mut trace = Trace::of(&decisions);
    if *steps {
        trace.steps =
            decisions.traversal().map(|step| Step::new(step.pair, step.decision)).collect();
    }
    match out {
        Some(path) => files::write(&[(path, trace.write())])?,
        None => terminal::print(&trace.write())?,
    }
    terminal::say(&format!("Traced {}.", describe(&trace)));
    Ok(())
}

pub fn read(path: &Path) -> Result<Trace, Failure> {
    let text = io::text(&tetrapole::io::read_path(path)?)?;
    Trace::read(&text).map_err(|cause| Failure::Input(format!("{}: {cause}", path.display())))
}

pub fn describe(trace: &Trace) -> String {
    let Work { points, cells, m2l_pairs, p2p_pairs, .. } = trace.work();
    let [points, cells, far, near] = [points, cells, m2l_pairs, p2p_pairs].map(count);
    let points = match [trace.targets(), trace.sources()].map(|side| count(side.len())) {
        [targets, sources] if trace.has_two_trees() => {
            format!("{targets} targets, {sources} sources")
        }
        _ => format!("{points} points"),
    };
    let theta = trace.theta.map(|theta| format!(", theta {theta}")).unwrap_or_default();
    format!("{points}, {cells} cells, {far} far and {near} near pairs{theta}")
}
