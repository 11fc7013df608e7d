//! Experiments to and from files and addresses.

use serde::{Deserialize, Serialize};

use super::{Array, Context, Result};
use crate::catalog::Entry;
use crate::experiment::address::{self, AddressError};
use crate::experiment::{Experiment, Files, saved};
use crate::io::{InputFile, MAX_FILE_BYTES};
use crate::magnetization::{Formula, FormulaError, PresetKind};
use crate::mesh::shapes::ShapeKind;
use crate::session;

/// What can be chosen, as the solver defines it.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Catalog {
    pub shapes: Vec<Entry>,
    pub presets: Vec<Entry>,
    /// What an address without words stands for.
    pub defaults: Experiment,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct NamedFile {
    pub name: String,
    pub bytes: Array<u8>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct StoredFile {
    pub id: String,
    pub bytes: Array<u8>,
}

/// An experiment with the files that it needs. The page keeps those, to hand them to any worker.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct WithFiles {
    pub experiment: Experiment,
    pub files: Vec<StoredFile>,
}

/// What a file turned out to be. The first four give the next experiment to solve.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Opened {
    Mesh(WithFiles),
    Atoms(WithFiles),
    Vectors(WithFiles),
    Experiment(WithFiles),
    Probes { name: String, points: Array<f64> },
    Trace { name: String, bytes: Array<u8> },
}

/// An address with the experiment's files inside, or why they do not fit in one.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Link {
    Address(String),
    Refusal(String),
}

impl WithFiles {
    pub(super) fn new(experiment: Experiment, files: &Files) -> Self {
        let needed = files.ids().filter(|id| experiment.files().any(|file| file.id == *id));
        let stored = needed.filter_map(|id| {
            Some(StoredFile { id: id.into(), bytes: Array(files.get(id)?.to_vec()) })
        });
        Self { files: stored.collect(), experiment }
    }
}

pub fn catalog(_: &mut Context, (): ()) -> Result<Catalog> {
    Ok(Catalog {
        shapes: ShapeKind::ALL.map(ShapeKind::entry).into(),
        presets: PresetKind::ALL.map(PresetKind::entry).into(),
        defaults: Experiment::default(),
    })
}

pub fn check_formula(_: &mut Context, text: String) -> Result<Option<FormulaError>> {
    Ok(Formula::parse(&text).err())
}

/// Refuses a file before the page has read it.
pub fn check_file_size(_: &mut Context, (name, bytes): (String, f64)) -> Result<()> {
    let (size, limit) = (bytes / 1e6, MAX_FILE_BYTES as f64 / 1e6);
    if size > limit {
        let cause = format!("{name} has {size:.0} MB, and the page's limit is {limit:.0} MB");
        Err(cause + ": use the command line")?;
    }
    Ok(())
}

/// Refuses words that cannot be read, or whose values are out of range.
pub fn check_words(_: &mut Context, words: String) -> Result<()> {
    Ok(address::read(&words, &mut Files::default())?.check()?)
}

/// The request's experiment in the present version, with its defaults filled in. It may have come from
/// a link or from storage. Whatever is no experiment is refused.
pub fn complete(context: &mut Context, (): ()) -> Result<WithFiles> {
    let experiment = context.experiment()?.clone();
    let session = &mut context.state.session;
    Ok(WithFiles::new(session.anchored_if_possible(experiment), &session.files))
}

/// The experiment with the state of a region, or of the whole body, from a table or a mesh file.
pub fn open_state(
    context: &mut Context,
    (file, region): (NamedFile, Option<String>),
) -> Result<WithFiles> {
    let (experiment, session) = (context.experiment()?, &mut context.state.session);
    let edit = session.state_from(InputFile { name: file.name, bytes: file.bytes.0 }, region);
    let changed = session.anchored(&experiment.apply(edit)?)?.into_owned();
    Ok(WithFiles::new(changed, &session.files))
}

/// Recognises files by their content. What they do not replace is kept from the experiment.
pub fn open(context: &mut Context, files: Vec<NamedFile>) -> Result<Opened> {
    (context.progress)("Reading", 0.0);
    let inputs = files.into_iter().map(|file| InputFile { name: file.name, bytes: file.bytes.0 });
    let session = &mut context.state.session;
    let opened = session.open(inputs.collect(), context.experiment)?;
    let with_files = |experiment| WithFiles::new(experiment, &session.files);
    Ok(match opened {
        session::Opened::Mesh { experiment } => Opened::Mesh(with_files(experiment)),
        session::Opened::Atoms { experiment } => Opened::Atoms(with_files(experiment)),
        session::Opened::Vectors { experiment } => Opened::Vectors(with_files(experiment)),
        session::Opened::Experiment { experiment } => Opened::Experiment(with_files(experiment)),
        session::Opened::Probes { name, points } => {
            Opened::Probes { name, points: Array::flat(&points) }
        }
        session::Opened::Trace { name, text } => Opened::Trace { name, bytes: text.into() },
    })
}

/// The experiment file.
pub fn save(context: &mut Context, (): ()) -> Result<Array<u8>> {
    Ok(saved::write(context.experiment()?, &context.state.session.files)?.into())
}

pub fn from_address(context: &mut Context, address: String) -> Result<WithFiles> {
    let session = &mut context.state.session;
    let experiment = address::read(&address, &mut session.files)?;
    Ok(WithFiles::new(session.anchored_if_possible(experiment), &session.files))
}

/// "?words#rest", for the address bar. It names the experiment's files, but does not hold them.
/// None if it would be too long to be read again.
pub fn address(context: &mut Context, (): ()) -> Result<Option<String>> {
    let address = address::write(context.experiment()?);
    Ok(Some(address).filter(|address| address::check_length(address).is_ok()))
}

pub fn link(context: &mut Context, (): ()) -> Result<Link> {
    match address::link(context.experiment()?, &context.state.session.files) {
        Ok(address) => Ok(Link::Address(address)),
        Err(long @ AddressError::TooLong(_)) => Ok(Link::Refusal(long.to_string())),
        Err(other) => Err(other.into()),
    }
}
