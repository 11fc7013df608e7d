use std::path::PathBuf;
use std::sync::atomic::Ordering;

use serde::Serialize;
use tetrapole::catalog::{listed, rounded};
use tetrapole::experiment::words::{self, Word};
use tetrapole::experiment::{Micromagnetics, saved};
use tetrapole::micromagnetics::{Protocol, Run};
use tetrapole::{Energies, Export, Outcome, ProblemError, Reading, Vec3, cancel};

use crate::failure::Failure;
use crate::flags::{self, BodyFlags, Described, MagnetFlags, SolverFlags};
use crate::terminal::{self, count, vector};
use crate::{files, solve};

#[derive(clap::Args)]
pub struct RelaxArgs {
    /// The applied mu0 H, in tesla [default: 0,0,0]
    #[arg(long, value_name = "BX,BY,BZ", allow_hyphen_values = true)]
    field: Option<String>,
    /// Stop when no vertex has a larger |m x mu0 H| [default: 1e-5 of the strongest field]
    #[arg(long, value_name = "TESLA", allow_hyphen_values = true)]
    torque: Option<f64>,
    /// Also leave a state that only its symmetry holds up
    #[arg(long)]
    stable: bool,
    /// Give up after so many [default: 10000]
    #[arg(long, value_name = "N")]
    max_iterations: Option<usize>,
    #[command(flatten)]
    common: CommonFlags,
}

#[derive(clap::Args)]
pub struct EvolveArgs {
    /// The applied mu0 H, in tesla [default: 0,0,0]
    #[arg(long, value_name = "BX,BY,BZ", allow_hyphen_values = true)]
    field: Option<String>,
    /// Gilbert's damping [default: 0.1]
    #[arg(long, value_name = "A", allow_hyphen_values = true)]
    alpha: Option<String>,
    /// For how long
    #[arg(long, value_name = "SECONDS", allow_hyphen_values = true)]
    time: f64,
    /// The time between the table's rows [default: a hundredth of --time]
    #[arg(long, value_name = "SECONDS", allow_hyphen_values = true)]
    every: Option<f64>,
    /// The error in m that a step may add [default: 2e-5]
    #[arg(long, value_name = "ERROR", allow_hyphen_values = true)]
    tolerance: Option<f64>,
    /// Start from the state that m relaxes to without the field
    #[arg(long)]
    relax_first: bool,
    #[command(flatten)]
    common: CommonFlags,
}

#[derive(clap::Args)]
pub struct HysteresisArgs {
    /// The first mu0 H, in tesla
    #[arg(long, value_name = "BX,BY,BZ", allow_hyphen_values = true, value_parser = words::vector)]
    from: Vec3,
    /// The last
    #[arg(long, value_name = "BX,BY,BZ", allow_hyphen_values = true, value_parser = words::vector)]
    to: Vec3,
    /// How many steps lead from one to the other
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    steps: usize,
    /// Then return to the first field, to close the loop
    #[arg(long)]
    back: bool,
    /// Relax until no vertex has a larger |m x mu0 H| [default: 1e-5 of the strongest field]
    #[arg(long, value_name = "TESLA", allow_hyphen_values = true)]
    torque: Option<f64>,
    #[command(flatten)]
    common: CommonFlags,
}

#[derive(clap::Args)]
struct CommonFlags {
    #[command(flatten)]
    body: BodyFlags,
    #[command(flatten)]
    magnet: MagnetFlags,
    #[command(flatten)]
    material: MaterialFlags,
    #[command(flatten)]
    solver: SolverFlags,
    #[command(flatten)]
    output: OutputFlags,
}

