use std::path::PathBuf;

use tetrapole::catalog::number;
use tetrapole::experiment::words;
use tetrapole::sweep::{Row, Sweep};

use crate::failure::Failure;
use crate::flags::{self, BodyFlags, Described, MagnetFlags, SolverFlags};
use crate::{files, plot, solve, terminal};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    body: BodyFlags,
    #[command(flatten)]
    magnet: MagnetFlags,
    #[command(flatten)]
    solver: SolverFlags,
    #[command(flatten)]
    sweep: SweepFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Sweep")]
struct SweepFlags {
    /// Such as resolution=4:16:4, diameter=50:100:6 or top.gap=1:20:10. An unknown key lists all
    #[arg(long, value_name = "KEY=FROM:TO:STEPS")]
    vary: String,
    /// Also give the demagnetizing factors
    #[arg(long)]
    tensor: bool,
    /// Also give H at this point, in the body's unit
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true)]
    probe: Option<String>,
    /// Write the table here, and not to standard output
    #[arg(long, value_name = "FILE.csv")]
    out: Option<PathBuf>,
    /// Draw the energy, the forces and whatever else was asked for
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
}

impl SweepFlags {
    fn sweep(&self) -> Result<Sweep, Failure> {
        let probe = self.probe.as_deref().map(words::vector).transpose();
        let probe = probe.map_err(|remedy| Failure::flags(format!("--probe: {remedy}")))?;
        let parse = || {
            let (key, range) = self.vary.rsplit_once('=')?;
            let [from, to, steps] = range.split(':').collect::<Vec<_>>()[..] else { return None };
            let (from, to, steps) = (from.parse().ok()?, to.parse().ok()?, steps.parse().ok()?);
            Some(Sweep { key: key.into(), from, to, steps, tensor: self.tensor, probe })
        };
        let usage = "use KEY=FROM:TO:STEPS, as in resolution=4:16:4";
        parse().ok_or_else(|| Failure::flags(format!("--vary is {:?}: {usage}", self.vary)))
    }
}

pub fn run(Args { body, magnet, solver, sweep: flags }: &Args) -> Result<(), Failure> {
    let (sweep, mut taken) = (flags.sweep()?, flags::inputs(body, magnet));
    if flags.out.is_some() && flags.out == flags.plot {
        return Err(Failure::flags("--out and --plot name one file: give each its own"));
    }
    for path in flags.out.iter().chain(&flags.plot) {
        files::check_output(path, &taken)?;
        taken.push(path.clone());
    }
    let Described { mut session, experiment, .. } = flags::describe(body, magnet, solver, vec![])?;
    let values = sweep.values(&experiment).map_err(Failure::flags)?;

    let mut rows: Vec<Row> = Vec::new();
    let outcome = terminal::with_progress(|progress| {
        values.iter().try_for_each(|&value| {
            let done = rows.len() as f64 / values.len() as f64;
            let row =
                sweep.row(&experiment, value, &mut session, &mut |stage, _| progress(stage, done));
            row.map(|row| rows.push(row))
        })
    });
    let mut said = Vec::new();
    if let Some(last) = rows.last().filter(|_| outcome.is_ok()) {
        terminal::say(&format!("Where {} is {}:", sweep.key, number(last.value)));
        said = solve::say_assumptions(&session);
    }
    for Row { value, notices, .. } in &rows {
        for notice in notices.iter().filter(|notice| !said.contains(notice)) {
            terminal::say(&format!("Where {} is {}: {notice}", sweep.key, number(*value)));
        }
    }

    // The steps before one that fails are still written.
    if !rows.is_empty() {
        let mut outputs = Vec::new();
        match &flags.out {
            Some(path) => outputs.push((&**path, sweep.csv(&rows).into_bytes())),
            None => terminal::print(sweep.csv(&rows).as_bytes())?,
        }
        if let Some(path) = &flags.plot {
            outputs.push((path, plot::svg(&sweep.key, &rows)?.into_bytes()));
        }
        files::write(&outputs)?;
    }
    Ok(outcome?)
}
