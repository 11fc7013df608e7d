//! Each flag is a word of `tetrapole::experiment::words`, which parses it for the address too.

use std::path::{Path, PathBuf};

use clap::{ArgGroup, Args};
use tetrapole::experiment::words::{self, Word, WordError};
use tetrapole::experiment::{Body, Edit, Experiment, StateSpec};
use tetrapole::io;
use tetrapole::magnetization::Formula;
use tetrapole::session::{Opened, Session, has_field};

use crate::failure::Failure;
use crate::setting_flags::SettingFlags;
use crate::terminal;

#[derive(Args)]
#[command(next_help_heading = "Body")]
#[command(group(ArgGroup::new("source").args(["files", "shape", "part"]).required(true).multiple(true)))]
pub struct BodyFlags {
    /// A mesh, a CSV of atoms, or a saved experiment; for TetGen, either file; for Elmer, the folder
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Generate a shape, such as box:1,1,1 or disk:100,20; or resize that of a saved experiment
    #[arg(long, value_name = "NAME:SIZES")]
    shape: Option<String>,
    /// Combine several shapes or files; repeat it for each. A part's name is also a region's
    #[arg(long, value_name = "NAME=SHAPE|NAME=file:PATH", conflicts_with_all = ["files", "shape"])]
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

/// What the flags describe.
pub struct Described {
    /// The session holds the files that the flags name.
    pub session: Session,
    pub experiment: Experiment,
    /// A notice for each flag that a later one has replaced.
    pub notices: Vec<String>,
}

/// Reads the flags, with the words of any `further` ones. They override what a saved experiment says.
pub fn describe(
    body: &BodyFlags,
    magnet: &MagnetFlags,
    solver: &SolverFlags,
    further: Vec<Word>,
) -> Result<Described, Failure> {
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
    let edits = words::edits(&words).map_err(refuse)?;

    // The flags are checked on their own first, so that a slip shows before a large file is read.
    // A saved experiment may bring the parts that they move, and a body that they suit.
    let is_for_file =
        |(key, _): &Word| !body.files.is_empty() && ["turn", "gap", "move"].contains(&&key[..]);
    let own_words: Vec<Word> = words.iter().filter(|word| !is_for_file(word)).cloned().collect();
    let mut alone = words::apply(&Experiment::default(), &own_words).map_err(refuse)?;
    check_formulas(&alone)?;
    if !body.files.is_empty() {
        alone.body = Body::default();
    }
    alone.check().map_err(Failure::flags)?;
    if body.shape.is_some()
        && body.files.iter().any(|path| !path.to_string_lossy().contains(".json"))
    {
        return Err(Failure::flags("--shape cannot be used with a mesh file: name one body"));
    }
    rayon::ThreadPoolBuilder::new().num_threads(alone.threads.unwrap_or(0)).build_global()?;

    let mut session = Session::default();
    let mut experiment = if body.files.is_empty() {
        Experiment::default()
    } else {
        open(&mut session, &body.files)?
    };
    let saved = experiment.clone();
    // A state for the whole body replaces all that a saved experiment or a part's file brings.
    let mut clears = magnet
        .m
        .iter()
        .any(|state| words::split_region(state).0.is_none())
        .then_some(Edit::ClearStates);
    for (word, edit) in edits {
        let first = clears.take_if(|_| matches!(edit, Edit::State { .. }));
        let edit = with_files_read(edit, &experiment, &mut session)?;
        experiment = experiment
            .apply_all(first.into_iter().chain([edit]))
            .map_err(|remedy| refuse(WordError::new(word, remedy)))?;
    }
    experiment.check().map_err(Failure::flags)?;
    if magnet.normalize && formulas(&experiment).next().is_none() {
        return Err(Failure::flags("--normalize applies to --m formula:MX,MY,MZ only"));
    }
    let (experiment, mut notices) =
        (session.anchored(&experiment)?.into_owned(), words::replaced(&words));
    let kind = |experiment: &Experiment| experiment.body.shape().map(|shape| shape.name);
    if !body.files.is_empty() && kind(&experiment) != kind(&saved) {
        notices.push("Another kind of shape keeps nothing that was made on the old one: no regions, strokes, simulated state or state from a file.".into());
    }
    notices.iter().for_each(|notice| terminal::say(notice));
    Ok(Described { session, experiment, notices })
}

fn refuse(error: WordError) -> Failure {
    Failure::flags(format!("--{error}"))
}

/// Reads any file that a flag's edit names. Only a flag may name a file on this machine; a saved
/// experiment may not.
fn with_files_read(
    edit: Edit,
    experiment: &Experiment,
    session: &mut Session,
) -> Result<Edit, Failure> {
    Ok(match edit {
        Edit::AddPart { name, body: Body::File { files }, gap, .. } => {
            let Experiment { body, magnetization, .. } =
                open(session, &[PathBuf::from(&files[0].name)])?;
            Edit::AddPart {
                name,
                body,
                gap,
                has_state: matches!(magnetization.state, StateSpec::Field { .. }),
            }
        }
        // `--m file:NAME` is a field of the body if that has one by this name, and else a file.
        Edit::State { region, state: Some(StateSpec::Field { name }) }
            if Path::new(&name).exists() && {
                experiment.check().map_err(Failure::flags)?;
                !has_field(&session.load(&experiment.body, experiment.unit)?, &name)
            } =>
        {
            session.state_from(io::read_path(Path::new(&name))?, region)
        }
        other => other,
    })
}

fn formulas(experiment: &Experiment) -> impl Iterator<Item = &str> {
    experiment.magnetization.states().filter_map(|state| match state {
        StateSpec::Formula { text, .. } => Some(&text[..]),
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
    match session.open(io::read_with_companions(paths)?, None)? {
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