#[derive(clap::Args)]
#[group(skip)]
#[command(next_help_heading = "Material")]
struct MaterialFlags {
    /// Sets Ms, exchange and anisotropy: permalloy, iron, cobalt, magnetite or nd2fe14b
    #[arg(long, value_name = "[REGION=]NAME")]
    material: Vec<String>,
    /// In J/m, for A |grad m|^2 [default: 0]
    #[arg(long, value_name = "[REGION=]A", allow_hyphen_values = true)]
    exchange: Vec<String>,
    /// In J/m^3, for K (1 - (m . e)^2) with the axis e
    #[arg(long, value_name = "[REGION=]K:X,Y,Z", allow_hyphen_values = true)]
    anisotropy: Vec<String>,
    /// Cubic anisotropy in J/m^3, with two of the cube's edges if they are not x and y
    #[arg(long, value_name = "[REGION=]K[:X,Y,Z:X,Y,Z]", allow_hyphen_values = true)]
    cubic: Vec<String>,
    /// Interfacial, in J/m^2, for D (mz div m - m . grad mz)
    #[arg(long, value_name = "[REGION=]D", allow_hyphen_values = true)]
    dmi: Vec<String>,
    /// Leave out the stray field
    #[arg(long)]
    no_demag: bool,
}

#[derive(clap::Args)]
#[group(skip)]
#[command(next_help_heading = "Output")]
struct OutputFlags {
    /// Write a row for each iteration, time or field [default: standard output, but not for relax]
    #[arg(long, value_name = "FILE.csv")]
    table: Option<PathBuf>,
    /// Write the last state, from which --m file:FILE.csv goes on
    #[arg(long, value_name = "FILE.csv|FILE.vtu|FILE.ovf")]
    out: Option<PathBuf>,
    /// Save the experiment in its last state, for the page or a later run
    #[arg(long, value_name = "FILE.json")]
    save: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Json<'a> {
    vertices: usize,
    #[serde(flatten)]
    last: Reading,
    #[serde(flatten)]
    outcome: &'a Outcome,
}

pub fn relax(args: &RelaxArgs) -> Result<(), Failure> {
    let RelaxArgs { ref field, torque, stable, max_iterations, ref common } = *args;
    run(common, &[("field", field)], &|_| Protocol::Relax { torque, stable, max_iterations })
}

pub fn evolve(args: &EvolveArgs) -> Result<(), Failure> {
    let EvolveArgs { ref field, ref alpha, time, every, tolerance, relax_first, ref common } =
        *args;
    let every = every.unwrap_or(time / 100.0);
    let protocol = |own: &Micromagnetics| Protocol::Evolve {
        alpha: own.alpha,
        time,
        every,
        tolerance,
        relax_first,
    };
    run(common, &[("field", field), ("alpha", alpha)], &protocol)
}

pub fn hysteresis(
    &HysteresisArgs { from, to, steps, back, torque, ref common }: &HysteresisArgs,
) -> Result<(), Failure> {
    run(common, &[], &|_| Protocol::Hysteresis { from, to, steps, back, torque })
}

impl MaterialFlags {
    fn words(&self, further: &[(&str, &Option<String>)]) -> Vec<Word> {
        let Self { material, exchange, anisotropy, cubic, dmi, no_demag } = self;
        let demag = no_demag.then(|| "0".to_owned());
        let own = [
            ("material", &material[..]),
            ("exchange", exchange),
            ("anisotropy", anisotropy),
            ("cubic", cubic),
            ("dmi", dmi),
            ("demag", demag.as_slice()),
        ];
        let all =
            own.into_iter().chain(further.iter().map(|(key, value)| (*key, value.as_slice())));
        all.flat_map(|(key, values)| {
            values.iter().map(move |value| (key.to_owned(), value.clone()))
        })
        .collect()
    }
}

