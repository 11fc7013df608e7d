//! An experiment with its files, as one JSON document.

use std::collections::BTreeMap;
use std::io::{Read, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use flate2::Compression;
use flate2::read::ZlibDecoder;
use flate2::write::ZlibEncoder;
use serde::{Deserialize, Serialize};

use super::{Experiment, Files, upgrade};
use crate::io::MAX_FILE_BYTES;

pub const FORMAT: &str = "tetrapole-experiment";
pub const VERSION: u64 = 2;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SavedError {
    #[error("it is damaged ({0}): ask for it again, or undo the edit that broke it")]
    Damaged(String),
    #[error(
        "it has version {0}, and this Tetrapole reads up to version {VERSION}: update Tetrapole"
    )]
    Version(u64),
    #[error("the file {0:?} is no longer here: open it again")]
    MissingFile(String),
}

/// Files by id, each compressed and in base64.
pub(super) type Packed = BTreeMap<String, String>;

#[derive(Serialize, Deserialize)]
struct Saved<T> {
    format: String,
    version: u64,
    experiment: T,
    #[serde(default)]
    files: Packed,
}

#[derive(Deserialize)]
struct Header {
    version: u64,
}

pub fn write(experiment: &Experiment, files: &Files) -> Result<String, SavedError> {
    let files = pack(experiment, files)?;
    let saved = Saved { format: FORMAT.into(), version: VERSION, experiment, files };
    Ok(serde_json::to_string_pretty(&saved).map_err(damaged)? + "\n")
}

/// Adds the document's files to `files`.
pub fn read(text: &str, files: &mut Files) -> Result<Experiment, SavedError> {
    let saved: Saved<serde_json::Value> = parse_versioned(text.as_bytes())?;
    unpack(&saved.files, files)?;
    upgrade::read(saved.experiment).map_err(damaged)
}

/// Looks at the version first, since a later one may be laid out in any way.
pub(super) fn parse_versioned<'a, T: Deserialize<'a>>(json: &'a [u8]) -> Result<T, SavedError> {
    match serde_json::from_slice::<Header>(json).map_err(damaged)?.version {
        1..=VERSION => serde_json::from_slice(json).map_err(damaged),
        other => Err(SavedError::Version(other)),
    }
}

pub(super) fn pack(experiment: &Experiment, files: &Files) -> Result<Packed, SavedError> {
    let distinct: BTreeMap<_, _> = experiment.files().map(|file| (&file.id, file)).collect();
    let packed = distinct.into_values().map(|file| {
        let bytes =
            files.get(&file.id).ok_or_else(|| SavedError::MissingFile(file.name.clone()))?;
        Ok((file.id.clone(), STANDARD.encode(deflate(bytes))))
    });
    packed.collect()
}

pub(super) fn unpack(packed: &Packed, files: &mut Files) -> Result<(), SavedError> {
    let mut room = MAX_FILE_BYTES as u64;
    for (id, text) in packed {
        let bytes = inflate(&STANDARD.decode(text).map_err(damaged)?, room)?;
        room -= bytes.len() as u64;
        if files.add("", bytes).id != *id {
            return Err(damaged("a file inside does not match its id"));
        }
    }
    Ok(())
}

pub(super) fn deflate(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).and_then(|()| encoder.finish()).expect("writing to memory succeeds")
}

pub(super) fn inflate(bytes: &[u8], limit: u64) -> Result<Vec<u8>, SavedError> {
    let mut inflated = Vec::new();
    ZlibDecoder::new(bytes).take(limit + 1).read_to_end(&mut inflated).map_err(damaged)?;
    if inflated.len() as u64 > limit {
        return Err(damaged(format!("it unpacks to more than {limit} bytes")));
    }
    Ok(inflated)
}

pub(super) fn damaged(cause: impl ToString) -> SavedError {
    SavedError::Damaged(cause.to_string())
}
