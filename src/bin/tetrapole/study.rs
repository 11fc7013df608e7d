use std::path::{Path, PathBuf};

use tetrapole::catalog::rounded;
use tetrapole::experiment::Experiment;
use tetrapole::session::Session;
use tetrapole::study::{Check, Kind, Results, Study};

use crate::failure::Failure;
use crate::flags::{self, BodyFlags, MagnetFlags, SolverFlags};
use crate::{files, terminal};

#[derive(clap::Args)]
#[command(disable_help_subcommand = true, subcommand_value_name = "NAME")]
pub struct Args {
    #[command(subcommand)]
    name: Name,
}

#[derive(clap::Subcommand)]
enum Name {
    /// Time against the number of vertices, for each solver
    Time(CubeFlags),
    /// The error of the cube's energy against the number of vertices
    Energy(CubeFlags),
    /// Speed-up against threads
    Threads(CubeFlags),
    /// Storage against the number of vertices, and against the order
    Storage(CubeFlags),
    /// Error against time over theta and the order, on your own body
    Tradeoff(Box<TradeoffFlags>),
    /// muMAG standard problem 3: flower against vortex in a cube
    Problem3(CubeFlags),
    /// muMAG standard problem 4: a film reverses
    Problem4(CubeFlags),
    /// Stoner-Wohlfarth switching and damped precession
    Macrospin(CubeFlags),
    /// The tilt at a film's edge, and a skyrmion's radius
    Dmi(CubeFlags),
}

#[derive(clap::Args)]
struct CubeFlags {
    /// The most vertices in a cube, from 125 to 2,097,152. Below 9,261, simulations use coarser meshes
    #[arg(long, value_name = "N", default_value_t = 10_648)]
    max_vertices: usize,
    /// How many threads to use, or to go up to [default: one per core]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    #[command(flatten)]
    output: OutputFlags,
}

#[derive(clap::Args)]
struct TradeoffFlags {
    /// Theta falls from 1 to this in steps of 0.1, from 0.3 to 1
    #[arg(long, value_name = "T", default_value_t = 0.5, allow_negative_numbers = true)]
    min_theta: f64,
    #[command(flatten)]
    body: BodyFlags,
    #[command(flatten)]
    magnet: MagnetFlags,
    #[command(flatten)]
    solver: SolverFlags,
    #[command(flatten)]
    output: OutputFlags,
}

#[derive(clap::Args)]
#[group(skip)]
#[command(next_help_heading = "Output")]
struct OutputFlags {
    /// Write to this file instead of standard output
    #[arg(long, value_name = "FILE.csv|FILE.json")]
    out: Option<PathBuf>,
    /// Print one JSON object with the rows and the charts, instead of CSV
    #[arg(long)]
    json: bool,
}

pub fn run(Args { name }: &Args) -> Result<(), Failure> {
    match name {
        Name::Time(flags) => on_cubes(Kind::Time, flags),
        Name::Energy(flags) => on_cubes(Kind::Energy, flags),
        Name::Threads(flags) => on_cubes(Kind::Threads, flags),
        Name::Storage(flags) => on_cubes(Kind::Storage, flags),
        Name::Problem3(flags) => on_cubes(Kind::Problem3, flags),
        Name::Problem4(flags) => on_cubes(Kind::Problem4, flags),
        Name::Macrospin(flags) => on_cubes(Kind::Macrospin, flags),
        Name::Dmi(flags) => on_cubes(Kind::Dmi, flags),
        Name::Tradeoff(flags) => on_own_body(flags),
    }
}

fn on_cubes(name: Kind, flags: &CubeFlags) -> Result<(), Failure> {
    let CubeFlags { max_vertices, threads, ref output } = *flags;
    if max_vertices < Study::MIN_VERTICES {
        let least = Study::MIN_VERTICES;
        let cause = format!("--max-vertices is {max_vertices}: the smallest cube has {least}");
        return Err(Failure::flags(cause));
    }
    let own = Experiment { threads, ..Experiment::default() };
    own.check().map_err(Failure::flags)?;
    output.check(&[])?;
    rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).build_global()?;
    let max_threads = rayon::current_num_threads();
    let study = Study { name, max_vertices, max_threads, min_theta: 1.0 };
    output.write(&complete(&study, &own, &mut Session::default())?)
}

fn on_own_body(flags: &TradeoffFlags) -> Result<(), Failure> {
    let TradeoffFlags { min_theta, ref body, ref magnet, ref solver, ref output } = *flags;
    if !(0.3..=1.0).contains(&min_theta) {
        return Err(Failure::flags(format!(
            "--min-theta is {min_theta}: it must be from 0.3 to 1"
        )));
    }
    output.check(&flags::inputs(body, magnet))?;
    let flags::Described { mut session, experiment: own, .. } =
        flags::describe(body, magnet, solver, vec![])?;
    let study = Study { name: Kind::Tradeoff, max_vertices: 0, max_threads: 1, min_theta };
    output.write(&complete(&study, &own, &mut session)?)
}

fn complete(study: &Study, own: &Experiment, session: &mut Session) -> Result<Results, Failure> {
    let mut results = study.results(own, Vec::new());
    while let Some(run) = &results.next {
        let place = format!("{}/{} {}", results.rows.len() + 1, results.total, run.series());
        let advance = |session: &mut Session| {
            terminal::with_progress(|progress| {
                let mut progress = |stage: &str, done| progress(&format!("{place}: {stage}"), done);
                study.advance(own, results.outcomes(), session, &mut progress)
            })
        };
        results = match run.experiment.threads {
            // A new session, since the old one would reuse a plan that other threads made.
            Some(threads) => (rayon::ThreadPoolBuilder::new().num_threads(threads).build()?)
                .install(|| advance(&mut Session::default()))?,
            None => advance(session)?,
        };
        if let Some(reason) = results.rows.last().and_then(|row| row.outcome.refused.as_ref()) {
            terminal::say(&format!("{place} is left out: {reason}"));
        }
    }
    say_slopes(&results);
    for Check { name, value, right } in &results.checks {
        let [value, right] = [value, right].map(|&number| rounded(number, 5));
        terminal::say(&format!("{name}: {value}, where {right} is right"));
    }
    Ok(results)
}

fn say_slopes(results: &Results) {
    for chart in &results.charts {
        let mut fits = chart.curves.iter().filter_map(|c| Some((c.slope?, &c.label))).peekable();
        if fits.peek().is_some() {
            terminal::say(&format!("{}. Fitted slopes:", chart.title));
        }
        fits.for_each(|(slope, label)| terminal::say(&format!("{slope:7.2}  {label}")));
    }
}

impl OutputFlags {
    fn check(&self, inputs: &[PathBuf]) -> Result<(), Failure> {
        match &self.out {
            Some(path) if ends_in(path, "json") || (ends_in(path, "csv") && !self.json) => {
                files::check_output(path, inputs)
            }
            Some(path) => {
                let endings = if self.json { ".json" } else { ".csv or .json" };
                Err(Failure::flags(format!("--out is {path:?}: end its name in {endings}")))
            }
            None => Ok(()),
        }
    }

    fn write(&self, results: &Results) -> Result<(), Failure> {
        let is_json = self.json || self.out.as_ref().is_some_and(|path| ends_in(path, "json"));
        let text = if is_json { serde_json::to_string(results)? + "\n" } else { results.csv() };
        match &self.out {
            Some(path) => files::write(&[(path, text.into_bytes())]),
            None => terminal::print(text.as_bytes()),
        }
    }
}

fn ends_in(path: &Path, ending: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(ending))
}