fn run(
    CommonFlags { body, magnet, material, solver, output }: &CommonFlags,
    further: &[(&str, &Option<String>)],
    protocol: &dyn Fn(&Micromagnetics) -> Protocol,
) -> Result<(), Failure> {
    protocol(&Micromagnetics::default()).check().map_err(Failure::flags)?;
    let out = output.out.as_deref().map(solve::with_format).transpose()?;
    files::check_outputs([&output.table, &output.out, &output.save], &flags::inputs(body, magnet))?;
    let Described { mut session, experiment, notices } =
        flags::describe(body, magnet, solver, material.words(further))?;
    let protocol = protocol(&experiment.micromagnetics);
    if matches!(out, Some((_, Export::Ovf)))
        && !session.load(&experiment.body, experiment.unit)?.is_grid()
    {
        return Err(ProblemError::NoGrid.into());
    }
    let mut simulation =
        terminal::with_progress(|progress| session.simulation(&experiment, progress))?;
    let mut run = Run::new(protocol)?;
    ctrlc::set_handler(|| cancel::REQUESTED.store(true, Ordering::Relaxed))?;
    let assumed = [notices, solve::say_assumptions(&session)].concat();
    say_conditions(&experiment.micromagnetics, protocol);

    let ran = terminal::with_progress(|progress| {
        while !run.is_done() {
            run.step(&mut simulation)?;
            progress("Simulating", run.progress(&simulation));
        }
        Ok::<_, Failure>(())
    });
    let is_interrupted = cancel::REQUESTED.swap(false, Ordering::Relaxed);
    if !is_interrupted {
        ran?;
    }
    let mut last = simulation.reading()?;
    last.time = run.time;
    let mut outcome = run.finish(&simulation);
    outcome.notices.iter().for_each(|notice| terminal::say(notice));
    outcome.notices.splice(..0, assumed);

    let table = protocol.table(&outcome.readings).into_bytes();
    let ended = experiment.apply(session.keep_simulated(&experiment, simulation.m())?)?;
    let mut outputs = Vec::from_iter(output.table.as_deref().map(|path| (path, table.clone())));
    if let Some(path) = &output.save {
        outputs.push((path, saved::write(&ended, &session.files)?.into_bytes()));
    }
    if let Some((path, kind)) = out {
        outputs.push((path, session.solve(&ended, &mut |_, _| {})?.export(kind)?));
    }
    files::write(&outputs)?;
    if output.json {
        terminal::print_json(&Json { vertices: simulation.m().len(), last, outcome: &outcome })?;
    } else if output.table.is_none() && !matches!(protocol, Protocol::Relax { .. }) {
        terminal::print(&table)?;
    } else {
        terminal::print_rows(&rows(&last, &outcome))?;
    }
    if is_interrupted { Err(Failure::Interrupted) } else { Ok(()) }
}

/// A saved experiment may bring conditions that no flag shows.
fn say_conditions(&Micromagnetics { field, alpha, demag }: &Micromagnetics, protocol: Protocol) {
    if field != Vec3::ZERO && !matches!(protocol, Protocol::Hysteresis { .. }) {
        terminal::say(&format!("The applied field is {} T.", listed(field, 7, ", ")));
    }
    if matches!(protocol, Protocol::Evolve { .. }) {
        terminal::say(&format!("The damping alpha is {}.", rounded(alpha, 7)));
    }
    if !demag {
        terminal::say("The stray field is left out.");
    }
}

fn rows(last: &Reading, outcome: &Outcome) -> Vec<(&'static str, String)> {
    let Energies { demag, exchange, anisotropy, dmi, zeeman, total, .. } = last.energies;
    let energies = [
        ("Energy", total),
        ("  Stray field", demag),
        ("  Exchange", exchange),
        ("  Anisotropy", anisotropy),
        ("  DMI", dmi),
        ("  Applied field", zeeman),
    ];
    let mut rows = vec![("Mean m", vector(last.mean_m, 1.0))];
    rows.extend(energies.map(|(name, energy)| (name, format!("{} J", rounded(energy, 7)))));
    let [iterations, fields] = [outcome.iterations, outcome.stray_fields].map(count);
    rows.extend([
        ("Torque", format!("{} T at most", rounded(last.torque, 2))),
        ("Largest angle", format!("{:.0} degrees between neighbours", outcome.largest_angle)),
        ("Work", format!("{iterations} iterations, {fields} stray fields")),
    ]);
    rows
}
