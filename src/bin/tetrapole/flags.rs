//! Each flag is a word of `tetrapole::experiment::words`, which parses it for the address too.

use std::path::{Path, PathBuf};

use clap::{ArgGroup, Args};
use tetrapole::experiment::words::{self, Word};
use tetrapole::experiment::{Body, Experiment, Part, RegionState, State};
use tetrapole::io;
use tetrapole::magnetization::Formula;
use tetrapole::session::{Opened, Session};

use crate::failure::Failure;
use crate::setting_flags::SettingFlags;
use crate::{files, terminal};

#[derive(Args)]
#[command(next_help_heading = "Body")]
#[command(group(ArgGroup::new("source").args(["files", "shape", "part"]).required(true)))]
pub struct BodyFlags {
    /// A mesh, a CSV of atoms, or a saved experiment; for TetGen, either file; for Elmer, the folder
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Generate a shape instead, such as box:1,1,1 or disk:100,20
    #[arg(long, value_name = "NAME:SIZES")]
    shape: Option<String>,
    /// Combine several shapes or files; repeat it for each. A part's name is also a region's
    #[arg(long, value_name = "NAME=SHAPE|NAME=file:PATH")]
    part: Vec<String>,
    /// Turn a part and its m about its centre, in degrees: about x, then y, then z
    #[arg(long, value_name = "NAME=X,Y,Z")]
    turn: Vec<String>,
    /// Put a part behind the one before it, in line along an axis
    #[arg(long, value_name = "NAME=AXIS:WIDTH")]
    gap: Vec<String>,
    /// Move a part
    #[arg(long = "move", value_name = "NAME=X,Y,Z")]
    offset: Vec<String>,
    /// Vertices along the shape's longest side, or a lattice's cells [default: 16]
    #[arg(long, value_name = "N")]
    resolution: Option<String>,
    /// Move the shape's vertices at random, from 0 to 1 [default: 0]
    #[arg(long, value_name = "SHARE", allow_negative_numbers = true)]
    jitter: Option<String>,
    /// Fill the shape with atoms
    #[arg(long, value_name = "sc|bcc|fcc")]
    lattice: Option<String>,
    /// The unit of lengths [default: the file's; else m if it spans under 0.25; else nm]
    #[arg(long, value_name = "m|cm|mm|um|nm")]
    unit: Option<String>,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Magnetization")]
pub struct MagnetFlags {
    /// A state; repeat as REGION=STATE for a region's own [default: the file's, or uniform:0,0,1]
    #[arg(long, value_name = "[REGION=]STATE")]
    m: Vec<String>,
    /// Scale a formula's vectors to length 1
    #[arg(long, alias = "normalise")]
    normalize: bool,
    /// Saturation magnetization, in A/m or as in 1.45T; may be repeated [default: 8e5, and 0 for air or vacuum]
    #[arg(long, value_name = "[REGION=]MS", allow_negative_numbers = true)]
    ms: Vec<String>,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Solver")]
pub struct SolverFlags {
    /// Pick theta, order and leaf together [default: normal]
    #[arg(long, value_name = "draft|normal|precise")]
    accuracy: Option<String>,
    #[command(flatten)]
    settings: SettingFlags,
    /// Changes the time, never the result [default: one per core]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    threads: Option<String>,
}

/// Every file that the flags may have read.
pub fn inputs(body: &BodyFlags, magnet: &MagnetFlags) -> Vec<PathBuf> {
    let tables = magnet.m.iter().filter_map(|m| words::split_region(m).1.strip_prefix("file:"));
    let parts = body.part.iter().filter_map(|part| part.split_once('=')?.1.strip_prefix("file:"));
    body.files.iter().cloned().chain(tables.chain(parts).map(PathBuf::from)).collect()
}

/// A session that holds the files named by the flags, and the experiment that they describe.
/// Flags override what a saved experiment says.
pub fn experiment(
    body: &BodyFlags,
    magnet: &MagnetFlags,
    solver: &SolverFlags,
) -> Result<(Session, Experiment), Failure> {
    experiment_with(body, magnet, solver, Vec::new())
}

/// The same, with the words of further flags.
pub fn experiment_with(
    body: &BodyFlags,
    magnet: &MagnetFlags,
    solver: &SolverFlags,
    further: Vec<Word>,
) -> Result<(Session, Experiment), Failure> {
    let normalize = magnet.normalize.then(String::new);
    let flags: [(&str, &[String]); _] = [
        ("shape", body.shape.as_slice()),
        ("part", &body.part),
        ("turn", &body.turn),
        ("gap", &body.gap),
        ("move", &body.offset),
        ("resolution", body.resolution.as_slice()),
        ("jitter", body.jitter.as_slice()),
        ("lattice", body.lattice.as_slice()),
        ("unit", body.unit.as_slice()),
        ("m", &magnet.m),
        ("normalize", normalize.as_slice()),
        ("ms", &magnet.ms),
        ("accuracy", solver.accuracy.as_slice()),
        ("threads", solver.threads.as_slice()),
    ];
    let word = |(key, values): &(&'static str, &[String])| {
        values.iter().map(|value| (key.to_string(), value.clone())).collect::<Vec<Word>>()
    };
    let words: Vec<Word> =
        flags.iter().flat_map(word).chain(solver.settings.0.clone()).chain(further).collect();
    let apply = |experiment: &mut Experiment, words: &[Word]| {
        words::apply(experiment, words).map_err(|error| Failure::flags(format!("--{error}")))
    };

    // The flags are checked on their own first, so that a slip shows before a large file is read.
    let mut experiment = Experiment::default();
    // A saved experiment may bring the parts that flags then move.
    let needs_file = |key: &str| !body.files.is_empty() && ["turn", "gap", "move"].contains(&key);
    apply(
        &mut experiment,
        &words.iter().filter(|word| !needs_file(&word.0)).cloned().collect::<Vec<_>>(),
    )?;
    check_formulas(&experiment)?;
    if !body.files.is_empty() {
        // What suits the file's body need not suit the default one.
        experiment.body = Default::default();
    }
    experiment.check().map_err(Failure::flags)?;
    let threads = experiment.threads.unwrap_or(0);
    rayon::ThreadPoolBuilder::new().num_threads(threads).build_global()?;

    let mut session = Session::default();
    if !body.files.is_empty() {
        experiment = open(&mut session, &body.files)?;
        if magnet.m.iter().any(|state| words::split_region(state).0.is_none()) {
            experiment.magnetization = Default::default();
        }
        if !magnet.m.is_empty() {
            experiment.magnetization.simulated = None;
        }
        apply(&mut experiment, &words)?;
        experiment.check().map_err(Failure::flags)?;
    }
    if magnet.normalize && formulas(&experiment).next().is_none() {
        return Err(Failure::flags("--normalize applies to --m formula:MX,MY,MZ only"));
    }
    if !body.part.is_empty() {
        let has_state = magnet.m.iter().any(|state| words::split_region(state).0.is_none());
        read_parts(&mut session, &mut experiment, has_state)?;
    }
    read_tables(&mut session, &mut experiment, &magnet.m)?;
    Ok((session, experiment))
}

fn formulas(experiment: &Experiment) -> impl Iterator<Item = &str> {
    experiment.magnetization.states().filter_map(|state| match state {
        State::Formula { text, .. } => Some(&text[..]),
        _ => None,
    })
}

/// Shows a faulty formula with the characters at fault underlined.
fn check_formulas(experiment: &Experiment) -> Result<(), Failure> {
    for text in formulas(experiment) {
        if let Err(error) = Formula::parse(text) {
            let marks = "^".repeat((error.end - error.start).max(1));
            terminal::say(text);
            terminal::say(&(" ".repeat(error.start) + &marks));
            return Err(Failure::flags(error));
        }
    }
    Ok(())
}

fn open(session: &mut Session, paths: &[PathBuf]) -> Result<Experiment, Failure> {
    let refuse = |what| Err(Failure::Input(format!("{} holds {what}", paths[0].display())));
    match session.open(files::read_with_companions(paths)?, None)? {
        Opened::Mesh { experiment }
        | Opened::Atoms { experiment }
        | Opened::Experiment { experiment } => Ok(experiment),
        Opened::Vectors { .. } => {
            refuse("only vectors: name a mesh, and pass this as --m file:PATH")
        }
        Opened::Probes { .. } => refuse("only points: name a mesh, and pass this as --probes"),
        Opened::Trace { .. } => refuse("a trace: check it with tetrapole audit"),
    }
}

/// A file that holds a magnetization keeps it, unless a flag sets another.
fn read_parts(
    session: &mut Session,
    experiment: &mut Experiment,
    has_state: bool,
) -> Result<(), Failure> {
    let Body::Assembly { parts } = &mut experiment.body else { return Ok(()) };
    for Part { name, body, .. } in parts {
        let Body::File { files } = body else { continue };
        let own = open(session, &[PathBuf::from(&files[0].name)])?;
        if !has_state && matches!(own.magnetization.state, State::Field { .. }) {
            let state = State::Field { name: name.clone() };
            experiment.magnetization.regions.insert(0, RegionState { region: name.clone(), state });
        }
        *body = own.body;
    }
    experiment.check().map_err(Failure::flags)
}

/// `--m file:NAME` is a field of the mesh if it has one by that name, and else a CSV file.
fn read_tables(
    session: &mut Session,
    experiment: &mut Experiment,
    flags: &[String],
) -> Result<(), Failure> {
    for state in experiment.magnetization.states_mut() {
        let State::Field { name } = &*state else { continue };
        // Only a flag may name a file on this machine. A saved experiment may not.
        let from_flag = flags.iter().any(|m| words::split_region(m).1 == words::state_word(state));
        let path = Path::new(name);
        if from_flag
            && path.exists()
            && session.load(&experiment.body, experiment.unit)?.field(name).is_err()
        {
            let table = files::read(path)?;
            if let Ok(io::Opened::Mesh(_)) = io::open(std::slice::from_ref(&table)) {
                return Err(Failure::Input(format!(
                    "{name} is a mesh with its own state, not a table: open it as the body, or \
                     write the state as CSV"
                )));
            }
            *state = State::Csv { file: session.files.add(&table.name, table.bytes) };
        }
    }
    Ok(())
}
